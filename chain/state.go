package chain

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// State is a chain's position on a target, with the log density and gradient
// there. It computes those two when they are first asked for, and forgets them
// whenever the position changes, so no kernel can see a stale one.
type State struct {
	density  target.LogDensity     // nil if the target has none
	gradient target.Differentiable // nil if the target has none

	x, grad             []float64
	logProb             float64
	hasLogProb, hasGrad bool

	guard watch.Guard
	spare *spareWorkers // nil if the chain has only its own goroutine

	batchNaNs []float64     // the points at which the last EvalAll met one, end to end
	failure   watch.Failure // the latest, until the runner takes it

	moves           uint64
	gradients, nans int   // since the last Step
	batched         int   // the points given to EvalAll, which the survey counts
	err             error // a kernel asked for what cannot be done
}

// NewState returns a state on t at the origin; place it with [State.Set]. [Run]
// makes each chain's state, so only a composition or a driver of your own needs this.
func NewState(t target.LogDensity) *State {
	s := &State{x: make([]float64, t.Dim())}
	if !target.HasDensity(t) {
		return s
	}
	s.density, s.guard = t, watch.NewGuard(t.Dim())
	if d, ok := t.(target.Differentiable); ok {
		s.gradient, s.grad = d, make([]float64, t.Dim())
	}
	return s
}

// X returns the position. Don't change the slice; the next move overwrites it.
func (s *State) X() []float64 { return s.x }

// LogProb returns the log density at the position, as [State.Eval] does.
func (s *State) LogProb() float64 {
	if !s.hasLogProb {
		s.logProb, s.hasLogProb = s.Eval(s.x), true
	}
	return s.logProb
}

// Grad returns the gradient at the position. Don't change the slice. Call it
// before [State.LogProb], which is then free.
func (s *State) Grad() []float64 {
	if !s.hasGrad {
		if s.grad == nil {
			s.grad = make([]float64, len(s.x))
		}
		s.logProb, s.hasLogProb, s.hasGrad = s.EvalGrad(s.grad, s.x), true, true
	}
	return s.grad
}

// knownGrad is [State.Grad] if that costs nothing, and otherwise nil.
func (s *State) knownGrad() []float64 {
	if !s.hasGrad {
		return nil
	}
	return s.grad
}

// Set moves to a copy of x, and forgets the density and gradient. After a change
// to the target itself, such as a new temperature, call s.Set(s.X()).
func (s *State) Set(x []float64) {
	if len(x) != len(s.x) {
		s.err = errs.Invalidf("chain: a kernel moved to a point of %d coordinates, and its target has %d; size its buffers by the Dim that NewKernel sees", len(x), len(s.x))
	}
	copy(s.x, x)
	s.hasLogProb, s.hasGrad = false, false
	s.moves++
}

// Move is [State.Set] for a kernel that has evaluated x already: logProb is the
// log density there, and grad is the gradient, or nil if that is not known.
func (s *State) Move(x []float64, logProb float64, grad []float64) {
	s.Set(x)
	s.logProb, s.hasLogProb = logProb, true
	if grad != nil && s.gradient != nil {
		copy(s.grad, grad)
		s.hasGrad = true
	}
}

// Stamp identifies one stay of one state at one position. Stamps are compared
// with ==, and the zero Stamp equals that of no state.
type Stamp struct {
	state *State
	moves uint64
}

// Stamp returns a value that changes with every Set or Move. A kernel that
// remembers something else about the position, such as its likelihood, keeps the
// stamp beside it and computes it again when the stamp differs.
func (s *State) Stamp() Stamp { return Stamp{s, s.moves} }

// MarshalBinary saves the position and what is known there.
func (s *State) MarshalBinary() ([]byte, error) { return codec.Marshal("chain.State", 1, s.fields) }

// UnmarshalBinary restores what MarshalBinary saved from a state on the same target.
func (s *State) UnmarshalBinary(data []byte) error {
	s.moves++
	return codec.Unmarshal(data, "chain.State", 1, s.fields)
}

// fields keeps the density too, since LogProb and LogProbGrad may round it differently.
func (s *State) fields(c *codec.Codec) {
	c.SameInt("the dimension", len(s.x))
	c.Floats(s.x)
	c.Bool(&s.hasLogProb)
	c.Float(&s.logProb)
	c.Bool(&s.hasGrad)
	if s.hasGrad {
		c.Floats(s.grad)
	}
	c.Int(&s.gradients)
	c.Int(&s.nans)
}

// checkDensity follows a restoration. It refuses a target whose data or code has
// changed, as far as one point can show that. The tolerance allows for
// another CPU's rounding.
func (s *State) checkDensity() error {
	if s.density == nil || !s.hasLogProb {
		return nil
	}
	const tolerance = 1e-9
	now := watch.Insist(s.density, s.x)
	if s.hasGrad { // the two may differ by a constant
		if withGrad := s.gradient.LogProbGrad(make([]float64, len(s.x)), s.x); !(math.Abs(now-s.logProb) < math.Abs(withGrad-s.logProb)) {
			now = withGrad
		}
	}
	if now == s.logProb || math.Abs(now-s.logProb) <= tolerance*(1e3+math.Abs(s.logProb)) {
		return nil
	}
	if first, second := watch.Insist(s.density, s.x), watch.Insist(s.density, s.x); first != second && isFinite(first) {
		return nil // an estimate with noise of its own tells nothing
	}
	return errs.Newf(ErrMismatch, "the target or its data has changed: the log density at the saved position was %.12g, and is %.12g", s.logProb, now)
}
