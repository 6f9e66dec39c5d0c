package importance_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

func beyond(limit float64) func(x []float64) float64 {
	return func(x []float64) float64 { return max(0, math.Copysign(1, x[0]-limit)) }
}

func TestVerdictIgnoresOffsetAndScale(t *testing.T) {
	seed, normal := mctest.Seed(50), isotropic(1, 1)
	equal := mctest.Must(importance.Sample(t.Context(), normal, normal, rng.New(seed), config{}))
	unequal := mctest.Must(importance.Sample(t.Context(), normal, isotropic(1, 1.2), rng.New(seed), config{}))
	for estimator, estimate := range map[string]func(func([]float64) float64) (importance.Estimate, error){
		"Plain": func(h func([]float64) float64) (importance.Estimate, error) {
			return importance.Plain(t.Context(), normal, h, rng.New(seed), config{})
		},
		"Mean, equal weights": equal.Mean, "Integral, equal weights": equal.Integral,
		"Mean": unequal.Mean, "smoothed Mean": unequal.Smoothed().Mean, "Integral": unequal.Integral,
	} {
		for name, c := range map[string]struct {
			h        func([]float64) float64
			reliable bool
		}{
			"smooth":        {first, true},
			"a count":       {func(x []float64) float64 { return math.Round(2 * x[0]) }, true},
			"a common step": {beyond(0), true},
			"a rare step":   {beyond(3.4), false},
			"no mean":       {func(x []float64) float64 { return 1 / x[0] }, false},
		} {
			base := mctest.Must(estimate(c.h))
			for _, ab := range [][2]float64{{0, 1}, {1000, -1}, {1, -1}, {-3e4, 0.7}, {1e-200, 1e-203}, {1e200, -3e199}} {
				e := mctest.Must(estimate(func(x []float64) float64 { return ab[0] + ab[1]*c.h(x) }))
				if e.Reliable() != c.reliable || math.Abs(e.ESS/base.ESS-1) > 1e-6 || math.Abs(e.ParetoK-base.ParetoK) > 1e-6 {
					t.Errorf("%s of %s, with a and b %g: %v, with ESS %g for %g, and k %g for %g", estimator, name, ab, e, e.ESS, base.ESS, e.ParetoK, base.ParetoK)
				}
			}
		}
	}
}

func TestHeavyTailBehindAConstant(t *testing.T) {
	r, pareto := rng.New(mctest.Seed(51)), target.FromQuantile(distuv.Pareto{Xm: 1, Alpha: 1.2})
	clean := 0
	for range 20 {
		if mctest.Must(importance.Plain(t.Context(), pareto, func(x []float64) float64 { return 1000 - x[0] }, r, config{})).Reliable() {
			clean++
		}
	}
	if clean > 1 {
		t.Errorf("%d of 20 runs were reliable", clean)
	}
}

func TestNoSpreadIsNotReliable(t *testing.T) {
	r, normal := rng.New(mctest.Seed(52)), isotropic(1, 1)
	res := mctest.Must(importance.Sample(t.Context(), normal, isotropic(1, 1.5), r, config{}))
	for _, a := range []float64{0, 1, -7.3} {
		h := func(x []float64) float64 { return a - beyond(12)(x) }
		checkKinds(t, fmt.Sprint("Plain of ", a), mctest.Must(importance.Plain(t.Context(), normal, h, r, config{})), "no-spread")
		checkKinds(t, fmt.Sprint("Mean of ", a), mctest.Must(res.Mean(h)), "no-spread")
	}
	certain := mctest.Must(importance.Probability(t.Context(), normal, func(x []float64) bool { return x[0] < 12 }, normal, r, config{}))
	checkKinds(t, "a certain event", certain, "no-spread")
	// The integral of 1 has the spread of the weights.
	checkReliable(t, "Z", mctest.Must(res.Integral(func([]float64) float64 { return 1 })), 1)
}

// Weights that are useless for a mean may be just right for one integral.
func TestIntegralAimedAtATail(t *testing.T) {
	res := mctest.Must(importance.Sample(t.Context(), isotropic(1, 1), target.Normal([]float64{5}, 1.2), rng.New(mctest.Seed(53)), config{}))
	checkReliable(t, "E exp(5X)", mctest.Must(res.Integral(func(x []float64) float64 { return math.Exp(5 * x[0]) })), math.Exp(12.5))
	checkReliable(t, "P(X > 5)", mctest.Must(res.Integral(beyond(5))), distuv.UnitNormal.Survival(5))
	if len(res.Findings()) == 0 {
		t.Errorf("the draws pass as a whole: %v", res)
	}
}
