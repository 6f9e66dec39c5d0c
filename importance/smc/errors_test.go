package smc_test

import (
	"context"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat/distuv"
)

// shift is a wrong kernel that moves every state by its value.
type shift float64

func (k shift) NewKernel(target.LogDensity) (chain.Kernel, error) { return k, nil }

func (k shift) Step(s *chain.State, _ *rng.Rand) error {
	s.Set([]float64{s.X()[0] + float64(k)})
	return nil
}

type outermost struct{ shift }

func (k outermost) NewKernel(target.LogDensity) (chain.Kernel, error) { return k, nil }
func (outermost) Outermost()                                          {}

func TestRefusals(t *testing.T) {
	line, small := zoo.StdNormal(1), smc.Config{Reference: normal(1, 3), Particles: 50}
	box := smc.Config{Reference: target.FromQuantile(distuv.Uniform{Min: -1, Max: 1}), Particles: 50}
	calls := func(f func()) target.LogDensity {
		return target.Func(1, func([]float64) float64 { f(); return math.NaN() })
	}
	for name, c := range map[string]struct {
		density target.LogDensity
		method  chain.Method
		cfg     smc.Config
		kind    error
		words   string
	}{
		"nil target":   {nil, nil, small, smc.ErrInvalid, "nil"},
		"no reference": {line, nil, smc.Config{}, target.ErrNoPrior, "set Reference"},
		"no gradient":  {line, hmc.NUTS{}, box, target.ErrNoGradient, "the reference has none"},
		"uncovered":    {line, nil, box, smc.ErrInvalid, "where the reference has none"},
		"tempering":    {line, tempering.Parallel{}, small, smc.ErrInvalid, "outermost"},
		"outermost":    {line, outermost{}, small, smc.ErrInvalid, "outermost"},
		"wrong kernel": {zoo.Exponential(), shift(-100), small, smc.ErrInvalid, "must reject"},
		"no support":   {calls(func() {}), nil, small, importance.ErrZeroWeights, "at all 800 draws"},
		"panic":        {calls(func() { panic("bad index") }), nil, small, chain.ErrPanic, "bad index"},
		"Goexit":       {calls(runtime.Goexit), nil, small, chain.ErrPanic, "Goexit"},
		"particles":    {line, nil, smc.Config{Particles: 1}, smc.ErrInvalid, "Particles is 1"},
		"runs":         {line, nil, smc.Config{Runs: 1}, smc.ErrInvalid, "Runs is 1"},
		"ESS":          {line, nil, smc.Config{TargetESS: 500}, smc.ErrInvalid, "TargetESS is 500"},
		"moves":        {line, nil, smc.Config{Moves: -1}, smc.ErrInvalid, "Moves is -1"},
		"workers":      {line, nil, smc.Config{Workers: -1}, smc.ErrInvalid, "Workers is -1"},
		"memory":       {line, nil, smc.Config{Particles: 1 << 30, Runs: 1 << 30}, chain.ErrMemory, "GB"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := smc.Run(t.Context(), c.density, c.method, c.cfg)
			mctest.Error(t, err, c.kind, c.words)
		})
	}
}

func TestCancelStopsSoon(t *testing.T) {
	for _, at := range []int64{1, 2000, 8000} {
		ctx, cancel := context.WithCancel(t.Context())
		var calls atomic.Int64
		density := target.Func(1, func(x []float64) float64 {
			if calls.Add(1) == at {
				cancel()
			}
			return -50 * x[0] * x[0]
		})
		_, err := smc.Run(ctx, density, nil, smc.Config{Reference: normal(1, 3), Particles: 100, Workers: 1, NoJumps: true})
		mctest.Error(t, err, context.Canceled, "stopped at β")
		if calls.Load() > at+100 {
			t.Errorf("cancelled at call %d, it went on to %d", at, calls.Load())
		}
		cancel()
	}
}

func TestStuckParticlesGetANote(t *testing.T) {
	res := run(t, zoo.StdNormal(1), shift(0), smc.Config{Reference: normal(1, 3), Particles: 100, NoJumps: true})
	if notes := res.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "had not mixed") {
		t.Errorf("the notes are %q", notes)
	}
	_, _, err := res.Mean(nil)
	mctest.Error(t, err, smc.ErrInvalid, "nil")
	_, _, err = res.Mean(func(x []float64) float64 { return math.Log(x[0]) })
	mctest.Error(t, err, smc.ErrInvalid, "NaN")
	_, _, err = res.Mean(func(x []float64) float64 { return x[1] })
	mctest.Error(t, err, chain.ErrPanic, "index")
	_, err = res.ParamByName("mu")
	mctest.Error(t, err, smc.ErrInvalid, "x[1]")
}
