package tempered

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// CheckPoint returns an error that matches [codec.ErrMismatch] if the densities at a
// restored walker's position are not those that it holds. A random density passes.
func (w *Walker) CheckPoint() error {
	const floor = 1e3 // a log density may be a sum of large terms that cancel
	p, saved := w.density.path, w.Point
	eval := func(grad []float64) Point {
		defer p.Forget()
		p.evaluate(grad, w.X(), 1)
		return p.lastPoint
	}
	matches := func(a, b Point) bool {
		return alike(a.Reference, b.Reference, floor) && alike(a.Target, b.Target, floor)
	}
	now := eval(nil)
	// LogProbGrad may have given the saved values, and may round differently.
	if matches(saved, now) || p.otherGrad != nil && matches(saved, eval(make([]float64, p.Dim()))) || !matches(now, eval(nil)) {
		return nil
	}
	what, before, after := "the target or its data", saved.Target, now.Target
	if !alike(saved.Reference, now.Reference, floor) && (now != outside || p.fromPrior && p.reference.LogProb(w.X()) < -math.MaxFloat64) {
		what, before, after = "the Reference, or the prior in its place,", saved.Reference, now.Reference
	}
	return errs.Newf(codec.ErrMismatch, "%s: %s has changed: its log density on the rung at β = %.3g was %.12g, and is %.12g", p.pkg, what, w.Beta(), before, after)
}

// alike allows for another CPU's rounding, which is absolute below floor.
func alike(a, b, floor float64) bool {
	const rounding = 1e-9
	return a == b || math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= rounding*(floor+min(math.Abs(a), math.Abs(b)))
}
