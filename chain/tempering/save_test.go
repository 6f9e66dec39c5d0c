package tempering_test

import (
	"cmp"
	"errors"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/internal/checkpoint"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/resume"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func TestResumesAtEveryStep(t *testing.T) {
	posterior, _ := observed(normal(2, 1), 0.3)
	resume.Check(t, zoo.TwoModes(2), tempering.Parallel{Reference: normal(2, 10)}, []float64{1, 1})
	resume.Check(t, posterior, tempering.Parallel{Method: mh.Metropolis{}}, []float64{1, 1})
	resume.Check(t, posterior, tempering.Parallel{Method: mh.PCN{}, Rungs: 3}, []float64{1, 1})
}

func TestCheckpointKeepsTheReport(t *testing.T) {
	m, cfg := tempering.Parallel{Reference: normal(2, 2)}, chain.Config{Chains: 1, Warmup: 200, Draws: 150}
	want := run(t, zoo.Banana(), m, cfg)
	cfg.Checkpoint, cfg.Draws = t.TempDir(), 67
	run(t, zoo.Banana(), m, cfg)
	cfg.Draws = 150
	if got := run(t, zoo.Banana(), m, cfg); !reflect.DeepEqual(report(got), report(want)) || !reflect.DeepEqual(got.Param(0), want.Param(0)) {
		t.Errorf("the resumed run reports %+v, and the unbroken one %+v", report(got), report(want))
	}
}

func TestAnotherProblemIsNotResumed(t *testing.T) {
	type problem struct {
		density target.LogDensity
		method  tempering.Parallel
	}
	withPrior := func(prior target.LogDensity) problem {
		posterior, _ := observed(prior, 0.5)
		return problem{density: posterior}
	}
	drawn := func(sd float64) target.LogDensity {
		return target.NormalFromSampler([]float64{0}, func(dst []float64, r *rng.Rand) { dst[0] = sd * r.NormFloat64() })
	}
	from := func(reference target.Distribution) problem {
		return problem{normal(reference.Dim(), 1), tempering.Parallel{Reference: reference, Rungs: 2}}
	}
	for name, pair := range map[string][2]problem{
		"a narrower reference": {from(normal(5, 100)), from(normal(5, 2))},
		"a shifted box":        {from(uniform(-500, 500)), from(uniform(-400, 600))},
		"a shifted prior":      {withPrior(uniform(-500, 500)), withPrior(uniform(-499, 501))},
		"a prior's draws":      {withPrior(drawn(1)), withPrior(drawn(2))},
		"no longer the prior":  {withPrior(normal(1, 1)), {withPrior(normal(1, 1)).density, tempering.Parallel{Reference: normal(1, 2)}}},
		"no jumps":             {withPrior(normal(1, 1)), {withPrior(normal(1, 1)).density, tempering.Parallel{NoJumps: true}}},
	} {
		t.Run(name, func(t *testing.T) {
			cfg := chain.Config{Chains: 1, Warmup: 50, Draws: 10, Checkpoint: t.TempDir()}
			mctest.Must(chain.Run(t.Context(), pair[0].density, pair[0].method, cfg))
			for _, cfg.Draws = range []int{10, 20} {
				_, err := chain.Run(t.Context(), pair[1].density, pair[1].method, cfg)
				mctest.Error(t, err, chain.ErrMismatch)
			}
			mctest.Must(chain.Run(t.Context(), pair[0].density, pair[0].method, cfg))
		})
	}
}

func walkFrom(sd float64) tempering.Parallel {
	return tempering.Parallel{Reference: normal(2, sd), Method: mh.Metropolis{}}
}

// The files in testdata are of this run after 100 draws: a checkpoint whose ladder's
// record has version 1, and a record of version 2.
func TestStoredLaddersResumeOnTheirReferenceAlone(t *testing.T) {
	cfg := chain.Config{Chains: 1, Warmup: 200, Draws: 2000, MomentsOnly: true, Checkpoint: t.TempDir()}
	if err := os.CopyFS(cfg.Checkpoint, os.DirFS("testdata/v1")); err != nil {
		t.Fatal(err)
	}
	_, err := chain.Run(t.Context(), normal(2, 1), walkFrom(2), cfg)
	mctest.Error(t, err, chain.ErrMismatch, "Reference")
	checkLogZ(t, mctest.Must(chain.Run(t.Context(), normal(2, 1), walkFrom(10), cfg)), 0, 0.5)

	record := mctest.Must(os.ReadFile("testdata/v2/ladder"))
	for sd, want := range map[float64]error{10: nil, 2: chain.ErrMismatch} {
		k := mctest.Must(walkFrom(sd).NewKernel(normal(2, 1)))
		err := cmp.Or(k.(codec.Saver).UnmarshalBinary(record), k.(checkpoint.StateHolder).CheckStates())
		if !errors.Is(err, want) {
			t.Errorf("with a reference of sd %g the error is %v, want %v", sd, err, want)
		}
	}
}

func TestWarmStartOnNewData(t *testing.T) {
	before, _ := observed(normal(2, 1), 0.2)
	after, logZ := observed(normal(2, 1), 0.6)
	start := mctest.Must(run(t, before, tempering.Parallel{}, chain.Config{Chains: 1, Draws: 5000}).WarmStart())
	for _, warmup := range []int{0, chain.NoWarmup} {
		checkLogZ(t, run(t, after, tempering.Parallel{}, chain.Config{Chains: 1, Draws: 5000, Warmup: warmup, WarmStart: start}), logZ, 0.1)
	}
}

func TestDamagedStateIsRefusedOrRuns(t *testing.T) {
	m, density, r := tempering.Parallel{Reference: normal(1, 5), Method: mh.PCN{}}, zoo.TwoModes(1), rng.New(mctest.Seed(1))
	saved := mctest.Must(run(t, density, m, chain.Config{Chains: 1, Warmup: 200, Draws: 50}).Kernel(0).(codec.Saver).MarshalBinary())
	fresh := func(m tempering.Parallel) codec.Saver { return mctest.Must(m.NewKernel(density)).(codec.Saver) }
	for range 500 {
		damaged, k := slices.Clone(saved), fresh(m)
		mctest.Error(t, fresh(m).UnmarshalBinary(damaged[:r.IntN(len(damaged))]), chain.ErrCorrupt)
		damaged[r.IntN(len(damaged))] ^= 1 << r.IntN(8)
		if k.UnmarshalBinary(damaged) == nil {
			state := chain.NewState(density)
			if err := k.(chain.Kernel).Step(state, r); err == nil && math.IsNaN(state.X()[0]) {
				t.Error("a step from a damaged state gave NaN")
			}
		}
	}
	m.Rungs = 3
	mctest.Error(t, fresh(m).UnmarshalBinary(saved), chain.ErrMismatch, "Rungs")
}

func TestStepAllocatesNothing(t *testing.T) {
	density, r := zoo.Banana(), rng.New(1)
	for _, inner := range []chain.Method{nil, mh.Metropolis{}} {
		k := run(t, density, tempering.Parallel{Reference: normal(2, 2), Method: inner}, chain.Config{Chains: 1, Warmup: 400}).Kernel(0)
		state, stats := chain.NewState(density), new(chain.Stats)
		if n := testing.AllocsPerRun(300, func() { _ = chain.Step(stats, k, state, r) }); n != 0 {
			t.Errorf("a step with %T allocates %g times", inner, n)
		}
	}
}
