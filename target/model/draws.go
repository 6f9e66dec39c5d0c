package model

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// coordinatesOf returns finite coordinates for a draw of p, even for one that
// was rounded onto the edge of the support, as those of vague priors often are.
func (p *parameter) coordinatesOf(draw *graph.Node) *graph.Node {
	if p.value == p.free {
		return draw
	}
	draw = least(greatest(draw, p.prior.lower), p.prior.upper)
	if p.prior.family.kind == simplexes {
		draw = graph.Max(draw, graph.Const(math.SmallestNonzeroFloat64))
	}
	return graph.Map(func(u float64) (_, _ float64) {
		const underflow = 746 // exp(-underflow) is 0
		if math.IsInf(u, 0) {
			return math.Copysign(underflow, u), 0
		}
		return u, 1
	}, p.prior.transform().unconstrain(draw))
}

// fileRounding allows for draws that a file holds to six digits, as Stan's may.
const fileRounding = 1e-5

// outsideSupport takes a draw of p, and then its lower and upper bounds.
func (p *parameter) outsideSupport(values []float64) error {
	x, bounds := values[:p.shape.size()], values[p.shape.size():]
	lower, upper := bounds[:p.prior.lower.Len()], bounds[p.prior.lower.Len():]
	for i, v := range x {
		lo, hi := graph.At(lower, i), graph.At(upper, i)
		if p.prior.ordered && i > 0 {
			lo = x[i-1]
		}
		if !(v >= lo && v <= hi) && !roundedFrom(lo, v, hi) && !roundedFrom(hi, v, lo) {
			return fmt.Errorf("%s is %g, which is not between %g and %g", p.element(i), v, lo, hi)
		}
	}
	switch p.prior.family.kind {
	case simplexes:
		return sumsToOne(p.shape, fileRounding)(x)
	case choleskyFactors:
		k := p.shape.cols
		for i := range k {
			if x[i*k+i] < 0 || math.Abs(floats.Norm(x[i*k:][:k], 2)-1) > fileRounding {
				return errors.New("each row must have the length 1, and the diagonal must be positive")
			}
		}
		return lowerTriangular(k, false)(x)
	default:
		return nil
	}
}

// roundedFrom reports whether v may be a bound, after a transform's rounding or a file's.
func roundedFrom(bound, v, other float64) bool {
	size, miss := math.Abs(bound), math.Abs(v-bound)
	if math.IsInf(size, 0) {
		return false
	}
	if miss <= 0x1p-50*size || !math.IsInf(other, 0) && miss <= 0x1p-52*math.Abs(other) && v*bound > 0 {
		return true
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 9, 64), 64)
	return short == v && miss <= fileRounding*size
}
