package chain_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
)

// stepFunc is a method and its own kernel.
type stepFunc func(s *chain.State, r *rng.Rand) error

func (f stepFunc) NewKernel(target.LogDensity) (chain.Kernel, error) { return f, nil }
func (f stepFunc) Step(s *chain.State, r *rng.Rand) error            { return f(s, r) }

// countUp adds 1 to a position of one coordinate.
func countUp(s *chain.State, _ *rng.Rand) error {
	s.Set([]float64{s.X()[0] + 1})
	return nil
}

var fromZero = [][]float64{{0}}

func TestDrawsDependOnlyOnSeedAndChain(t *testing.T) {
	posterior := target.Bounded(zoo.Banana(), target.Bounds{1: target.Positive()})
	for _, method := range []chain.Method{hmc.NUTS{}, mh.Metropolis{Proposal: proposal.Gaussian(1)}} {
		run := func(cfg chain.Config) *chain.Result {
			cfg.Warmup, cfg.Draws = 100, 50
			return mctest.Must(chain.Run(t.Context(), posterior, method, cfg))
		}
		want := run(chain.Config{Workers: 1})
		for _, workers := range []int{2, 3, 16} {
			if got := run(chain.Config{Workers: workers}); !mat.Equal(got.Matrix(), want.Matrix()) || !reflect.DeepEqual(got.Stats(3), want.Stats(3)) {
				t.Errorf("%T: %d workers changed the draws", method, workers)
			}
		}
		if !mat.Equal(run(chain.Config{Chains: 1, FirstChain: 2}).Chain(0), want.Chain(2)) {
			t.Errorf("%T: chain 2 differs when run alone", method)
		}
		seen := map[float64]bool{}
		for seed := range uint64(3) {
			for _, draws := range run(chain.Config{Chains: 3, Seed: seed}).Param(0) {
				seen[draws[49]] = true
			}
		}
		if len(seen) != 9 {
			t.Errorf("%T: three seeds of three chains gave %d different draws", method, len(seen))
		}
	}
}

func TestWarmupAndThinningKeepTheRightSteps(t *testing.T) {
	for _, c := range []struct {
		cfg  chain.Config
		want []float64
	}{
		{chain.Config{}, []float64{1001, 1002, 1003}},
		{chain.Config{Warmup: chain.NoWarmup}, []float64{1, 2, 3}},
		{chain.Config{Warmup: 10, Thin: 4}, []float64{14, 18, 22}},
	} {
		c.cfg.Draws, c.cfg.Init = 3, fromZero
		res := mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), stepFunc(countUp), c.cfg))
		if got := res.Param(0); len(got) != 4 || !slices.Equal(got[3], c.want) {
			t.Errorf("%+v kept %v, want %v in 4 chains", c.cfg, got, c.want)
		}
		last := res.Stats(0)[2]
		if last.Accept != 1 || last.LogProb != zoo.StdNormal(1).LogProb(c.want[2:]) {
			t.Errorf("the last draw's statistics are %+v", last)
		}
		again := mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), stepFunc(countUp), res.Config()))
		if !mat.Equal(again.Matrix(), res.Matrix()) {
			t.Errorf("the resolved settings %+v give another run", res.Config())
		}
	}
}

func TestThinningLosesNoDivergenceOrGradient(t *testing.T) {
	run := func(draws, thin int) *chain.Result {
		cfg := chain.Config{Chains: 1, Warmup: chain.NoWarmup, Draws: draws, Thin: thin}
		return mctest.Must(chain.Run(t.Context(), zoo.Exponential(), hmc.NUTS{StepSize: 0.3}, cfg))
	}
	all, thinned := run(300, 1).Stats(0), run(100, 3)
	for i, got := range thinned.Stats(0) {
		var gradients int
		var divergedAt []float64
		for _, step := range all[3*i:][:3] {
			gradients += step.Gradients
			if step.Divergent {
				divergedAt = step.DivergedAt
			}
		}
		if got.Gradients != gradients || got.Divergent != (divergedAt != nil) || !slices.Equal(got.DivergedAt, divergedAt) {
			t.Fatalf("draw %d has %+v, from the steps %+v", i, got, all[3*i:][:3])
		}
	}
	if thinned.Divergences() == 0 || len(thinned.Draws().Divergences) != thinned.Divergences() {
		t.Errorf("%d divergences, %d places", thinned.Divergences(), len(thinned.Draws().Divergences))
	}
}

