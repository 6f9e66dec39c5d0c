package variate

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// A Conditional draws one coordinate given the earlier ones, which it must not
// keep or change.
type Conditional func(earlier []float64, r *rng.Rand) float64

// Ancestral samples a vector by the conditional method: coordinate i is drawn by
// element i, given coordinates 0 to i-1. Choose it when the joint density
// factors as p(x₁) p(x₂|x₁) p(x₃|x₁,x₂) ..., as a hierarchical prior does.
type Ancestral []Conditional

// Dim returns the number of coordinates.
func (a Ancestral) Dim() int { return len(a) }

// Draw writes one draw to dst, whose length must be Dim.
func (a Ancestral) Draw(dst []float64, r *rng.Rand) error {
	if len(dst) != len(a) {
		return errs.Invalidf("variate: dst has length %d, but there are %d conditionals", len(dst), len(a))
	}
	if r == nil {
		return errNilRand
	}
	for i, conditional := range a {
		if conditional == nil {
			return errs.Invalidf("variate: conditional %d is nil", i)
		}
		dst[i] = conditional(dst[:i:i], r)
		if math.IsNaN(dst[i]) {
			return errs.Invalidf("variate: conditional %d drew NaN given %s; check its parameters or its density there", i, errs.Point(dst[:i]))
		}
	}
	return nil
}

// Marginal returns the Conditional that draws from s, whatever came earlier.
func Marginal(s Sampler) Conditional {
	if errs.IsNil(s) {
		return nil
	}
	return func(_ []float64, r *rng.Rand) float64 { return s.Rand(r) }
}

// UnderGraph returns the Conditional that draws a height, uniform between 0 and
// density(earlier). If the earlier coordinates follow that density, which need
// not be normalised, the whole point is uniform under its graph. The converse,
// that the abscissa of such a point has that density, is the basis of rejection
// and slice sampling. A density that is negative or not finite gives NaN.
func UnderGraph(density func(x []float64) float64) Conditional {
	if density == nil {
		return nil
	}
	return func(x []float64, r *rng.Rand) float64 {
		height := density(x)
		if height != 0 && !isPositive(height) {
			return math.NaN()
		}
		return height * r.OpenFloat64()
	}
}
