package gibbs_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

// These methods make independent draws of a target with one coordinate.

func TestAdaptiveRejectionOnARoundedLogit(t *testing.T) {
	for _, c := range [][3]float64{{0.5, 0.5, 0}, {2, 0.3, 0}, {3, 3, 0}, {0.5, 0.7, 1000}} {
		beta, lower := distuv.Beta{Alpha: c[0], Beta: c[1]}, c[2]
		moved := target.Func(1, func(x []float64) float64 { return beta.LogProb(x[0] - lower) })
		res := longRun(t, target.Bounded(moved, target.Bounds{0: target.Interval(lower, lower+1)}), gibbs.AdaptiveRejection{}, 8000, nil)
		gof.Continuous(t, fmt.Sprint(c), res.Matrix().RawMatrix().Data, func(x float64) float64 { return beta.CDF(x - lower) })
	}
}

func TestInversionKeepsASpikeAndAPole(t *testing.T) {
	narrow, wide, beta := distuv.Normal{Mu: 50, Sigma: 0.1}, distuv.Normal{Mu: 50, Sigma: 100}, distuv.Beta{Alpha: 2, Beta: 0.3}
	spike := target.Func(1, func(x []float64) float64 { return math.Log(0.9*narrow.Prob(x[0]) + 0.1*wide.Prob(x[0])) })
	draws := func(density target.LogDensity, m gibbs.Inversion) []float64 {
		cfg := chain.Config{Seed: mctest.Seed(9), Chains: 1, Warmup: 1, Draws: 500, Init: from(0.5)}
		return mctest.Must(chain.Run(t.Context(), density, m, cfg)).Param(0)[0]
	}
	gof.Continuous(t, "spike", draws(spike, gibbs.Inversion{}), func(x float64) float64 { return 0.9*narrow.CDF(x) + 0.1*wide.CDF(x) })
	pole := target.Func(1, func(x []float64) float64 { return beta.LogProb(x[0]) })
	gof.Continuous(t, "pole", draws(pole, gibbs.Inversion{Upper: 1}), beta.CDF)
}

func TestPanicInAdaptiveRejectionNamesTheNaturalPoint(t *testing.T) {
	fragile := target.WithNames(target.Func(1, func(x []float64) float64 {
		if 3 < x[0] && x[0] < 4 {
			panic("boom")
		}
		return math.Log(x[0]) - x[0]
	}), "rate")
	_, err := chain.Run(t.Context(), target.Bounded(fragile, target.Bounds{0: target.Positive()}), gibbs.AdaptiveRejection{}, chain.Config{Seed: mctest.Seed(10), Init: from(0)})
	mctest.Error(t, err, chain.ErrPanic, "boom", "rate = 3.")
}
