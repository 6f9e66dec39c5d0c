package tempering

import (
	"errors"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// restartAt draws each lower rung by rejection from the reference, at power times
// its β. bound is the largest log ratio.
func restartAt(power, bound float64) func(chain.Kernel, *rng.Rand) {
	return func(ladder chain.Kernel, r *rng.Rand) {
		k := ladder.(*kernel)
		for _, rung := range k.rungs[:len(k.rungs)-1] {
			point := k.path.Draw(k.fresh, r)
			for r.ExpFloat64() < power*rung.Beta()*(bound-point.Ratio) {
				point = k.path.Draw(k.fresh, r)
			}
			rung.Place(k.fresh, point)
		}
	}
}

func TestInvariance(t *testing.T) {
	t.Parallel()
	density, reference := zoo.TwoModes(1), target.Normal([]float64{0}, 6)
	bound := math.Inf(-1)
	for x := []float64{-10}; x[0] < 10; x[0] += 1e-4 {
		bound = max(bound, density.LogProb(x)-reference.LogProb(x)+1e-6)
	}
	cfg := chaintest.Config{Seed: mctest.Seed(1), Trials: 50_000, Restart: restartAt(1, bound)}
	if testing.Short() {
		cfg.Trials = 5000
	}
	walk := Parallel{Reference: reference, Rungs: 4, NoJumps: true, Method: mh.Metropolis{Proposal: proposal.Gaussian(1)}}
	for name, m := range map[string]Parallel{"default": {Reference: reference}, "walk": walk} {
		if err := chaintest.Invariance(t.Context(), density, density.Exact, m, cfg); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	cfg.Restart, cfg.Trials = restartAt(0.1, bound), 100_000 // it ends once it has failed
	if err := chaintest.Invariance(t.Context(), density, density.Exact, walk, cfg); !errors.Is(err, chaintest.ErrBiased) {
		t.Errorf("with the rungs too hot the test gives %v; it must fail", err)
	}
}

func TestErrorWidensWhenChainsDisagree(t *testing.T) {
	stdErrs := []float64{0.1, 0.1, 0.1, 0.1}
	mctest.Close(t, "in agreement", pooledError([]float64{0.1, -0.1, 0.1, -0.1}, stdErrs), 0.05, 1e-12)
	mctest.Close(t, "with a mode missed", pooledError([]float64{0, 0, 0, -1.2}, stdErrs), 0.3, 1e-12)
	mctest.Close(t, "alone", pooledError([]float64{0}, stdErrs[:1]), 0.1, 1e-12)
}
