package gradientfree_test

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/gradientfree"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func all() []gradientfree.Problem {
	return slices.Concat(gradientfree.Standard(), gradientfree.Awkward())
}

func TestLongRunsMatchTheMoments(t *testing.T) {
	mctest.Long(t)
	for _, p := range all() {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			cfg := chain.Config{Seed: mctest.Seed(1), Draws: 20_000, Thin: 8}
			if len(p.Mean) > 10 {
				cfg.Thin, cfg.Keep = 3, []string{"x[1]", "x[2]", "x[3]"}
			}
			if p.Name == "sidepeaks" { // whose search fails about once in 100
				cfg.Init = [][]float64{mctest.Must(p.Bounds.Unconstrain(p.Mean))}
			}
			res := mctest.Must(chain.Run(t.Context(), p.Target(nil), mh.Auto{}, cfg))
			for i, name := range res.Names() {
				if p.SD[i] == 0 {
					continue
				}
				moments.Mean(t, name, res.Param(i), p.Mean[i], moments.Bias*p.SD[i])
				mctest.Within(t, "the sd of "+name, res.Summary().Rows[i].SD, p.SD[i], diagnostics.MCSESD(res.Param(i)))
			}
		})
	}
}

// A fit that misses a tail gives a short run that mixes well, and is wrong.
func TestShortRunsAreCleanAndRight(t *testing.T) {
	mctest.Long(t, "ERGODIC_AUTO_SEEDS")
	seeds, err := strconv.Atoi(os.Getenv("ERGODIC_AUTO_SEEDS"))
	if err != nil {
		seeds = 4
	}
	for _, p := range all() {
		t.Run(p.Name, func(t *testing.T) {
			if testing.Short() && len(p.Mean) > 3 {
				t.Skip("a long run")
			}
			t.Parallel()
			flagged := 0
			for seed := range uint64(seeds) {
				res, err := chain.Run(t.Context(), p.Target(nil), mh.Auto{}, chain.Config{Seed: mctest.Seed(seed), Until: chain.Until{ESS: 1000}})
				if err != nil || !res.Summary().OK() {
					flagged++
					continue
				}
				for i, row := range res.Summary().Rows {
					mctest.Within(t, fmt.Sprint(row.Name, " on seed ", seed), row.Mean, p.Mean[i], row.MCSEMean)
				}
			}
			t.Logf("%d of %d runs are flagged", flagged, seeds)
			if flagged > 1+seeds/10 {
				t.Fail()
			}
		})
	}
}

func TestARidgeThatIsTooLongIsFlagged(t *testing.T) {
	ridge := target.Func(2, func(x []float64) float64 {
		along, across := x[0]/30, (x[1]-x[0]*x[0])/0.05
		return -(along*along + across*across) / 2
	})
	res := mctest.Must(chain.Run(t.Context(), ridge, mh.Auto{}, chain.Config{Seed: mctest.Seed(1)}))
	if !slices.ContainsFunc(res.Findings(), func(f diagnostics.Finding) bool { return f.Kind == "uncovered" }) {
		t.Error(res.Summary())
	}
}

func TestWorkersChangeNoDraw(t *testing.T) {
	p := gradientfree.Standard()[0]
	slow := p.Target(func() {
		time.Sleep(20 * time.Microsecond) // so that a batch is shared out
	})
	draws := func(workers int) []float64 {
		return mctest.Must(chain.Run(t.Context(), slow, mh.Auto{}, chain.Config{Chains: 1, Draws: 200, Workers: workers, Seed: mctest.Seed(1)})).Param(1)[0]
	}
	if !slices.Equal(draws(1), draws(16)) {
		t.Error("16 workers give other draws than one")
	}
}

func TestItServesInEveryComposition(t *testing.T) {
	mctest.Long(t)
	funnel := zoo.Funnel(3, 1)
	d, reference := target.Func(3, funnel.LogProb), target.Normal([]float64{0, 0, 0}, 3)
	for name, m := range map[string]chain.Method{
		"Gibbs":     gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}, Method: mh.Auto{}}, {Coords: []int{1, 2}, Method: mh.Auto{}}}},
		"cycle":     chain.Cycle(mh.Auto{}, gibbs.Slice{}),
		"tempering": tempering.Parallel{Method: mh.Auto{}, Reference: reference, Rungs: 3},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			res := mctest.Must(chain.Run(t.Context(), d, m, chain.Config{Seed: mctest.Seed(1), Draws: 20_000, Thin: 10}))
			moments.Mean(t, "the log variance", res.Param(0), 0, moments.Bias)
		})
	}
	logZ, stdErr := mctest.Must(smc.Run(t.Context(), d, mh.Auto{}, smc.Config{Reference: reference, Seed: mctest.Seed(1)})).LogZ()
	mctest.Within(t, "SMC's log evidence", logZ, funnel.LogZ, stdErr)
}

func TestWarmStartFollowsNewData(t *testing.T) {
	first := mctest.Must(chain.Run(t.Context(), target.Normal([]float64{0, 0}, 1), mh.Auto{}, chain.Config{Seed: mctest.Seed(1)}))
	for _, mean := range []float64{0.5, 300} {
		cfg := chain.Config{Seed: mctest.Seed(2), WarmStart: mctest.Must(first.WarmStart())}
		res := mctest.Must(chain.Run(t.Context(), target.Normal([]float64{mean, -mean}, 0.5), mh.Auto{}, cfg))
		moments.Mean(t, "the new mean", res.Param(0), mean, 0.1)
	}
}

// BenchmarkWorkers gives the speed of 64 workers over that of 4, on a density that sleeps for 1 ms.
func BenchmarkWorkers(b *testing.B) {
	for _, p := range gradientfree.Standard() {
		b.Run(p.Name, func(b *testing.B) {
			took := map[int]time.Duration{}
			for b.Loop() {
				for _, workers := range []int{4, 64} {
					start := time.Now()
					mctest.Must(chain.Run(b.Context(), p.Target(func() { time.Sleep(time.Millisecond) }), mh.Auto{}, chain.Config{Workers: workers, Until: chain.Until{ESS: 1000}}))
					took[workers] += time.Since(start)
				}
			}
			b.ReportMetric(float64(took[4])/float64(took[64]), "speedup")
		})
	}
}
