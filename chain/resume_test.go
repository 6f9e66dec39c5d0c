package chain_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

var walk = mh.Metropolis{Proposal: proposal.Gaussian(1)}

// tilted suits every method: it is log-concave, and has a gradient and a Gaussian prior.
func tilted() target.LogDensity {
	return target.NewPosterior(target.Normal([]float64{0, 0, 0}, 3), zoo.Correlated(0.8, 1, 2, 0.5))
}

func everyMethod() map[string]chain.Method {
	blocks := []gibbs.Block{{Coords: []int{0, 1}, Method: hmc.NUTS{}}, {Coords: []int{2}, Method: mh.Metropolis{}}}
	conditional := gibbs.Block{Coords: []int{2}, Draw: func(dst, x []float64, r *rng.Rand) { dst[0] = x[0]/4 + r.NormFloat64() }}
	return map[string]chain.Method{
		"NUTS":               hmc.NUTS{},
		"NUTS-slice":         hmc.NUTS{Slice: true, Metric: hmc.Diagonal},
		"NUTS-dense":         hmc.NUTS{Metric: hmc.Dense},
		"HMC":                hmc.HMC{},
		"Metropolis":         mh.Metropolis{},
		"Auto":               mh.Auto{},
		"Gibbs-Auto":         gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0, 1}, Method: mh.Auto{}}, conditional}},
		"walk":               walk,
		"walk-tuned":         mh.Metropolis{Proposal: proposal.StudentT(3, 1), TuneScale: true},
		"independence":       mh.Metropolis{Proposal: proposal.Independent(target.Normal([]float64{0, 0, 0}, 2))},
		"Adaptive":           mh.Adaptive{},
		"DRAM":               mh.DRAM{},
		"DelayedRejection":   mh.DelayedRejection{},
		"SingleComponent":    mh.SingleComponent{},
		"PCN":                mh.PCN{},
		"MALA":               mh.MALA{},
		"UnadjustedLangevin": mh.UnadjustedLangevin{},
		"Gibbs":              gibbs.Sampler{},
		"Gibbs-blocks":       gibbs.Sampler{Blocks: blocks},
		"Gibbs-random-scan":  gibbs.Sampler{Blocks: []gibbs.Block{blocks[0], conditional}, RandomScan: true},
		"Slice":              gibbs.Slice{},
		"Discrete":           gibbs.Discrete{Min: -3, Max: 3},
		"Inversion":          gibbs.Sampler{Blocks: []gibbs.Block{blocks[0], {Coords: []int{2}, Method: gibbs.Inversion{}}}},
		"AdaptiveRejection":  gibbs.AdaptiveRejection{},
		"Cycle":              chain.Cycle(hmc.NUTS{}, mh.Metropolis{}),
		"Mixture":            chain.Mixture([]float64{1, 3}, hmc.NUTS{}, mh.DRAM{}),
		"tempering":          tempering.Parallel{Method: hmc.NUTS{}, Rungs: 3},
	}
}

func TestEveryMethodResumesWithTheSameBits(t *testing.T) {
	for name, method := range everyMethod() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cfg := chain.Config{Chains: 1, Warmup: 200, Draws: 100, Seed: mctest.Seed(1), Init: [][]float64{{1, 0, 1}}}
			want := mctest.Must(chain.Run(t.Context(), tilted(), method, cfg))
			cfg.Checkpoint = t.TempDir()
			done := 0
			for _, stop := range []int{1, 90, 200, 250} {
				res := runFor(t, stop-done, tilted(), method, cfg)
				done = stop
				if len(res.Stats(0)) != max(0, stop-200) {
					t.Fatalf("after step %d there are %d draws", stop, len(res.Stats(0)))
				}
			}
			sameRun(t, mctest.Must(chain.Run(t.Context(), tilted(), method, cfg)), want)
		})
	}
}

// The funnel diverges, so a stop between thinned draws has something to lose.
func TestRandomStopsChangeNothing(t *testing.T) {
	r, divergences := rng.New(mctest.Seed(2)), 0
	posterior := target.Bounded(zoo.Funnel(3, 3), target.Bounds{1: target.Positive()})
	method := chain.Cycle(hmc.NUTS{StepSize: 1.2}, mh.Metropolis{})
	for trial := range 6 {
		cfg := chain.Config{
			Chains: 1 + r.IntN(2), Workers: 1 + r.IntN(2), FirstChain: r.IntN(3), Seed: r.Uint64(),
			Warmup: 1 + r.IntN(20), Draws: 50, Thin: 1 + trial%4, MomentsOnly: trial == 5,
			Keep: [][]string{nil, {"x[3]", "x[2]"}}[trial%2],
		}
		unbroken, broken := t.TempDir(), t.TempDir()
		cfg.Sink = stancsv.Sink(unbroken)
		want := mctest.Must(chain.Run(t.Context(), posterior, method, cfg))
		cfg = inFolder(cfg, broken)
		for range 5 {
			cfg.CheckpointEvery = 10 * r.IntN(3)
			runFor(t, 1+r.IntN(9*cfg.Thin), posterior, method, cfg)
		}
		sameRun(t, mctest.Must(chain.Run(t.Context(), posterior, method, cfg)), want)
		sameFiles(t, contents(broken, "*.csv"), contents(unbroken, "*.csv"))
		divergences += want.Divergences()
	}
	if divergences == 0 {
		t.Error("no run diverged, so the test shows too little")
	}
}

func TestStopInTheSearchForAStartChangesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cfg := chain.Config{Chains: 1, Warmup: 10, Draws: 10, Checkpoint: t.TempDir()}
	res, err := chain.Run(ctx, target.Func(1, func(x []float64) float64 {
		cancel()
		return zoo.StdNormal(1).LogProb(x)
	}), walk, cfg)
	mctest.Error(t, err, context.Canceled)
	must(t, res.Extend(t.Context(), 0))
	cfg.Checkpoint = ""
	sameRun(t, res, mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), walk, cfg)))
}

func TestExtendedRunIsOneLongRun(t *testing.T) {
	run := func(cfg chain.Config, draws int) *chain.Result {
		cfg.Chains, cfg.Warmup, cfg.Draws, cfg.Thin = 2, 50, draws, 2
		return mctest.Must(chain.Run(t.Context(), tilted(), hmc.NUTS{}, cfg))
	}
	long, streamed, saved, rerun := t.TempDir(), t.TempDir(), t.TempDir(), t.TempDir()
	want := run(chain.Config{Sink: stancsv.Sink(long)}, 120)
	for _, cfg := range []chain.Config{{}, {Sink: stancsv.Sink(streamed)}, inFolder(chain.Config{}, saved)} {
		res := run(cfg, 9)
		must(t, errors.Join(res.Extend(t.Context(), 100), res.Extend(t.Context(), 0), res.Extend(t.Context(), 11)))
		sameRun(t, res, want)
	}
	stale := run(inFolder(chain.Config{}, rerun), 9)
	sameRun(t, run(inFolder(chain.Config{}, rerun), 120), want)
	mctest.Error(t, stale.Extend(t.Context(), 1), chain.ErrMismatch, "has changed since")
	for _, dir := range []string{streamed, saved, rerun} {
		sameFiles(t, contents(dir, "*.csv"), contents(long, "*.csv"))
	}

	mctest.Error(t, want.Extend(t.Context(), -1), chain.ErrInvalid, "-1")
	mctest.Error(t, want.Extend(t.Context(), math.MaxInt), chain.ErrInvalid, "Extend")
	mctest.Error(t, want.Extend(t.Context(), math.MaxInt/2), chain.ErrMemory, "GB")
	mctest.Error(t, (*chain.Result)(nil).Extend(t.Context(), 1), chain.ErrInvalid, "no run")
	sameRun(t, want, run(chain.Config{}, 120))
}

func TestFinishedRunIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	cfg := inFolder(chain.Config{Chains: 2, Draws: 5000}, dir) // the journal has several blocks
	want := mctest.Must(chain.Run(t.Context(), tilted(), walk, cfg))
	before, past := contents(dir, "*"), time.Now().Add(-time.Hour).Truncate(time.Minute)
	for name := range before {
		must(t, os.Chtimes(filepath.Join(dir, name), past, past))
	}
	cfg.OnDraw = func(chain.Draw) error { return errors.New("a draw was made again") }
	sameRun(t, mctest.Must(chain.Run(t.Context(), tilted(), walk, cfg)), want)
	sameFiles(t, contents(dir, "*"), before)
	for name := range before {
		if !mctest.Must(os.Stat(filepath.Join(dir, name))).ModTime().Equal(past) {
			t.Errorf("%s was written", name)
		}
	}
}

func TestCheckpointDoesNotGrowWithTheRun(t *testing.T) {
	size := func(draws int) int {
		cfg := inFolder(chain.Config{Chains: 1, Draws: draws}, t.TempDir())
		mctest.Must(chain.Run(t.Context(), tilted(), walk, cfg))
		return len(contents(cfg.Checkpoint, "*")["chain-0.checkpoint"])
	}
	if short, long := size(10), size(3000); short == 0 || long != short {
		t.Errorf("the checkpoint has %d bytes after 10 draws, and %d after 3000", short, long)
	}
}

func TestFailedStepIsNotCheckpointed(t *testing.T) {
	for name, fail := range map[string]func() error{
		"error":         func() error { return errors.New("broken") },
		"context error": func() error { return context.Canceled },
		"panic":         func() error { panic("broken") },
	} {
		t.Run(name, func(t *testing.T) {
			cfg := chain.Config{Chains: 1, Warmup: 5, Draws: 50, CheckpointEvery: 10}
			whole, failed := inFolder(cfg, t.TempDir()), inFolder(cfg, t.TempDir())
			steps := 0
			res, err := chain.Run(t.Context(), tilted(), stepFunc(func(s *chain.State, r *rng.Rand) error {
				err := drift(s, r)
				steps++
				if steps == 33 {
					return fail()
				}
				return err
			}), failed)
			if err == nil {
				t.Fatal("the failure was lost")
			}
			mctest.Error(t, res.Extend(t.Context(), 1), chain.ErrInvalid, "has failed")
			sameRun(t, mctest.Must(chain.Run(t.Context(), tilted(), drift, failed)), mctest.Must(chain.Run(t.Context(), tilted(), drift, whole)))
			sameFiles(t, contents(failed.Checkpoint, "*"), contents(whole.Checkpoint, "*"))
		})
	}
}

func TestDefaultIsACheckpointAMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir, last, changes := t.TempDir(), "", 0
		mctest.Must(chain.Run(t.Context(), tilted(), stepFunc(func(s *chain.State, r *rng.Rand) error {
			if now := contents(dir, "*.checkpoint")["chain-0.checkpoint"]; now != last {
				last, changes = now, changes+1
			}
			time.Sleep(7 * time.Second)
			return drift(s, r)
		}), chain.Config{Chains: 1, Warmup: 50, Draws: 1, Checkpoint: dir}))
		if changes != 6 {
			t.Errorf("%d checkpoints in a warm-up of 350 s, want one a minute and one at its end", changes)
		}
	})
}
