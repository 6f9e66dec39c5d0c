package chain

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// Eval returns the target's log density at any x, and leaves the position alone.
// The result is finite or -Inf: NaN and +Inf become -Inf, and are counted.
func (s *State) Eval(x []float64) float64 {
	if s.density == nil {
		return s.lacks()
	}
	if s.begin(x) {
		return s.audit(s.density.LogProb, x)
	}
	return s.screen(s.density.LogProb(x))
}

// EvalGrad is [State.Eval] that also overwrites grad with the gradient at x.
func (s *State) EvalGrad(grad, x []float64) float64 {
	if s.gradient == nil {
		return s.lacks()
	}
	s.gradients++
	if s.begin(x) {
		return s.audit(func(x []float64) float64 { return s.gradient.LogProbGrad(grad, x) }, x)
	}
	return s.screen(s.gradient.LogProbGrad(grad, x))
}

// auditEvery is the number of evaluations from one check that the density leaves its
// argument alone to the next. One that clamps its argument does so only at some points.
const auditEvery = 61 // a prime, which no sweep over the coordinates keeps step with

// begin precedes an evaluation, and reports whether an audit is due.
func (s *State) begin(x []float64) bool {
	s.at = x
	s.evaluations++
	return s.evaluations >= auditEvery
}

func (s *State) audit(logProb func([]float64) float64, x []float64) float64 {
	s.evaluations, s.audited = 0, append(s.audited[:0], x...)
	value := s.screen(logProb(x))
	if err := watch.Unchanged("chain", s.audited, x); err != nil {
		s.err = err
	}
	return value
}

// unscreened returns the log density at x as the target gives it.
func (s *State) unscreened(x []float64) float64 {
	s.at = x
	logProb := s.density.LogProb(x)
	s.at = nil
	return logProb
}

func (s *State) screen(logProb float64) float64 {
	s.at = nil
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
