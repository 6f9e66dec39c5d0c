package report_test

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/diagnostics/plot"
	"github.com/ergodic-go/ergodic/diagnostics/report"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func normals(params, draws int) diagnostics.Draws {
	r, d := rng.New(mctest.Seed(1)), diagnostics.Draws{Params: make([][][]float64, params)}
	for i := range d.Params {
		d.Params[i] = make([][]float64, 2)
		for k := range d.Params[i] {
			for range draws {
				d.Params[i][k] = append(d.Params[i][k], r.NormFloat64())
			}
		}
	}
	return d
}

func page(t *testing.T, d diagnostics.Draws, cfg report.Config) string {
	t.Helper()
	var b strings.Builder
	if err := report.Write(&b, d, cfg); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func find(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestHealthyRun(t *testing.T) {
	d := normals(4, 4000)
	d.LogProb, d.Energy, d.Params = d.Params[2], d.Params[3], d.Params[:2]
	text := page(t, d, report.Config{})
	want := "Pairs,Medians, with 50% and 90% intervals,Trace,Energy" + strings.Repeat(",Trace,Density,Ranks,Autocorrelation", 2)
	if got := strings.Join(find(`<svg role="img" aria-label="([^"]*)"`, text), ","); got != want {
		t.Errorf("the plots are %s, want %s", got, want)
	}
	if !strings.Contains(text, "No problems found") || strings.Contains(text, `class="bad"`) {
		t.Error("the page finds fault with independent draws")
	}
	if outside := find(`(src=|url\(|@import|<link|<script|://|href="[^#])`, text); outside != nil {
		t.Errorf("the page refers to something outside it: %q", outside)
	}
	for _, anchor := range find(`href="#([^"]*)"`, text) {
		if strings.Count(text, ` id="`+anchor+`"`) != 1 {
			t.Errorf("the link to %s leads nowhere", anchor)
		}
	}
}

func TestThousandParametersWorstFirst(t *testing.T) {
	d := normals(1000, 100)
	for i := range d.Params[776][0] {
		d.Params[776][0][i] += 10
	}
	text := page(t, d, report.Config{})
	rows, plotted := find(`<th scope="row" title="([^"]*)"`, text), find(`<h3>(\S*)`, text)
	if len(rows) != 1000 || rows[0] != "x[777]" || !slices.Equal(plotted, rows[:20]) || len(text) > 2<<20 {
		t.Errorf("%d bytes, %d rows starting with %s, and plots of %v", len(text), len(rows), rows[0], plotted)
	}
	if first := find(`(x\[777\]</a></th>.*)`, text)[0]; !strings.Contains(first, `</th><td class="bad">1.`) || !strings.Contains(first, "high R-hat") {
		t.Errorf("the first row does not mark its R-hat: %s", first)
	}
}

func TestEveryLowESSIsMarked(t *testing.T) {
	d := normals(1, 100)
	slices.Sort(d.Params[0][0])
	slices.Sort(d.Params[0][1])
	if bad := find(`class="bad">([^<]*)`, page(t, d, report.Config{})); len(bad) != 3 {
		t.Errorf("the marked cells are %v, want R-hat and both sizes", bad)
	}
}

func TestPageTellsWhereTheDrawsCameFrom(t *testing.T) {
	d := normals(3, 1000)
	clear(d.Params[2][0])
	clear(d.Params[2][1])
	d.Source = diagnostics.Source{Program: diagnostics.Stan, Approximation: diagnostics.Pathfinder}
	d.Roles, d.ChainNames = []diagnostics.Role{diagnostics.Sampled, diagnostics.Derived, diagnostics.Sampled}, []string{"a.csv", "<b>.csv"}
	text := page(t, d, report.Config{})
	for _, want := range []string{"from Stan, by a Pathfinder approximation", "are of a Pathfinder approximation",
		`title="x[2]" class="derived"`, `class="fault">never moves`, ">a.csv</text>", ">&lt;b&gt;.csv</text>"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	if strings.Contains(text, "chain 0") || strings.Count(text, `class="derived"`) != 1 {
		t.Error("the page numbers a chain that has a name, or calls a sampled parameter derived")
	}
}

func TestChosenParameters(t *testing.T) {
	d := normals(4, 20)
	d.Names = []string{"a", "b[1]", "b[2]", "b[3]"}
	text := page(t, d, report.Config{Names: []string{"b"}, MaxParams: 2})
	if got := find(`<h3>(\S)`, text); !slices.Equal(got, []string{"b", "b"}) || strings.Count(text, `scope="row"`) != 4 {
		t.Errorf("the plots are of %v", got)
	}
}

func TestNamesStayText(t *testing.T) {
	d := normals(3, 20)
	d.Names, d.Notes = []string{"<script>", `"><img onerror=x>`, "=1+1"}, []string{"<script>"}
	d.Divergences = [][]float64{{0, 0, 0}}
	text := page(t, d, report.Config{Title: "</title><script>"})
	if strings.Contains(text, "<script") || strings.Contains(text, "<img") {
		t.Error("a name became markup")
	}
	for _, want := range []string{"<h3>&lt;script&gt;", "&lt;script&gt;</text>", ">=1+1</text>", "divergences (1)"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestAwkwardDraws(t *testing.T) {
	for want, params := range map[string][][][]float64{
		"There are no draws": nil,
		"no draws":           {{{}, {}}},
		"Too few draws":      {{{1}}, {{2}}},
		"not finite":         {{{1, 2, 3, 4, 5, math.NaN()}}, {{1, 2, 3, 4, 5, math.Inf(1)}}, {{1, 1, 1, 1, 1, 1}}},
	} {
		if text := page(t, diagnostics.Draws{Params: params}, report.Config{}); !strings.Contains(text, want) {
			t.Errorf("the page on %v does not say %q", params, want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestErrors(t *testing.T) {
	d, path := normals(1, 10), filepath.Join(t.TempDir(), "report.html")
	if err := report.Save(path, d, report.Config{Title: "The first"}); err != nil {
		t.Fatal(err)
	}
	mctest.Error(t, report.Save(path, d, report.Config{MaxParams: -1}), report.ErrInvalid, "report: Config.MaxParams is -1")
	mctest.Error(t, report.Save(path, d, report.Config{Names: []string{"y"}}), report.ErrInvalid, `named "y"`)
	mctest.Error(t, report.Save(path, diagnostics.Draws{Params: [][][]float64{{{1}, {}}}}, report.Config{}), report.ErrInvalid, "differ in length")
	if !strings.Contains(string(mctest.Must(os.ReadFile(path))), "<h1>The first</h1>") {
		t.Error("a failure replaced the old report")
	}
	mctest.Error(t, report.Write(nil, d, report.Config{}), report.ErrInvalid, "writer is nil")
	mctest.Error(t, report.Write(fullDisk{}, d, report.Config{}), io.ErrShortWrite)
}

func TestSaveRefusesTheEndingOfAFigure(t *testing.T) {
	err := report.Save(filepath.Join(t.TempDir(), "run.PDF"), diagnostics.Draws{}, report.Config{})
	mctest.Error(t, err, report.ErrInvalid, ".html")
}

func TestOwnFiguresAndLabelledNames(t *testing.T) {
	d := normals(3, 200)
	d.Names = []string{"b[<5 & más]", "b[St. Louis, MO]", "beta"}
	y, replicated := d.Params[0][0], d.Params[1]
	check := plot.Predictive(y, replicated, plot.Config{})
	check.Title = `"y" <again>`
	text := page(t, d, report.Config{Names: []string{"b"}, Figures: []*plot.Figure{check, plot.Band(y, replicated, plot.Config{})}})
	if got := find(`<svg role="img" aria-label="([^"]*)"`, text); got[0] != "&#34;y&#34; &lt;again&gt;" || got[1] != "Band" {
		t.Errorf("the first plots are %q", got[:2])
	}
	if got := slices.Sorted(slices.Values(find(`<h3>(.*) <span`, text))); !slices.Equal(got, []string{"b[&lt;5 &amp; más]", "b[St. Louis, MO]"}) {
		t.Errorf("the plotted parameters are %q", got)
	}
	if strings.Contains(text, "<5") || strings.Contains(text, "<again") {
		t.Error("some text is not escaped")
	}
	for want, f := range map[string]*plot.Figure{"nil": nil, "observed has 1": plot.Predictive(y[:1], replicated, plot.Config{})} {
		mctest.Error(t, report.Write(io.Discard, d, report.Config{Figures: []*plot.Figure{check, f}}), report.ErrInvalid, "Config.Figures[1]", want)
	}
}
