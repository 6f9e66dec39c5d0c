package mh

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
)

func TestMALAHasTheKnownProbability(t *testing.T) {
	// Both propose N(x + grad/2, 1), so from 1 a noise of 1.5 leads to 2.
	for _, m := range []MALA{{StepSize: 0.5}, {StepSize: 0.125, Covariance: mat.NewSymDense(1, []float64{4})}} {
		w := newWalker(t, zoo.StdNormal(1), m)
		k := w.kernel.(*langevin)
		w.state.Set([]float64{1})
		k.noise[0] = 1.5
		logProb := mctest.Must(k.propose(w.state, m.StepSize))
		mctest.Close(t, "the candidate", k.candidate[0], 2, 1e-14)
		mctest.Close(t, "the probability", acceptance(logProb-w.state.LogProb()+k.logRatio(m.StepSize)), 0.687289, 1e-6)
	}
}

func TestMALATakesOneGradientAStep(t *testing.T) {
	w := newWalker(t, zoo.Banana(), MALA{StepSize: 0.05})
	w.step(1)
	for range 50 {
		w.step(1)
		if w.stats.Gradients != 1 || w.stats.StepSize != 0.05 {
			t.Fatalf("a step reports %+v", w.stats)
		}
	}
}

func TestUnadjustedHasTheKnownBias(t *testing.T) {
	skipIfShort(t)
	for _, step := range []float64{0.2, 1} {
		res := sample(t, zoo.StdNormal(1), UnadjustedLangevin{StepSize: step}, chain.Config{Seed: 10, Draws: 16000, Thin: 12})
		moments.Check(t, res, []float64{0}, []float64{1 / (1 - step/2)})
	}
	// A preconditioner that is the target's covariance makes any normal the standard one.
	cov := mat.NewSymDense(2, []float64{1e-4, 0.9, 0.9, 1e4})
	res := sample(t, zoo.Correlated(0.9, 0.01, 100), UnadjustedLangevin{StepSize: 1, Covariance: cov}, chain.Config{Seed: 11, Draws: 16000})
	moments.Check(t, res, []float64{0, 0}, []float64{2e-4, 2e4})
}

func TestUnadjustedDefaultHasTheStatedBias(t *testing.T) {
	skipIfShort(t)
	res := sample(t, zoo.Normal(1e-5), UnadjustedLangevin{}, chain.Config{Seed: 12, Draws: 16000, Thin: 40})
	moments.Check(t, res, []float64{0}, []float64{1.02 * 1.02 * 1e-10})
}

func TestAFallingStepRemovesTheBias(t *testing.T) {
	const draws = 60000
	res := sample(t, zoo.StdNormal(1), UnadjustedLangevin{StepSize: 1, Decay: 1.0 / 3}, chain.Config{Seed: 13, Draws: draws})
	weighted, total := 0.0, 0.0
	for k, x := range res.Param(0) {
		for i, stats := range res.Stats(k) {
			if i%1000 == 0 {
				mctest.Close(t, "the step", stats.StepSize, 1/math.Cbrt(float64(i+1)), 1e-12)
			}
			weighted += stats.StepSize * x[i] * x[i]
			total += stats.StepSize
		}
	}
	// A constant step of 1 would give 2. What is left is Σγ²/2Σγ, and over a time T
	// the diffusion's mean square has the variance 2/T.
	left := 1 / math.Cbrt(draws)
	mctest.Within(t, "the weighted variance", weighted/total, 1+left, math.Sqrt(2/total))
}
