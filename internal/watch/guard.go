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
	// At is the point that is being evaluated, or nil. Give its address to [Recover].
	At     []float64
	before []float64
	calls  int
}

// auditEvery is a prime, so that no sweep over the coordinates keeps step with it.
const auditEvery = 61

// NewGuard returns a guard for points of dim coordinates.
func NewGuard(dim int) Guard { return Guard{before: make([]float64, dim)} }

// Begin precedes an evaluation at x.
func (g *Guard) Begin(x []float64) {
	g.At = x
	g.calls++
	if g.calls == auditEvery {
		g.before = append(g.before[:0], x...)
	}
}

// End follows it, and sets *err if the density was seen to change x.
func (g *Guard) End(err *error) {
	if g.calls == auditEvery {
		g.audit(err)
	}
	g.At = nil
}

func (g *Guard) audit(err *error) {
	g.calls = 0
	if changed := Unchanged("chain", g.before, g.At); changed != nil {
		*err = changed
	}
}

// Unchanged returns an error unless lent, which the density was given, still equals x.
func Unchanged(pkg string, x, lent []float64) error {
	if slices.EqualFunc(x, lent, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
		return nil
	}
	return errs.Invalidf("%s: the target's LogProb changed its argument from %s to %s; work on a copy", pkg, errs.Point(x), errs.Point(lent))
}
