package optimise

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Func returns a log density at x, and overwrites grad with its gradient. A point
// at which either is not finite counts as outside the support.
type Func func(grad, x []float64) float64

// Point is a position, with the log density and its gradient there.
type Point struct {
	X, Grad []float64
	LogProb float64
}

func newPoint(dim int) Point {
	both := make([]float64, 2*dim)
	return Point{X: both[:dim:dim], Grad: both[dim:]}
}

// At evaluates f at a copy of x.
func At(f Func, x []float64) Point {
	p := newPoint(len(x))
	copy(p.X, x)
	p.evaluate(f)
	return p
}

// evaluate fills in the rest of p from X, and reports whether it is in the support.
func (p *Point) evaluate(f Func) bool {
	p.LogProb = math.Inf(-1)
	if allFinite(p.X) {
		p.LogProb = f(p.Grad, p.X)
	}
	if !p.inSupport() {
		p.LogProb = math.Inf(-1)
		return false
	}
	return true
}

func (p *Point) inSupport() bool { return isFinite(p.LogProb) && allFinite(p.Grad) }

func (p *Point) clone() Point { return Point{slices.Clone(p.X), slices.Clone(p.Grad), p.LogProb} }

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func allFinite(v []float64) bool { return isFinite(vec.Sum(v)) }
