package watch

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// A Guard stands around each evaluation of a density in an inner loop. It knows the point
// if that panics, and now and then it checks that the argument is left alone, since a
// density that clamps its argument does so only at some points.
type Guard struct {
	// At is the point that is being evaluated, or empty. Give its address to [Recover].
	At         []float64
	before     []float64
	untilAudit int
}

// auditEvery is a prime, so that no sweep over the coordinates keeps step with it.
const auditEvery = 101

// NewGuard returns a guard for points of dim coordinates.
func NewGuard(dim int) Guard { return Guard{before: make([]float64, dim)} }

// Due reports whether the next evaluation is to go through [Guard.Audit]. Any other
// goes between [Guard.Begin] and [Guard.End].
func (g *Guard) Due() bool {
	g.untilAudit--
	if g.untilAudit >= 0 {
		return false
	}
	g.untilAudit = auditEvery - 1
	return true
}

// Begin precedes an evaluation at x.
func (g *Guard) Begin(x []float64) { g.At = x }

// End follows it.
func (g *Guard) End() { g.At = g.At[:0] }

// Audit returns logProb(x), and sets *err, if it is nil, if that changes x.
func (g *Guard) Audit(logProb func([]float64) float64, x []float64, err *error) float64 {
	g.before = append(g.before[:0], x...)
	g.Begin(x)
	value := logProb(x)
	g.End()
	if changed := Unchanged("chain", g.before, x); changed != nil && *err == nil {
		*err = changed
	}
	return value
}

// Unchanged returns an error unless lent, which the density was given, still equals x.
func Unchanged(pkg string, x, lent []float64) error {
	if slices.EqualFunc(x, lent, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
		return nil
	}
	return errs.Invalidf("%s: the target's LogProb changed its argument from %s to %s; work on a copy", pkg, errs.Point(x), errs.Point(lent))
}
