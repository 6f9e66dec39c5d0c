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
	s.guard.Begin(x)
	return s.screen(s.density.LogProb(x))
}

// EvalGrad is [State.Eval] that also overwrites grad with the gradient at x.
func (s *State) EvalGrad(grad, x []float64) float64 {
	if s.gradient == nil {
		return s.lacks()
	}
	s.gradients++
	s.guard.Begin(x)
	return s.screen(s.gradient.LogProbGrad(grad, x))
}

// unscreened returns the log density at x as the target gives it.
func (s *State) unscreened(x []float64) float64 {
	s.guard.At = x
	logProb := s.density.LogProb(x)
	s.guard.At = nil
	return logProb
}

func (s *State) screen(logProb float64) float64 {
	s.guard.End(&s.err)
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
