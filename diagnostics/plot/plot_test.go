package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func normals(chains, draws int) [][]float64 {
	r, x := rng.New(mctest.Seed(1)), make([][]float64, chains)
	for k := range x {
		for range draws {
			x[k] = append(x[k], r.NormFloat64())
		}
	}
	return x
}

// everyPlot returns each kind of plot of the same draws.
func everyPlot(chains [][]float64, cfg Config) []*Figure {
	d := diagnostics.Draws{Names: []string{cfg.name(), "other"}, Params: [][][]float64{chains, chains}, Divergent: cfg.Divergent}
	return []*Figure{
		Trace(chains, cfg), Rank(chains, cfg), Histogram(chains, cfg), Density(chains, cfg), Autocorrelation(chains, cfg),
		RunningMean(chains, cfg), QQ(chains, cfg), Pairs(d), Forest(d), Energy(chains),
	}
}

func encoded(t *testing.T, f *Figure, format string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := f.Write(&file, format); err != nil {
		t.Fatalf("%s: %v", f.Title, err)
	}
	return file.Bytes()
}

// texts returns the text in a figure's SVG, which must be well-formed.
func texts(t *testing.T, f *Figure) []string {
	t.Helper()
	var svg struct {
		Text []string `xml:"g>text"`
		Rest []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(encoded(t, f, "svg"), &svg); err != nil {
		t.Fatalf("%s: %v", f.Title, err)
	}
	return append(svg.Text, svg.Rest...)
}

func TestFormats(t *testing.T) {
	dir := t.TempDir()
	f := Histogram(normals(1, 50), Config{Name: "σ²", Density: distuv.UnitNormal.Prob})
	f.Width, f.Height = 200, 150
	for name, start := range map[string]string{"a.png": "\x89PNG", "a.SVG": "<?xml", "a.pdf": "%PDF"} {
		if err := f.Save(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
		if data := mctest.Must(os.ReadFile(filepath.Join(dir, name))); !bytes.HasPrefix(data, []byte(start)) {
			t.Errorf("%s starts with %q", name, data[:5])
		}
	}
	if size := mctest.Must(png.DecodeConfig(bytes.NewReader(encoded(t, f, "png")))); size.Width != 400 || size.Height != 300 {
		t.Errorf("the PNG is %d × %d, want 400 × 300", size.Width, size.Height)
	}
	if svg := string(encoded(t, f, "svg")); strings.Count(svg, "textLength") != strings.Count(svg, "<text") {
		t.Errorf("some text depends on its font:\n%s", svg)
	}
}

func TestAwkwardDraws(t *testing.T) {
	nan, inf, huge := math.NaN(), math.Inf(1), math.MaxFloat64
	notFinite := regexp.MustCompile(`( d| x| y|transform)="[^"]*(NaN|Inf)`)
	for _, c := range []struct {
		chains [][]float64
		says   string
	}{
		{nil, "no draws"}, {[][]float64{{}, {}}, "no draws"}, {[][]float64{{nan, inf}}, "Every draw is NaN"},
		{[][]float64{{1, nan, 2.5, inf, -inf, 3}, {nan}}, "NaN or infinite: "}, {[][]float64{{inf, 1}}, "NaN or infinite: "},
		{[][]float64{{0.5}}, ""}, {[][]float64{{0, 0, 0}, {0, 0, 0}}, ""}, {[][]float64{{1, 2, 4}, {}, {3}}, ""},
		{[][]float64{{huge, -huge, 0, huge}}, ""}, {[][]float64{{huge, huge}}, ""}, {[][]float64{{5e-324, 0, 1e-323}}, ""},
		{[][]float64{{1e-170, 3e-170, 2e-170}}, ""}, {[][]float64{{1, 1 + 0x1p-52, 1}}, ""}, {[][]float64{{1e17, 1e17 + 1e4}}, ""},
		{[][]float64{append(make([]float64, 99), 1e300)}, ""}, {normals(20, 3), ""},
	} {
		cfg := Config{Divergent: [][]bool{{true, false, false, false, true}}, Density: func(x float64) float64 { return 1 / x }}
		for _, f := range everyPlot(c.chains, cfg) {
			if svg := encoded(t, f, "svg"); notFinite.Match(svg) || !bytes.Contains(svg, []byte(c.says)) {
				t.Errorf("%s of %v does not say %q, or has a point at %q", f.Title, c.chains, c.says, notFinite.Find(svg))
			}
		}
	}
}

func TestSmallestFigures(t *testing.T) {
	for _, f := range everyPlot(normals(8, 10), Config{Name: strings.Repeat("long", 50)}) {
		f.Width, f.Height = minSize, minSize
		mctest.Must(png.Decode(bytes.NewReader(encoded(t, f, "png"))))
	}
}

func TestNamesStayText(t *testing.T) {
	for name, want := range map[string]string{`<script>&"</text>`: `<script>&"</text>`, "=1+1": "=1+1", "a\x00\n\xff": "a? ?"} {
		for _, f := range everyPlot(normals(2, 10), Config{Name: name})[:9] {
			f.Title = name
			if got := strings.Join(texts(t, f), "|"); strings.Count(got, want) < 2 {
				t.Errorf("%q is not both the title and a label among %q", want, got)
			}
		}
	}
}

func TestMillionDrawsKeepTheirSpike(t *testing.T) {
	x := normals(1, 1_000_000)
	x[0][777_777] = 50
	f := Trace(x, Config{})
	if size := len(encoded(t, f, "svg")); size > 30_000 {
		t.Errorf("the file has %d bytes", size)
	}
	// The spike alone reaches the top of the plot, 78% of the way along it.
	f.Title = ""
	picture := mctest.Must(png.Decode(bytes.NewReader(encoded(t, f, "png"))))
	size := picture.Bounds().Size()
	var places []float64
	for column := range size.X {
		if r, _, b, _ := picture.At(column, size.Y/10).RGBA(); b > r+0x2000 {
			places = append(places, float64(column)/float64(size.X))
		}
	}
	if len(places) == 0 || places[0] < 0.72 || places[len(places)-1] > 0.82 {
		t.Errorf("near the top, the trace is at %v of the width", places)
	}
}

func TestFilesStaySmall(t *testing.T) {
	x := normals(2, 20_000)
	flags := [][]bool{slices.Repeat([]bool{true}, 20_000)}
	for _, f := range everyPlot(x, Config{Divergent: flags, MaxLag: 10_000}) {
		if size := len(encoded(t, f, "svg")); size > 120_000 {
			t.Errorf("%s has %d bytes", f.Title, size)
		}
	}
}

func TestWhatFiguresSay(t *testing.T) {
	x, wild := normals(2, 100), normals(1, 100)
	wild[0][0] = 1e6
	d := diagnostics.Draws{Names: []string{"a", "b[1]", "b[2]"}, Params: [][][]float64{x, x, x}, Divergent: [][]bool{{true, false, true}}}
	located := d
	located.Divergent, located.Divergences = nil, [][]float64{{0, 0, 1e9}}
	grid := Grid(2, Trace(x, Config{Divergent: d.Divergent}), Density(x, Config{}), Energy(x))
	for _, c := range []struct {
		figure     *Figure
		has, lacks string
	}{
		{Forest(d, "b"), "b[2]", "a"},
		{Forest(diagnostics.Draws{Params: d.Params}), "x[3]", "a"},
		{Pairs(d, "a", "b[2]"), "divergences (2)", "b[1]"},
		{Pairs(located), "divergences (1)", ""},
		{Histogram(wild, Config{}), "Off the axis: 1 of 100 values.", "chain 0"},
		{Density([][]float64{{1, 2, 2, 3}}, Config{}), "Histogram", "Density"},
		{Rank(wild, Config{}), "second", "chain"},
		{Autocorrelation(x, Config{MaxLag: 7}), "7", "8"},
		{QQ(x, Config{Quantile: distuv.UnitNormal.Quantile}), "true quantile", ""},
		{QQ(x, Config{Quantile: func(float64) float64 { return math.NaN() }}), "Config.Quantile is nowhere finite.", ""},
		{Energy([][]float64{{0, 1, 2, 3}}), "E-BFMI by chain: 0.60", ""},
		{grid, "divergence", ""},
		{Trace(x, Config{ChainNames: []string{"1", "2"}}), "chain 1", "chain 0"},
		{Density(x, Config{ChainNames: []string{"a.csv", "b.csv"}}), "a.csv", "chain 0"},
		{Rank(x, Config{ChainNames: []string{"output/model-10.csv", "output/model-11.csv"}}), "…-11.csv", "1"},
	} {
		if got := texts(t, c.figure); !slices.Contains(got, c.has) || slices.Contains(got, c.lacks) {
			t.Errorf("%s should say %q and not %q: %q", c.figure.Title, c.has, c.lacks, got)
		}
	}
	if got := fmt.Sprint(texts(t, grid)); strings.Count(got, "chain 0") != 1 {
		t.Errorf("the grid should have one key to the chains: %s", got)
	}
}

func TestErrors(t *testing.T) {
	x := normals(1, 5)
	params := func(n int) [][][]float64 { return slices.Repeat([][][]float64{x}, n) }
	tiny := Trace(x, Config{})
	tiny.Width = 5
	for cause, f := range map[string]*Figure{
		"Bins is -1":         Histogram(x, Config{Bins: -1}),
		"MaxLag is -2":       Grid(1, Autocorrelation(x, Config{MaxLag: -2})),
		"ChainNames has 2":   Rank(x, Config{ChainNames: []string{"a", "b"}}),
		"0 columns":          Grid(0, tiny),
		"are 5 and":          tiny,
		"nil or empty":       nil,
		`named "y"`:          Forest(diagnostics.Draws{Params: params(1)}, "y"),
		"Names has 2":        Pairs(diagnostics.Draws{Params: params(1), Names: []string{"a", "b"}}),
		"at most 12":         Pairs(diagnostics.Draws{Params: params(13)}, "x"),
		"differ":             Pairs(diagnostics.Draws{Params: [][][]float64{x, {{1}}}}),
		"Divergences[0] has": Pairs(diagnostics.Draws{Params: params(2), Divergences: [][]float64{{1}}}),
	} {
		mctest.Error(t, f.Write(io.Discard, "svg"), ErrInvalid, "plot: ", cause)
	}
	f, dir := Trace(x, Config{}), t.TempDir()
	mctest.Error(t, f.Write(nil, "svg"), ErrInvalid, "writer is nil")
	mctest.Error(t, f.Save(filepath.Join(dir, "a.gif")), ErrInvalid, `"gif"`)
	mctest.Error(t, f.Save(filepath.Join(dir, "absent", "a.svg")), fs.ErrNotExist, "a.svg")
}
