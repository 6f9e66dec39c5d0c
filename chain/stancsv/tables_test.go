package stancsv_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func gzipped(t *testing.T, paths []string) (packed []string) {
	dir := t.TempDir()
	for _, path := range paths {
		var content bytes.Buffer
		w := gzip.NewWriter(&content)
		mctest.Must(w.Write(mctest.Must(os.ReadFile(path))))
		packed = append(packed, filepath.Join(dir, filepath.Base(path)+".gz"))
		mctest.Must(0, os.WriteFile(packed[len(packed)-1], mctest.Must(&content, w.Close()).Bytes(), 0o666))
	}
	return packed
}

// judged returns the shape, the means and the verdict on one line.
func judged(table *stancsv.Table) (text string, kindsFound []string) {
	s := mctest.Must(diagnostics.Summarize(table.Draws))
	text = fmt.Sprintf("%d×%d %v", s.Chains, s.Draws, table.Names)
	for _, row := range s.Rows {
		text += fmt.Sprintf(" mean %.2f R-hat %.3f ESS %.0f", row.Mean, row.RHat, row.ESSBulk)
	}
	return text + " " + strings.Join(strings.Fields(s.Verdict()), " "), kinds(s.Findings)
}

func TestOtherToolsFiles(t *testing.T) {
	t.Chdir(mctest.Folder(t, "TABLES"))
	for pattern, want := range map[string][]string{
		"arviz-tuple-index.csv":    {"4×150 [mu]", "R-hat 1.053 ESS 60"}, // by R's posterior 1.6.1
		"pandas-diverging.csv":     {"2×200 [mu]", "45 of 400 transitions"},
		"turing.csv":               {"2×250 [mu]", "32 of 500 transitions"},
		"beast.log":                {"1×400 [kappa]", "No problems"},
		"xarray-long-array.csv":    {"2×150 [b[1] b[2]] mean -0.04", "mean 5.00", "No problems"},
		"posterior-log-weight.csv": {"1×500 [mu]", "have weights", "mu is 0.98"},
		"emcee-flat.txt":           {"16 chains", "interleaved"},
		"stan-advi.csv":            {"1×900 [mu]", "1 warning", "variational"},
		"twelve/chain-*.csv":       {"12×30 [mu]", "chain-2.csv"},
	} {
		paths := mctest.Must(filepath.Glob(pattern))
		plain, packed := mctest.Must(stancsv.ReadFiles(paths...)), mctest.Must(stancsv.ReadFiles(gzipped(t, paths)...))
		if !reflect.DeepEqual(plain.Params, packed.Params) {
			t.Errorf("%s reads otherwise when gzipped", pattern)
		}
		for _, table := range []*stancsv.Table{plain, packed} {
			if text, _ := judged(table); slices.ContainsFunc(want, func(part string) bool { return !strings.Contains(text, part) }) {
				t.Errorf("%s: got %s\nwant %q", pattern, text, want)
			}
		}
	}
}

// tableOf returns a header and n rows.
func tableOf(header string, n int, row func(i int) string) string {
	lines := []string{header}
	for i := range n {
		lines = append(lines, row(i))
	}
	return strings.Join(lines, "\n") + "\n"
}

func TestKindsOfFinding(t *testing.T) {
	r := rng.New(mctest.Seed(4))
	normal := func(format string) func(int) string {
		return func(int) string { return fmt.Sprintf(format, r.NormFloat64()) }
	}
	weighted := func(format string, weight func(int) float64) func(int) string {
		return func(i int) string { return fmt.Sprintf(format, 1+i%2, weight(i)) }
	}
	uneven := func(i int) float64 { return float64(1+2*(i%2)) / 200 } // sums to 1 over 100 rows
	walkers := make([]float64, 8)
	const stan = "# stan_version_major = 2\n# method = "
	for _, c := range []struct{ text, kind, says string }{
		{tableOf("a,weight", 100, weighted("%d,%g", uneven)), "weighted", "a is 1.75, not 1.50"},
		{tableOf("a,logwt", 100, weighted("%d,%g", func(i int) float64 { return -2000 + 900*float64(i%2) })), "weighted", "a is 2.00"},
		{tableOf("# a weight minuslogpost", 100, weighted("%d %g 7", func(i int) float64 { return float64(1 + 2*(i%2)) })), "weighted", "a is 1.75"},
		{tableOf("iteration,a", 100, func(i int) string { return fmt.Sprint(i%50, ",", r.NormFloat64()) }), "row-order", "line 52"},
		{tableOf("t,a", 100, func(i int) string { return fmt.Sprint(i/4, ",", r.NormFloat64()) }), "row-order", "a second row"},
		{tableOf(stan+"variational\nlp__,a", 100, normal("0,%g")), "approximation", "variational"},
		{tableOf(stan+"pathfinder\nlp__,a", 100, normal("0,%g")), "approximation", "Pathfinder"},
		{tableOf(stan+"laplace\nlog_p__,a", 100, normal("0,%g")), "approximation", "Laplace"},
		{tableOf("# output_samples=99\nlp__,a", 100, normal("0,%g")), "approximation", "variational"},
		{tableOf("lp_approx__,a", 100, normal("0,%g")), "approximation", "Pathfinder"},
		{tableOf("# a", 4000, func(i int) string {
			walkers[i%8] = 0.95*walkers[i%8] + r.NormFloat64()
			return fmt.Sprint(walkers[i%8])
		}), "interleaved", "8 chains"},
	} {
		if text, found := judged(mctest.Must(read(c.text))); !slices.Contains(found, c.kind) || !strings.Contains(text, c.says) {
			t.Errorf("%.60q: got %s\nwant the kind %s, and %q", c.text, text, c.kind, c.says)
		}
	}
}

func TestAColumnThatMayBeWeightsGetsAWarning(t *testing.T) {
	for _, name := range []string{"weight", "logw", "lw"} {
		got := mctest.Must(read(tableOf("a,"+name, 100, func(i int) string { return fmt.Sprint(math.Sin(float64(i)), ",", 2+math.Cos(float64(i))) })))
		if !strings.Contains(strings.Join(got.Warnings, " "), "if it weights the draws") {
			t.Errorf("%s: the warnings are %q", name, got.Warnings)
		}
	}
}

func TestOrdinaryParametersAreLeftAlone(t *testing.T) {
	names := []string{"k", "state", "weight", "w", "energy", "depth", "diverging"}
	for seed := range uint64(200) {
		r, count := rng.New(mctest.Seed(seed)), 0
		text := tableOf("chain,draw,"+strings.Join(names, ","), 2*(10+r.IntN(100)), func(i int) string {
			count += r.IntN(3) - 1
			return fmt.Sprintf("%d,%d,%d,%d,%g,%g,%g,%d,%g", i%2, i/2, count, r.IntN(2), r.Float64(), r.Float64(), r.NormFloat64(), r.IntN(9), r.Float64())
		})
		if got := mctest.Must(read(text)); !slices.Equal(got.Names, names) || got.Findings != nil {
			t.Fatalf("seed %d: %v %v", seed, got.Names, got.Findings)
		}
	}
}
