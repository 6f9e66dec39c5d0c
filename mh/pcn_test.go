package mh

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// brownian returns Brownian motion on [0, 1] at the given number of points, whose
// end is seen to be 1 with a standard deviation of ½: as pCN takes it, and with
// its density.
func brownian(points int) (sampled, withDensity target.LogDensity) {
	spacing := 1 / float64(points)
	likelihood := target.Func(points, func(x []float64) float64 { return -2 * (x[points-1] - 1) * (x[points-1] - 1) })
	prior := target.NormalFromSampler(make([]float64, points), func(dst []float64, r *rng.Rand) {
		r.FillNorm(dst)
		floats.Scale(math.Sqrt(spacing), floats.CumSum(dst, dst))
	})
	density := target.Func(points, func(x []float64) (sum float64) {
		previous := 0.0
		for _, v := range x {
			sum -= (v - previous) * (v - previous) / (2 * spacing)
			previous = v
		}
		return sum
	})
	return target.NewPosterior(prior, likelihood), target.NewPosterior(density, likelihood)
}

func TestPCNMatchesTheConjugatePosterior(t *testing.T) {
	skipIfShort(t)
	posterior, _ := brownian(4)
	var mean, variance []float64
	for _, time := range []float64{0.25, 0.5, 0.75, 1} {
		mean, variance = append(mean, 0.8*time), append(variance, time-0.8*time*time)
	}
	moments.Check(t, sample(t, posterior, PCN{}, chain.Config{Seed: 14, Draws: 16000, Thin: 10}), mean, variance)
}

func TestPCNKeepsItsRateAsTheGridIsRefined(t *testing.T) {
	skipIfShort(t)
	// The likelihood sees the end alone, which moves as it does on a grid of one point.
	coarsest, _ := brownian(1)
	want := newWalker(t, coarsest, PCN{StepSize: 0.7}).meanAccept(1e6)
	for _, points := range []int{10, 100, 10000} {
		sampled, withDensity := brownian(points)
		w := newWalker(t, sampled, PCN{StepSize: 0.7})
		w.step(50)
		accepts := make([]float64, min(30000, 2e7/points))
		for i := range accepts {
			accepts[i] = w.meanAccept(1)
		}
		moments.Mean(t, "pCN's rate", [][]float64{accepts}, want, 0.08)

		plain := newWalker(t, withDensity, Metropolis{Proposal: proposal.Gaussian(0.1)})
		plain.state.Set(w.state.X())
		if rate := plain.meanAccept(300); points == 10 && rate < 0.3 || points > 10 && rate > 0.01 {
			t.Errorf("on %d points the walk's rate is %g; it should start high and fall to 0", points, rate)
		}
	}
}

func TestPCNTunesItsStep(t *testing.T) {
	prior := target.Normal([]float64{0, 0}, 1)
	sharp := target.NewPosterior(prior, target.Normal([]float64{0.5, -0.5}, 1e-4))
	w := newWalker(t, sharp, PCN{})
	w.warmUp(6000)
	mctest.Within(t, "the rate", w.meanAccept(5000), 0.25, 0.015)

	flat := target.NewPosterior(prior, target.Func(2, func([]float64) float64 { return 0 }))
	w = newWalker(t, flat, PCN{})
	w.warmUp(100)
	if w.meanAccept(1) != 1 || w.stats.StepSize != 1 {
		t.Errorf("with no data, a step reports %+v; want independent draws from the prior", w.stats)
	}
}

func TestPCNEvaluatesOnceAStepAndCountsNaNs(t *testing.T) {
	calls, nans := 0, 0
	likelihood := target.Func(1, func(x []float64) float64 {
		calls++
		if x[0] < 0 {
			nans++
			return math.NaN()
		}
		return -x[0]
	})
	w := newWalker(t, target.NewPosterior(target.Normal([]float64{0}, 1), likelihood), PCN{StepSize: 0.9})
	reported := 0
	for range 200 {
		w.step(1)
		reported += w.stats.NaNs
	}
	if calls != 201 || reported != nans || nans == 0 || w.state.X()[0] < 0 {
		t.Errorf("200 steps made %d calls, reported %d of %d NaNs, and ended at %v", calls, reported, nans, w.state.X())
	}
}
