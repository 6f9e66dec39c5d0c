package reparam

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// likelihood is the normal approximation to what the rest of the density says of each
// effect of a group.
type likelihood struct {
	information   []float64 // I
	centre        []float64 // c
	slopeAtCentre []float64 // b, where the covariates are at their means
	covariates    []covariate
}

// A covariate is a coordinate that the slopes follow: one for all effects, such as an
// intercept, or one for each, such as the same subject's effect in an earlier group.
type covariate struct {
	coords   []int
	means    []float64 // one for each of coords
	coupling []float64 // the derivative of each effect's slope
}

func newLikelihood(effects int, covariates ...[]int) likelihood {
	vector := func() []float64 { return make([]float64, effects) }
	l := likelihood{information: vector(), centre: vector(), slopeAtCentre: vector()}
	for _, coords := range covariates {
		l.covariates = append(l.covariates, covariate{coords, make([]float64, len(coords)), vector()})
	}
	return l
}

// set gives effect j its approximation, and reports whether it took it. One that does
// not curve down can't be trusted at other scales, and leaves the effect non-centred.
func (l *likelihood) set(j int, information, centre, slope float64) bool {
	if !(information > 0) || math.IsNaN(0*(information+centre+slope)) {
		return false
	}
	l.information[j], l.centre[j], l.slopeAtCentre[j] = information, centre, slope
	return true
}

// slopesAt sets dst to b at x.
func (l *likelihood) slopesAt(dst, x []float64) {
	copy(dst, l.slopeAtCentre)
	for k := range l.covariates {
		c := &l.covariates[k]
		if len(c.coords) == 1 {
			vec.AddScaled(dst, dst, x[c.coords[0]]-c.means[0], c.coupling)
			continue
		}
		for j, coord := range c.coords {
			dst[j] += c.coupling[j] * (x[coord] - c.means[j])
		}
	}
}

// addGrad adds to grad the gradient of bySlope·b.
func (l *likelihood) addGrad(grad, bySlope []float64) {
	for k := range l.covariates {
		c := &l.covariates[k]
		if len(c.coords) == 1 {
			grad[c.coords[0]] += vec.Dot(c.coupling, bySlope)
			continue
		}
		for j, coord := range c.coords {
			grad[coord] += c.coupling[j] * bySlope[j]
		}
	}
}

func (l *likelihood) fields(c *codec.Codec, dim int) {
	count := len(l.covariates)
	c.Int(&count)
	c.Require(count >= 0 && count <= maxCovariates, "an effect has too many covariates")
	if c.Loading() {
		*l = newLikelihood(len(l.centre), make([][]int, count)...)
	}
	c.Floats(l.information)
	c.Require(slices.Min(l.information) >= 0, "an effect has negative information")
	c.Floats(l.centre)
	c.Floats(l.slopeAtCentre)
	for k := range l.covariates {
		l.covariates[k].fields(c, dim)
	}
}

func (v *covariate) fields(c *codec.Codec, dim int) {
	c.VarFloats(&v.means)
	c.Require(len(v.means) == 1 || len(v.means) == len(v.coupling), "a covariate has the wrong size")
	if c.Loading() {
		v.coords = make([]int, len(v.means))
	}
	for j := range v.coords {
		c.Int(&v.coords[j])
		c.Require(v.coords[j] >= 0 && v.coords[j] < dim, "a covariate is no coordinate")
	}
	c.Floats(v.coupling)
}
