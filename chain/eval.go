package chain

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// Eval returns the target's log density at any x, and leaves the position alone.
// The result is finite or -Inf: NaN and +Inf become -Inf, and are counted.
func (s *State) Eval(x []float64) float64 {
	if s.density == nil {
		return s.lacks()
	}
	if s.guard.Due() {
		return s.screen(s.unscreened(x))
	}
	s.guard.Begin(x)
	logProb := s.density.LogProb(x)
	s.guard.End()
	return s.screen(logProb)
}

// EvalAll sets dst[i] to [State.Eval] of xs[i], on all the workers that
// [Config.Workers] gives the chain, each with its own clone of the target. Their number
// changes nothing but the time: not the values, the counts, or which error or panic
// ends the run. So the size of a batch must not depend on it.
//
// It uses one worker if the density is too quick to repay more, on a
// [target.Derived], and on a state from [NewState].
func (s *State) EvalAll(dst []float64, xs [][]float64) {
	s.batched, s.batchNaNs = s.batched+len(xs), s.batchNaNs[:0]
	switch {
	case len(dst) != len(xs):
		s.err = errs.Invalidf("chain: a kernel gave EvalAll %d points, and room for %d values", len(xs), len(dst))
	case s.spare == nil || len(xs) < 2 || !s.spare.pace.Due():
		s.evalInTurn(dst, xs)
	default:
		s.evalAtPace(dst, xs)
	}
}

func (s *State) evalInTurn(dst []float64, xs [][]float64) {
	for i, x := range xs {
		nans := s.nans
		dst[i] = s.Eval(x)
		s.noteIfNaN(x, nans)
	}
}

// noteIfNaN follows one evaluation of a batch, before which there were so many NaNs.
func (s *State) noteIfNaN(x []float64, before int) {
	if s.nans > before {
		s.batchNaNs = append(s.batchNaNs, x...)
	}
}

// EvalGrad is [State.Eval] that also overwrites grad with the gradient at x.
func (s *State) EvalGrad(grad, x []float64) float64 {
	if s.gradient == nil {
		return s.lacks()
	}
	s.gradients++
	if s.guard.Due() {
		return s.screen(s.guard.Audit(func(x []float64) float64 { return s.gradient.LogProbGrad(grad, x) }, x, &s.err))
	}
	s.guard.Begin(x)
	logProb := s.gradient.LogProbGrad(grad, x)
	s.guard.End()
	return s.screen(logProb)
}

// unscreened returns the log density at x as the target gives it.
func (s *State) unscreened(x []float64) float64 {
	return s.guard.Audit(s.density.LogProb, x, &s.err)
}

func (s *State) screen(logProb float64) float64 {
	if logProb <= math.MaxFloat64 {
		return logProb
	}
	return s.countNaN()
}

// countNaN is apart so that screen is inlined.
func (s *State) countNaN() float64 {
	s.nans++
	s.failure.Take(s.density)
	return math.Inf(-1)
}

// lacks makes the current Step fail.
func (s *State) lacks() float64 {
	s.err = errs.Newf(target.ErrNoGradient, "chain: the method needs a gradient, and the target has none; use target.GradFunc or target.FiniteDiff")
	if s.density == nil {
		s.err = errs.Newf(target.ErrNoDensity, "chain: the method needs a density, and the target has none; use target.Func")
	}
	return math.Inf(-1)
}
