package table

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func zipped(text string) *bytes.Buffer {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	mctest.Must(io.WriteString(w, text))
	return mctest.Must(&packed, w.Close())
}

func TestDamagedGzipIsRefused(t *testing.T) {
	text := "a,b\n"
	for i := range 400 {
		text += fmt.Sprintf("%d,0.%d\n", i*i, i)
	}
	whole := zipped(text).Bytes()
	for end := len(gzipMark); end < len(whole); end += 7 {
		if _, message := describe(bytes.NewReader(whole[:end])); !strings.Contains(message, "cut short") {
			t.Fatalf("the first %d of %d bytes gave %q", end, len(whole), message)
		}
	}
	whole[len(whole)-6]++
	if _, message := describe(bytes.NewReader(whole)); !strings.Contains(message, "damaged") {
		t.Errorf("a wrong checksum gave %q", message)
	}
}

func TestGzipThatUnpacksWithoutBoundsIsRefusedEarly(t *testing.T) {
	for _, unit := range []string{strings.Repeat("0,", 500) + "0\n", "#" + strings.Repeat(" ", 1000) + "\n", "1"} {
		megabyte := zipped(strings.Repeat(unit, 1<<20/len(unit))).Bytes()
		source := &counter{r: bytes.NewReader(bytes.Repeat(megabyte, 2000))}
		if _, err := Measure(source, 0); !strings.Contains(fmt.Sprint(err), "limit") || source.bytes > int64(200*len(megabyte)) {
			t.Errorf("2 GB of %.5q gave %v after %d bytes", unit, err, source.bytes)
		}
	}
}

func TestMeasureCountsOnlyRows(t *testing.T) {
	text := "Title\n\na;b;c\n" + strings.Repeat("1;2;3\r\n\n;;\n# note\n ;5;6\r", 500)
	if got, want := mctest.Must(Measure(zipped(text), 0)), (Size{1000, 3}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestReadKeepsWithinItsMemory(t *testing.T) {
	for _, row := range []string{"x,%d\n", "# %d\n", "label %d,1\n", "a,b\n"} {
		text := "a,b\nx,1\n"
		for i := range 2000 {
			text += strings.ReplaceAll(row, "%d", fmt.Sprint(i))
		}
		if _, err := Read(strings.NewReader(text), Options{Memory: 1e6}); err != nil {
			t.Errorf("%q in 1 MB: %v", row, err)
		}
		if _, err := Read(strings.NewReader(text), Options{Memory: 4e4}); !strings.Contains(fmt.Sprint(err), "does not fit in memory") {
			t.Errorf("%q in 40 kB: %v", row, err)
		}
	}
}
