package target_test

import (
	"errors"
	"sync"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
)

// failingOnCall fails the nth call at each point, and no other. Its output is the sum of x.
func failingOnCall(n int) simulation {
	var mutex sync.Mutex
	calls := map[[2]float64]int{}
	return func(outputs, x []float64) (float64, error) {
		mutex.Lock()
		defer mutex.Unlock()
		calls[[2]float64(x)]++
		if calls[[2]float64(x)] == n {
			return 0, errSolver
		}
		outputs[0] = x[0] + x[1]
		return unitBowl(x), nil
	}
}

func TestChanceFailureLeavesKeptOutputs(t *testing.T) {
	density, x := target.Simulator(2, failingOnCall(2), "sum"), []float64{1, 2}
	density.LogProb(x)
	density.LogProb(x)
	values := make([]float64, 3)
	target.Natural(values, density, x)
	if values[2] != 3 {
		t.Errorf("the output is %g, want 3", values[2])
	}
}

func TestChanceFailureLeavesACheckpointUsable(t *testing.T) {
	// The fingerprint's points are new to the simulator, but for the chain's own position.
	flaky := func(x0 float64) simulation {
		once := failingOnCall(1)
		return func(outputs, x []float64) (float64, error) {
			if x[0] == x0 {
				return unitBowl(x), nil
			}
			return once(outputs, x)
		}
	}
	sound := func() simulation { return failingOnCall(0) }
	for name, runs := range map[string][2]simulation{"saving": {flaky(0.5), sound()}, "resuming": {sound(), failingOnCall(1)}} {
		cfg := chain.Config{Chains: 1, Warmup: chain.NoWarmup, Draws: 10, Init: [][]float64{{0.5, 0.25}}, Checkpoint: t.TempDir()}
		for _, run := range runs {
			if _, err := chain.Run(t.Context(), posteriorOf(run, "sum"), mh.Metropolis{}, cfg); err != nil {
				t.Errorf("with failures while %s: %v", name, err)
			}
			cfg.Draws += 10
		}
		if _, err := chain.Run(t.Context(), posteriorOf(failingAbove(-100, errSolver), "sum"), mh.Metropolis{}, cfg); !errors.Is(err, chain.ErrMismatch) {
			t.Errorf("a simulator that now always fails gave %v", err)
		}
	}
}

func TestChanceFailureDoesNotEndSMC(t *testing.T) {
	// If the second block stays, the first one's point is evaluated again.
	method := gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}, Method: mh.Metropolis{}}, {Coords: []int{1}, Method: mh.Metropolis{}}}}
	res, err := smc.Run(t.Context(), posteriorOf(failingOnCall(2), "sum"), method, smc.Config{Seed: mctest.Seed(1), Particles: 50, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	draws := res.Matrix()
	for i := range res.Len() {
		if v := draws.RawRowView(i); v[2] != v[0]+v[1] {
			t.Fatalf("draw %d is %v", i, v)
		}
	}
}
