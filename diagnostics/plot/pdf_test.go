package plot

import (
	"bytes"
	"compress/zlib"
	"io"
	"strings"
	"testing"
)

func TestPDFKeepsColoursAndGreek(t *testing.T) {
	page := func(name string) string {
		_, stream, _ := bytes.Cut(encoded(t, Histogram([][]float64{{1, 2}}, Config{Name: name}), "pdf"), []byte("stream\n"))
		r, err := zlib.NewReader(bytes.NewReader(stream))
		if err != nil {
			t.Fatal(err)
		}
		content, _ := io.ReadAll(r)
		return string(content)
	}
	latin, greek := page("sigma"), page("σ")
	if !strings.Contains(latin, "0.000 0.447 0.698 rg") {
		t.Error("the bars are not filled in the palette's blue")
	}
	if !strings.Contains(latin, "(sigma)") || strings.Contains(greek, "σ") || strings.Count(greek, " c\n") <= strings.Count(latin, " c\n") {
		t.Error("sigma should be text, and σ should be curves")
	}
}
