package mh_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
)

// shareOfWarmup returns the calls of a run with one draw, over the steps of its warm-up.
func shareOfWarmup(t *testing.T, dim, warmup int, logProb func(x []float64) float64) float64 {
	calls := 0
	density := target.Func(dim, func(x []float64) float64 {
		calls++
		return logProb(x)
	})
	const chains = 16
	res := mctest.Must(chain.Run(t.Context(), density, mh.Metropolis{}, chain.Config{Seed: mctest.Seed(1), Chains: chains, Workers: 1, Warmup: warmup, Draws: 1}))
	return float64(calls) / float64(chains*res.Config().Warmup)
}

func TestDefaultWarmupEndsOnceItHasSettled(t *testing.T) {
	chained := func(x []float64) (sum float64) {
		for i := 1; i < len(x); i++ {
			step := (x[i] - x[i-1]) * math.Pow(10, float64(i%3))
			sum -= step * step / 2
		}
		return sum - x[0]*x[0]/2
	}
	bent := func(x []float64) (sum float64) {
		for _, y := range x[1:] {
			sum -= 50 * (y - x[0]*x[0]) * (y - x[0]*x[0])
		}
		return sum - x[0]*x[0]/2
	}
	if share := shareOfWarmup(t, 8, 0, chained); share > 0.3 {
		t.Errorf("a normal took %.2f of the default warm-up", share)
	}
	if share := shareOfWarmup(t, 8, 10_000, chained); share < 1 {
		t.Errorf("it took %.2f of a warm-up whose length was given", share)
	}
	if share := shareOfWarmup(t, 8, 0, bent); share < 0.6 {
		t.Errorf("a bent ridge took only %.2f of the default warm-up", share)
	}
}
