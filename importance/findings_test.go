package importance_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

// checkKinds tests the findings, and that the other forms of the verdict agree.
func checkKinds(t *testing.T, name string, result interface{ Findings() []diagnostics.Finding }, want ...string) {
	t.Helper()
	var kinds []string
	for _, f := range result.Findings() {
		kinds = append(kinds, f.Kind)
	}
	e, isEstimate := result.(importance.Estimate)
	if !slices.Equal(kinds, want) || strings.Contains(fmt.Sprint(result), "unreliable") != (want != nil) || isEstimate && e.Reliable() != (want == nil) {
		t.Errorf("%s: %v has the findings %q, want %q", name, result, kinds, want)
	}
}

// drawable gives a density a Draw method, which Probability never calls.
type drawable struct{ target.LogDensity }

func (drawable) Draw([]float64, *rng.Rand) {}

func TestFaultsOfTheDensity(t *testing.T) {
	r, noise := rng.New(mctest.Seed(60)), rng.New(mctest.Seed(61))
	for kind, logProb := range map[string]func(x []float64) float64{
		"nan-density":    func(x []float64) float64 { return -x[0]*x[0]/2 + 0*math.Sqrt(1.5-x[0]) },
		"random-density": func(x []float64) float64 { return -x[0]*x[0]/2 + noise.Float64()/10 },
		"huge-density":   func([]float64) float64 { return -1e100 },
	} {
		density := target.Func(1, logProb)
		res := mctest.Must(importance.Sample(t.Context(), density, isotropic(1, 2), r, config{}))
		mean := mctest.Must(res.Mean(first))
		checkKinds(t, "Sample", res, kind)
		checkKinds(t, "Smoothed", res.Smoothed(), kind)
		checkKinds(t, "Mean", mean, kind)
		checkKinds(t, "Integral", mctest.Must(res.Integral(first)), kind)
		checkKinds(t, "Probability", mctest.Must(importance.Probability(t.Context(), drawable{density}, func(x []float64) bool { return x[0] > 0.5 }, isotropic(1, 2), r, config{})), kind)
		if again := mctest.Must(res.Mean(first)); again != mean {
			t.Errorf("%#v differs from %#v", again, mean)
		}
	}
	coarse := target.Bounded(target.Normal([]float64{3}, 1), target.Bounds{0: target.Interval(-1e16, 1e16)})
	checkKinds(t, "coarse", mctest.Must(importance.Sample(t.Context(), coarse, target.Normal([]float64{6e-16}, 1e-15), r, config{})), "resolution")
}

// The draws at which the model fails have no weight, if any other has.
func TestFailureValueWithoutWeightIsHarmless(t *testing.T) {
	narrow := target.Func(1, func(x []float64) float64 {
		if z := (x[0] - 7) / 0.002; math.Abs(z) < 5 {
			return -z * z / 2
		}
		return -1e100
	})
	res := mctest.Must(importance.Sample(t.Context(), narrow, uniform(0, 10), rng.New(mctest.Seed(62)), config{Draws: 400_000}))
	checkReliable(t, "mean", mctest.Must(res.Mean(first)), 7)
}

func TestChangedArgumentIsRefused(t *testing.T) {
	folding := drawable{target.Func(1, func(x []float64) float64 { x[0] = math.Abs(x[0]); return -x[0] })}
	r := rng.New(mctest.Seed(63))
	mctest.Error(t, failure(importance.Sample(t.Context(), folding, cauchy{}, r, config{})), importance.ErrInvalid, "target's LogProb changed its argument")
	mctest.Error(t, failure(importance.Probability(t.Context(), folding, func([]float64) bool { return true }, cauchy{}, r, config{})), importance.ErrInvalid, "changed its argument")
	mctest.Error(t, failure(importance.Sample(t.Context(), cauchy{}, foldingProposal{}, r, config{})), importance.ErrInvalid, "proposal's LogProb changed its argument")
}

type foldingProposal struct{ cauchy }

func (p foldingProposal) LogProb(x []float64) float64 {
	x[0] = math.Abs(x[0])
	return p.cauchy.LogProb(x)
}

func TestPanicNamesThePoint(t *testing.T) {
	r, wide := rng.New(mctest.Seed(64)), target.WithNames(target.FromQuantile(distuv.Uniform{Min: 100, Max: 110}), "rate").(target.Distribution)
	fragile := func(x []float64) float64 {
		if 103 < x[0] && x[0] < 104 {
			panic("boom")
		}
		return 0
	}
	positive := target.Bounded(target.WithNames(target.Func(1, fragile), "rate"), target.Bounds{0: target.Positive()})
	res := mctest.Must(importance.Sample(t.Context(), wide, wide, r, config{}))
	for _, err := range []error{
		failure(importance.Sample(t.Context(), positive, target.Normal([]float64{4.6}, 0.1), r, config{})),
		failure(importance.Plain(t.Context(), wide, fragile, r, config{})),
		failure(importance.Probability(t.Context(), wide, func(x []float64) bool { return fragile(x) == 0 }, wide, r, config{})),
		failure(res.Mean(fragile)),
		failure(res.Integral(fragile)),
	} {
		mctest.Error(t, err, importance.ErrPanic, "boom", "findings_test.go", "rate = 103.")
	}
}
