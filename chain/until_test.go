package chain_test

import (
	"context"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func meets(res *chain.Result, draws int, ess, rHat float64) bool {
	for i := range res.Names() {
		x := res.Param(i)
		for k := range x {
			x[k] = x[k][:draws]
		}
		if min(diagnostics.ESSBulk(x), diagnostics.ESSTail(x)) < ess || diagnostics.RHat(x) > rHat {
			return false
		}
	}
	return true
}

func TestUntilStopsAtTheFirstCheckThatPasses(t *testing.T) {
	posterior := zoo.Normal(1, 3, 1) // the slow column is not the first
	for _, until := range []chain.Until{{ESS: 200, RHat: math.Inf(1)}, {ESS: 10, RHat: 1.02}} {
		cfg := chain.Config{Until: until, Workers: 1, Seed: mctest.Seed(1)}
		want := mctest.Must(chain.Run(t.Context(), posterior, walk, cfg))
		draws := 100
		for !meets(want, draws, until.ESS, until.RHat) {
			draws += draws / 4
		}
		if got := want.Config().Draws; got != draws || len(want.Stats(3)) != draws {
			t.Errorf("%+v stopped at %d draws, want %d", until, got, draws)
		}
		sameRun(t, mctest.Must(chain.Run(t.Context(), posterior, walk, chain.Config{Draws: draws, Seed: cfg.Seed})), want)

		cfg.Workers, cfg.Checkpoint = 3, t.TempDir()
		runFor(t, 1000+draws/2, posterior, walk, cfg)
		for range 2 {
			sameRun(t, mctest.Must(chain.Run(t.Context(), posterior, walk, cfg)), want)
		}
		must(t, want.Extend(t.Context(), 7))
		if len(want.Stats(0)) != draws+7 {
			t.Errorf("%d draws were extended by 7 to %d", draws, len(want.Stats(0)))
		}
	}
}

func TestUntilSaysWhenTheCapOnDrawsCameFirst(t *testing.T) {
	var log strings.Builder
	res, err := chain.Run(t.Context(), zoo.Normal(1, 100), walk, chain.Config{Draws: 333, Until: chain.Until{ESS: 500}, Keep: []string{"x[2]"}, Progress: &log})
	mctest.Error(t, err, chain.ErrNotReached, "cap on draws", "ESS of 500", "R-hat of 1.01", "at 333 draws", "x[2] has bulk ESS")
	if len(res.Stats(3)) != 333 || !strings.Contains(log.String(), "at 125 draws a chain, x[2]") {
		t.Errorf("%d draws, and the log\n%s", len(res.Stats(3)), &log)
	}
}

func TestUntilSaysWhenTheCapOnTimeCameFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slow := stepFunc(func(s *chain.State, r *rng.Rand) error {
			time.Sleep(time.Second)
			return drift(s, r)
		})
		cfg := chain.Config{Chains: 2, Workers: 2, Warmup: 10, Until: chain.Until{MaxTime: 149500 * time.Millisecond}}
		res, err := chain.Run(t.Context(), zoo.StdNormal(1), slow, cfg)
		mctest.Error(t, err, chain.ErrNotReached, "cap of 2m29.5s", "at 125 draws")
		if len(res.Stats(1)) != 140 {
			t.Errorf("%d draws, want 140", len(res.Stats(1)))
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		_, err = chain.Run(ctx, zoo.StdNormal(1), slow, cfg)
		mctest.Error(t, err, context.DeadlineExceeded, "stopped")
	})
}

func TestUntilPassesConstantsAndCoinsButNotStuckChains(t *testing.T) {
	coin := stepFunc(func(s *chain.State, r *rng.Rand) error {
		s.Set([]float64{float64(r.IntN(2))})
		return nil
	})
	cfg := chain.Config{Draws: 2000, Until: chain.Until{ESS: 100}, Seed: mctest.Seed(1)}
	mctest.Must(chain.Run(t.Context(), withConstant{zoo.StdNormal(1)}, coin, cfg))

	cfg.Draws = 200
	_, err := chain.Run(t.Context(), zoo.StdNormal(2), stayPut, cfg)
	mctest.Error(t, err, chain.ErrNotReached, "x[1] has")
	cfg.Init = [][]float64{{0.1, 0}}
	_, err = chain.Run(t.Context(), zoo.StdNormal(2), stayPut, cfg)
	mctest.Error(t, err, chain.ErrNotReached, "no chain has moved")
}

// withConstant has one coordinate, and a derived constant.
type withConstant struct{ target.LogDensity }

func (withConstant) Names() []string                  { return []string{"constant", "x"} }
func (withConstant) Natural(dst, x []float64)         { dst[0], dst[1] = 0.1, x[0] }
func (withConstant) Coordinates() []target.Coordinate { return []target.Coordinate{{Column: 1}} }

func TestDefaultUntilIsWhatTheVerdictAccepts(t *testing.T) {
	for chains, want := range map[int]float64{1: 400, 4: 400, 8: 800, 20: 2000} {
		cfg := chain.Config{Chains: chains, Until: chain.Until{MaxTime: time.Hour}, Seed: mctest.Seed(1)}
		res := mctest.Must(chain.Run(t.Context(), zoo.StdNormal(2), walk, cfg))
		if got := res.Config().Until.ESS; got != want || len(res.Findings()) > 0 {
			t.Errorf("%d chains aimed at an ESS of %g, want %g; the verdict is %s", chains, got, want, res.Summary().Verdict())
		}
	}
}
