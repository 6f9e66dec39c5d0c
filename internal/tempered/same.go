package tempered

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

// Signature returns the sum of a few draws of the reference, from a fixed seed. It
// shows a change, such as in a distant bound, that no density near the target does.
func (p *Path) Signature() []float64 {
	const draws = 8 // and the seed are part of the checkpoint's format
	sum, x, r := make([]float64, p.Dim()), make([]float64, p.Dim()), rng.New(0)
	for range draws {
		p.reference.Draw(x, r)
		floats.Add(sum, x)
	}
	return sum
}

// CheckSignature returns an error that matches [codec.ErrMismatch] if another
// reference gave saved. One whose draws ignore the seed passes.
func (p *Path) CheckSignature(saved []float64) error {
	same := func(a, b float64) bool { return alike(a, b, 1e-3) }
	if now := p.Signature(); !slices.EqualFunc(saved, now, same) && slices.EqualFunc(now, p.Signature(), same) {
		return errs.Newf(codec.ErrMismatch, "%s: the Reference, or the prior in its place, has changed: it gives other draws", p.pkg)
	}
	return nil
}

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
