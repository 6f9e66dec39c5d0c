package diagnostics

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/psis"
)

// A referenceCase holds an input and R's results, from testdata/reference.R.
type referenceCase map[string][]float64

func referenceCases(t *testing.T, group string) map[string]referenceCase {
	t.Helper()
	cases := map[string]referenceCase{}
	for line := range strings.Lines(string(mctest.Must(os.ReadFile("testdata/reference.txt")))) {
		fields := strings.Fields(line)
		name, ok := strings.CutPrefix(fields[0], group+"/")
		if !ok {
			continue
		}
		if cases[name] == nil {
			cases[name] = referenceCase{}
		}
		for _, field := range fields[2:] {
			cases[name][fields[1]] = append(cases[name][fields[1]], mctest.Must(strconv.ParseFloat(field, 64)))
		}
	}
	if len(cases) == 0 {
		t.Fatalf("no cases for %s", group)
	}
	return cases
}

func (c referenceCase) columns() [][]float64 {
	return slices.Collect(slices.Chunk(c["input"], len(c["input"])/int(c["columns"][0])))
}

// sameAs compares to a relative tolerance, and wants NaN where want has NaN.
func sameAs(t *testing.T, name string, want []float64, tol float64, got ...float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", name, len(got), len(want))
	}
	for i, w := range want {
		near := !math.IsInf(w, 0) && math.Abs(got[i]-w) <= tol*math.Abs(w)
		bothNaN := math.IsNaN(got[i]) && math.IsNaN(w)
		if !near && !bothNaN && got[i] != w {
			t.Errorf("%s[%d] = %.12g, want %.12g", name, i, got[i], w)
		}
	}
}

func (c referenceCase) check(t *testing.T, key string, got ...float64) {
	t.Helper()
	sameAs(t, key, c[key], 1e-7, got...)
}

func TestDrawsEqualR(t *testing.T) {
	for name, c := range referenceCases(t, "draws") {
		t.Run(name, func(t *testing.T) {
			x := c.columns()
			row := summarize(x).Rows[0]
			numbers := row.numbers()
			c.check(t, "summary", numbers[:]...)
			c.check(t, "summary", Mean(x), SD(x), Quantile(x, 0.05), Quantile(x, 0.5), Quantile(x, 0.95), row.MAD,
				MCSEMean(x), MCSESD(x), ESSBulk(x), ESSTail(x), RHat(x))
			c.check(t, "ess_mean", ESSMean(x))
			for key, f := range map[string]func([][]float64, float64) float64{
				"quantile": Quantile, "ess_quantile": ESSQuantile, "mcse_quantile": MCSEQuantile,
			} {
				c.check(t, key, f(x, 0.025), f(x, 0.5), f(x, 0.9), f(x, 1))
			}
			c.check(t, "gelman_rubin", GelmanRubin(x, GelmanRubinConfig{}), GelmanRubin(x, GelmanRubinConfig{Split: true}))
			lo50, hi50 := HDI(x, 0.5)
			lo90, hi90 := HDI(x, 0.9)
			c.check(t, "hdi", lo50, hi50, lo90, hi90)
			if len(x[0]) < 40 || name == "infinite" {
				return // coda has no answer
			}
			c.check(t, "autocovariance", Autocovariance(x[0], LagConfig{MaxLag: 5})...)
			c.check(t, "geweke", mctest.Must(Geweke(x[0], GewekeConfig{})), mctest.Must(Geweke(x[0], GewekeConfig{First: 0.3, Last: 0.4})))
			c.check(t, "batch", MCSEBatch(x, 12))
		})
	}
}

func TestPSISEqualsR(t *testing.T) {
	for name, c := range referenceCases(t, "psis") {
		t.Run(name, func(t *testing.T) {
			logWeights := make([]float64, len(c["input"]))
			c.check(t, "k", mctest.Must(psis.Smooth(logWeights, c["input"], 1)))
			c.check(t, "log_weights", logWeights...)
		})
	}
}

func TestLOOEqualsR(t *testing.T) {
	cases := referenceCases(t, "loo")
	fits := map[string]*LOOResult{}
	for name, c := range cases {
		for _, chains := range []int{0, 2} {
			fit := mctest.Must(LOO(transpose(c.columns()), LOOConfig{Chains: chains}))
			suffix := strconv.Itoa(chains)
			c.check(t, "estimates"+suffix, fit.ELPD, fit.StdErr, fit.PLOO)
			c.check(t, "pointwise"+suffix, fit.Pointwise...)
			c.check(t, "k"+suffix, fit.ParetoK...)
			fits[name] = fit
		}
	}
	diff, stdErr, err := CompareLOO(fits["normal"], fits["student"])
	if err != nil {
		t.Fatal(err)
	}
	cases["normal"].check(t, "worse_by", diff, stdErr)
}

func TestLOOSplitsChainsAsRDoes(t *testing.T) {
	c := referenceCases(t, "loo_split")["drift"]
	fit := mctest.Must(LOO(transpose(c.columns()), LOOConfig{Chains: 2}))
	c.check(t, "pointwise", fit.Pointwise...)
	c.check(t, "k", fit.ParetoK...)
	var relative []float64
	for _, logLik := range c.columns() {
		relative = append(relative, (&looSpace{logLik: logLik}).relativeESS(2))
	}
	c.check(t, "r_eff", relative...)
}
