package chain_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

var stayPut = stepFunc(func(*chain.State, *rng.Rand) error { return nil })

func TestSearchFindsAwkwardSupports(t *testing.T) {
	within := func(low, high float64) func([]float64) bool {
		return func(x []float64) bool { return slices.Min(x) > low && slices.Max(x) < high }
	}
	for name, c := range map[string]struct {
		dim    int
		inside func(x []float64) bool
	}{
		"positive":   {100, within(0, math.Inf(1))},
		"unit cube":  {100, within(0, 1)},
		"tiny":       {10, within(-1e-3, 1e-3)},
		"far":        {1, within(500, 1000)},
		"increasing": {20, slices.IsSorted[[]float64]},
		"unlike":     {2, func(x []float64) bool { return x[0] > 100 && x[1] > 0 && x[1] < 1 }},
	} {
		density := target.Func(c.dim, func(x []float64) float64 {
			if c.inside(x) {
				return 0
			}
			return math.NaN()
		})
		res, err := chain.Run(t.Context(), density, stayPut, chain.Config{Seed: mctest.Seed(1), Draws: 1})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if a, b := res.Chain(0).RawRowView(0), res.Chain(1).RawRowView(0); !c.inside(a) || slices.Equal(a, b) {
			t.Errorf("%s: the starts are %v and %v", name, a, b)
		}
	}
}

func TestNoStartIsAnErrorThatSaysWhy(t *testing.T) {
	for word, value := range map[string]float64{"4000 gave NaN": math.NaN(), "4000 +Inf": math.Inf(1), "4000 -Inf": math.Inf(-1)} {
		_, err := chain.Run(t.Context(), target.GradFunc(3, func(_, _ []float64) float64 { return value }), hmc.NUTS{}, chain.Config{})
		mctest.Error(t, err, chain.ErrNoStart, word)
	}
	_, err := chain.Run(t.Context(), zoo.Exponential(), hmc.NUTS{}, chain.Config{Init: [][]float64{{-1}}})
	mctest.Error(t, err, chain.ErrNoStart, "-Inf at the start [-1]")
	_, err = chain.Run(t.Context(), target.Space(1), stayPut, chain.Config{})
	mctest.Error(t, err, chain.ErrNoStart, "Config.Init")
}
