package tempered

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// faults is what a path has seen of the user's density, at any β.
type faults struct {
	evaluating bool  // at lastX
	changed    error // a density changed its argument

	nanAt  []float64 // the first point since TakeNaN where the target was NaN or +Inf
	hasNaN bool
}

// Recover is deferred, and turns a panic into an error that names the point being evaluated.
func (p *Path) Recover(err *error) {
	if value := recover(); value != nil {
		*err = errs.Panicked(errs.ErrPanic, p.pkg, value)
		if p.evaluating {
			*err = watch.At(*err, p.target, p.lastX)
		}
	}
}

// Err returns an error if a density has ever changed its argument.
func (p *Path) Err() error { return p.changed }

// TakeNaN returns the first point since its last call where the target was NaN or
// +Inf, or nil. The next such point overwrites it.
func (p *Path) TakeNaN() []float64 {
	if !p.hasNaN {
		return nil
	}
	p.hasNaN = false
	return p.nanAt
}

func (p *Path) noteNaN() {
	if !p.hasNaN {
		p.nanAt, p.hasNaN = append(p.nanAt[:0], p.lastX...), true
	}
}

// overflowDrop is a fall in the log density that the gap between two modes seldom
// reaches, as it takes 140 standard deviations, and that an overflow far exceeds.
const overflowDrop = 1e4

// Hole judges a point where the target was NaN below β = 1. A vague reference
// reaches where any formula overflows, and that loses no mass. But a region that
// fails may also hide a whole mode, which no chain at β = 1 would come near. So
// Hole bisects the line from a draw to the point. If the density fails before it has
// fallen as it would on the way to an overflow, it returns the point as text, and else "".
func (p *Path) Hole(nan []float64, draw Draw) string {
	nan = slices.Clone(nan) // it may be from TakeNaN
	if !p.failsEarly(nan, draw) {
		return ""
	}
	p.Eval(nan) // for its own error
	p.Forget()
	if failure := watch.LatestFailure(p.target); failure != "" {
		return "where it failed with " + failure
	}
	return p.Describe(nan)
}

// Target returns the path's own clone of the target.
func (p *Path) Target() target.LogDensity { return p.target }

func (p *Path) failsEarly(nan []float64, draw Draw) bool {
	const halvings = 64
	defer p.Forget()
	if slices.ContainsFunc(nan, func(v float64) bool { return math.IsNaN(0 * v) }) {
		return false // a trajectory overflowed, and not the density
	}
	finite, failed := slices.Clone(draw.X), slices.Clone(nan)
	if watch.Bisect(func(x []float64) float64 { return p.Eval(x).Target }, finite, failed, draw.Point.Target-overflowDrop, halvings) {
		return false
	}
	// A trajectory may end so far out that even now the two are not neighbours.
	return slices.EqualFunc(finite, failed, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(a)) })
}

// HoleFinding returns the finding for what [Path.Hole] returned.
func HoleFinding(at string) diagnostics.Finding {
	f := watch.NaNs(1, "")[0]
	f.Problem = fmt.Sprintf("The log density was NaN or +Inf in a region that counted as outside the support, and that may hide a mode. One of its points is %s.", at)
	return f
}

// Describe prints x on the natural scale.
func (p *Path) Describe(x []float64) string {
	t := watch.WithoutOutputs(p.target)
	values := make([]float64, len(target.Names(t)))
	target.Natural(values, t, x)
	return errs.Point(values)
}

// Uncovered looks for mass that the reference lacks, and to which no move led the draws.
func (p *Path) Uncovered(draws [][]float64) []diagnostics.Finding {
	if p.given == nil {
		return nil
	}
	u := iid.CoverOf(context.Background(), p.target, p.given, draws)
	if !u.BiasesDraws(float64(len(draws))) {
		return nil
	}
	return []diagnostics.Finding{{
		Kind:    iid.KindUncovered,
		Problem: fmt.Sprintf("The reference is zero at %s and other points that matter, so the draws and the evidence leave out a part of the answer.", errs.Point(u.Heaviest())),
		Advice:  "Give a Reference that covers the target.",
	}}
}