func TestBadArgumentsAreRefusedOnce(t *testing.T) {
	normal := zoo.StdNormal(2)
	for _, c := range []struct {
		target target.LogDensity
		method chain.Method
		cfg    chain.Config
		kind   error
		word   string
	}{
		{nil, hmc.NUTS{}, chain.Config{}, chain.ErrInvalid, "target is nil"},
		{normal, nil, chain.Config{}, chain.ErrInvalid, "method is nil"},
		{normal, (*hmc.NUTS)(nil), chain.Config{}, chain.ErrInvalid, "method is nil"},
		{target.Func(2, normal.LogProb), hmc.NUTS{}, chain.Config{}, target.ErrNoGradient, "no gradient"},
		{normal, mh.Metropolis{Proposal: proposal.Gaussian(-1)}, chain.Config{}, chain.ErrInvalid, "-1"},
		{normal, hmc.NUTS{}, chain.Config{Chains: -1}, chain.ErrInvalid, "Chains is -1"},
		{normal, hmc.NUTS{}, chain.Config{Warmup: -1}, chain.ErrInvalid, "Warmup is -1"},
		{normal, hmc.NUTS{}, chain.Config{Draws: -1}, chain.ErrInvalid, "Draws is -1"},
		{normal, hmc.NUTS{}, chain.Config{Thin: -1}, chain.ErrInvalid, "Thin is -1"},
		{normal, hmc.NUTS{}, chain.Config{Workers: -1}, chain.ErrInvalid, "Workers is -1"},
		{normal, hmc.NUTS{}, chain.Config{FirstChain: -1}, chain.ErrInvalid, "FirstChain is -1"},
		{normal, hmc.NUTS{}, chain.Config{FirstChain: math.MaxInt}, chain.ErrInvalid, "FirstChain"},
		{normal, hmc.NUTS{}, chain.Config{Init: [][]float64{{1}}}, chain.ErrInvalid, "has length 1"},
		{normal, hmc.NUTS{}, chain.Config{Init: [][]float64{{1, 1}, {1, 1}}}, chain.ErrInvalid, "2 starts for 4 chains"},
		{normal, hmc.NUTS{}, chain.Config{Init: [][]float64{{1, math.NaN()}}}, chain.ErrInvalid, "Init[0][1] is NaN"},
		{normal, hmc.NUTS{}, chain.Config{Draws: math.MaxInt}, chain.ErrMemory, "lower Config.Draws"},
		{normal, hmc.NUTS{}, chain.Config{Chains: math.MaxInt / 2}, chain.ErrMemory, "GB"},
		{target.Func(math.MaxInt, normal.LogProb), hmc.NUTS{}, chain.Config{Chains: 1000}, chain.ErrMemory, "GB"},
	} {
		res, err := chain.Run(t.Context(), c.target, c.method, c.cfg)
		mctest.Error(t, err, c.kind, c.word)
		if res != nil || err != nil && strings.Count(err.Error(), c.word) > 2 {
			t.Errorf("%s: got the result %v and the error %v", c.word, res, err)
		}
	}
}

func TestCancellationReturnsExactlyTheDrawsSoFar(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	reason := errors.New("out of patience")
	method := stepFunc(func(s *chain.State, r *rng.Rand) error {
		if s.X()[0] == 36 {
			cancel(reason)
		}
		return countUp(s, r)
	})
	res, err := chain.Run(ctx, zoo.StdNormal(1), method, chain.Config{Workers: 1, Warmup: chain.NoWarmup, Init: fromZero})
	mctest.Error(t, err, context.Canceled, "stopped")
	mctest.Error(t, err, reason)
	if got := res.Param(0); len(got[0]) != 37 || got[0][36] != 37 || len(got[1]) != 0 {
		t.Errorf("kept %v", got)
	}
	if summary := res.Summary().String(); !strings.Contains(summary, "stopped early") {
		t.Errorf("the summary hides the early stop:\n%s", summary)
	}

	res, err = chain.Run(ctx, zoo.StdNormal(1), method, chain.Config{})
	mctest.Error(t, err, context.Canceled)
	if !res.Matrix().IsEmpty() || !strings.Contains(res.Summary().String(), "no draws") {
		t.Errorf("a run that never began gives\n%v", res.Summary())
	}
}

func TestPanicBecomesAnErrorWithTheDrawsSoFar(t *testing.T) {
	var calls atomic.Int64
	fragile := target.GradFunc(1, func(grad, x []float64) float64 {
		if calls.Add(1) > 2000 {
			return x[1]
		}
		grad[0] = -x[0]
		return -x[0] * x[0] / 2
	})
	res, err := chain.Run(t.Context(), fragile, hmc.NUTS{}, chain.Config{Warmup: 20, Draws: 10_000})
	mctest.Error(t, err, chain.ErrPanic, "index out of range", "run_test.go")
	if rows, _ := res.Matrix().Dims(); rows < 100 || strings.Count(err.Error(), "index out of range") != 1 {
		t.Errorf("%d draws, and the error %v", rows, err)
	}

	_, err = chain.Run(t.Context(), struct{ target.LogDensity }{}, hmc.NUTS{}, chain.Config{})
	mctest.Error(t, err, chain.ErrPanic, "nil pointer")
}

func TestKernelsErrorEndsTheRun(t *testing.T) {
	broken := errors.New("broken")
	res, err := chain.Run(t.Context(), zoo.StdNormal(1), stepFunc(func(s *chain.State, r *rng.Rand) error {
		if s.X()[0] == 15 {
			return broken
		}
		return countUp(s, r)
	}), chain.Config{Chains: 1, FirstChain: 7, Warmup: 10, Init: fromZero})
	mctest.Error(t, err, broken, "chain 7, after 5 draws")
	if len(res.Param(0)[0]) != 5 {
		t.Errorf("kept %v", res.Param(0))
	}
}

func TestResultAccessors(t *testing.T) {
	posterior := target.Bounded(target.WithNames(zoo.Normal(1, 2), "b[1]", "sigma"), target.Bounds{1: target.Positive()})
	res := mctest.Must(chain.Run(t.Context(), posterior, hmc.NUTS{}, chain.Config{Chains: 2, Draws: 30}))
	sigma := mctest.Must(res.ParamByName("sigma"))
	if !slices.Equal(slices.Concat(sigma...), mat.Col(nil, 1, res.Matrix())) || slices.Min(sigma[0]) <= 0 {
		t.Errorf("sigma is %v by name", sigma)
	}
	sigma[0][0] = -1
	if res.Param(1)[0][0] == -1 {
		t.Error("Param shares memory with the result")
	}
	_, err := res.ParamByName("b")
	mctest.Error(t, err, chain.ErrInvalid, `"b"`, "b[1]")
	if res.Param(2) != nil || res.Param(-1) != nil || res.Chain(2) != nil || res.Stats(-1) != nil || res.Kernel(2) != nil {
		t.Error("an index out of range gave a value")
	}
}
