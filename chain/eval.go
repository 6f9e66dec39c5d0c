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
	s.nans++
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
