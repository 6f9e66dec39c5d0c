package variate

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// QuantileFunc makes a [distuv.Quantiler] of a function on (0, 1).
type QuantileFunc func(u float64) float64

// Quantile returns f(u).
func (f QuantileFunc) Quantile(u float64) float64 { return f(u) }

// Inversion draws Q(U), for a quantile function Q and a uniform U in (0, 1). It
// is exact, and the first choice when Q is known.
type Inversion struct {
	dist distuv.Quantiler
}

// NewInversion returns the sampler of a [QuantileFunc] or of any gonum
// distribution that has a Quantile method; its Src is not used. It tries the
// function on a grid, and returns an error if it falls or is not finite there.
func NewInversion(dist distuv.Quantiler) (*Inversion, error) {
	if errs.IsNil(dist) {
		return nil, errs.Invalidf("variate: the quantile function is nil")
	}
	const grid = 64
	previous := math.Inf(-1)
	for i := 1.0; i < grid; i++ {
		x := dist.Quantile(i / grid)
		if !isFinite(x) {
			return nil, errs.Invalidf("variate: the quantile at %g is %g; check the distribution's parameters", i/grid, x)
		}
		if x < previous {
			return nil, errs.Invalidf("variate: the quantile function falls from %g at %g to %g at %g; check the distribution's parameters, and that u and 1-u are not swapped",
				previous, (i-1)/grid, x, i/grid)
		}
		previous = x
	}
	return &Inversion{dist}, nil
}

// Rand returns a draw, or NaN for the zero Inversion.
func (v *Inversion) Rand(r *rng.Rand) float64 {
	if v.dist == nil {
		return math.NaN()
	}
	return v.dist.Quantile(r.OpenFloat64())
}
