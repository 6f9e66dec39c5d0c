package diagnostics

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// A statistic of mixing scales with the draws' unit to some power.
type statistic struct {
	name  string
	f     func([][]float64) float64
	power float64
}

var statistics = []statistic{
	{"RHat", RHat, 0},
	{"ESSBulk", ESSBulk, 0},
	{"ESSTail", ESSTail, 0},
	{"ESSMean", ESSMean, 0},
	{"ESSQuantile", func(x [][]float64) float64 { return ESSQuantile(x, 0.3) }, 0},
	{"CorrelationLength", CorrelationLength, 0},
	{"split GelmanRubin", func(x [][]float64) float64 { return GelmanRubin(x, GelmanRubinConfig{Split: true}) }, 0},
	{"MCSEMean", MCSEMean, 1},
	{"MCSESD", MCSESD, 1},
	{"MCSEQuantile", func(x [][]float64) float64 { return MCSEQuantile(x, 0.3) }, 1},
	{"MCSEBatch", func(x [][]float64) float64 { return MCSEBatch(x, 5) }, 1},
}

func TestUndefinedValuesAreNaN(t *testing.T) {
	r := random(1)
	withNaN := func(at int) [][]float64 {
		x := ar1(2, 101, 0, r)
		x[1][at] = math.NaN()
		return x
	}
	for name, x := range map[string][][]float64{
		"nil": nil, "no draws": {{}, {}}, "1 draw": {{1}}, "2 draws": {{1, 2}}, "3 draws": {{1, 2, 3}, {5, 4, 6}},
		"zeros": filled(1, 2000, 0), "tenths": filled(3, 999, 0.1), "infinities": filled(2, 50, math.Inf(1)),
		"NaN first": withNaN(0), "NaN in the middle": withNaN(50), "NaN last": withNaN(100),
		"ragged": {ar1(1, 50, 0, r)[0], ar1(1, 49, 0, r)[0]},
	} {
		for _, s := range statistics {
			if got := s.f(x); !math.IsNaN(got) {
				t.Errorf("%s of %s = %g, want NaN", s.name, name, got)
			}
		}
	}
}

func TestBadProbabilitiesGiveNaN(t *testing.T) {
	x := ar1(2, 50, 0, random(2))
	for _, p := range []float64{-0.1, 95, math.NaN(), math.Inf(1)} {
		lo, hi := HDI(x, p)
		for i, got := range []float64{Quantile(x, p), ESSQuantile(x, p), MCSEQuantile(x, p), lo, hi} {
			if !math.IsNaN(got) {
				t.Errorf("function %d at p = %g gives %g, want NaN", i, p, got)
			}
		}
	}
}

func TestTiesShareTheirRank(t *testing.T) {
	if got := RHat(bernoulli(8, 96, 0.1, random(3))); !(math.Abs(got-1) < 0.04) {
		t.Errorf("R-hat of Bernoulli draws = %g, want about 1", got)
	}
}

func TestESSIsCappedForAntitheticChains(t *testing.T) {
	r := random(4)
	const limit = 1000 * 3
	capped := 0
	for range 50 {
		x := ar1(1, 1000, -0.9, r)
		for _, ess := range []float64{ESSBulk(x), ESSMean(x)} {
			if !(ess > 0 && ess <= limit+1e-9) {
				t.Fatalf("ESS = %g, want it in (0, %d]", ess, limit)
			}
			if ess > limit-1e-9 {
				capped++
			}
		}
	}
	if capped < 75 {
		t.Errorf("%d of 100 sizes reach the cap, want nearly all", capped)
	}
}

func TestSplitRHatOfATrend(t *testing.T) {
	for n, want := range map[int]float64{100: 2.619609, 101: 2.664583} {
		x := build(1, n, func(_, t int) float64 { return float64(t + 1) })
		mctest.Close(t, fmt.Sprint("1..", n), GelmanRubin(x, GelmanRubinConfig{Split: true}), want, 1e-6)
	}
}

func TestResultsFollowTheUnit(t *testing.T) {
	// An odd number of draws: with an even number, rounding decides whether the
	// two next to the median tie when folded, here as in R.
	x := ar1(3, 333, 0.6, random(5))
	all := append(slices.Clone(statistics),
		statistic{"Mean", Mean, 1}, statistic{"SD", SD, 1},
		statistic{"GelmanRubin", func(x [][]float64) float64 { return GelmanRubin(x, GelmanRubinConfig{}) }, 0},
		statistic{"Geweke", func(x [][]float64) float64 { return mctest.Must(Geweke(x[0], GewekeConfig{})) }, 0},
		statistic{"Autocorrelation", func(x [][]float64) float64 { return Autocorrelation(x[0], LagConfig{})[1] }, 0},
		statistic{"EBFMI", func(x [][]float64) float64 { return EBFMI(x[0]) }, 0},
	)
	for _, unit := range []float64{1e-20, 1e-170, 1e170, 1e-300, 1e300} {
		scaled := mapped(x, func(v float64) float64 { return v * unit })
		for _, s := range all {
			sameAs(t, fmt.Sprint(s.name, " at ", unit), []float64{s.f(x) * math.Pow(unit, s.power)}, 1e-9, s.f(scaled))
		}
	}
}

func TestAnEvenNumberOfDrawsFollowsTheUnitToo(t *testing.T) {
	x := ar1(4, 1000, 0.3, random(8))
	for _, unit := range []float64{1e-20, 1e-170, 1e170} {
		scaled := mapped(x, func(v float64) float64 { return v * unit })
		sameAs(t, "ESS", []float64{ESSBulk(x), ESSTail(x)}, 1e-9, ESSBulk(scaled), ESSTail(scaled))
		sameAs(t, "R-hat, but for one tie", []float64{RHat(x)}, 5e-5, RHat(scaled))
	}
}

func TestResultsIgnoreTheOriginAndTheOrderOfChains(t *testing.T) {
	// On this grid the shift rounds nothing.
	x := mapped(ar1(4, 200, 0.6, random(6)), func(v float64) float64 { return math.Round(v*1024) / 1024 })
	moved := mapped(x, func(v float64) float64 { return v + 0x1p30 })
	slices.Reverse(moved)
	for _, s := range statistics {
		sameAs(t, s.name, []float64{s.f(x)}, 1e-8, s.f(moved))
	}
}

// TestAnyInputIsSafe mixes awkward values at every small shape.
func TestAnyInputIsSafe(t *testing.T) {
	r := random(7)
	awkward := []float64{0, 1, -1, 0.1, 5e-324, 1e-200, math.MaxFloat64, -math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 1500 {
		kinds := 1 + r.Uint64()%uint64(len(awkward))
		x := build(1+int(r.Uint64()%3), int(r.Uint64()%30), func(_, _ int) float64 { return awkward[r.Uint64()%kinds] })
		before := fmt.Sprint(x)
		for _, s := range statistics {
			if got := s.f(x); got < 0 {
				t.Fatalf("%s of %v = %g", s.name, x, got)
			}
		}
		if lo, hi := HDI(x, 0.5); lo > hi {
			t.Fatalf("HDI of %v = [%g, %g]", x, lo, hi)
		}
		mctest.Must(Geweke(x[0], GewekeConfig{}))
		s := mctest.Must(Summarize(Draws{Params: [][][]float64{x}, LogProb: x, Energy: x, Accept: x}))
		mctest.Must(s.MarshalJSON())
		if s.String() == "" || fmt.Sprint(x) != before || !reflect.DeepEqual(s.WorstFirst(), []int{0}) {
			t.Fatalf("the summary of %s is %q, and left %v", before, s, x)
		}
	}
}
