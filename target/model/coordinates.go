package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target"
)

// Coordinates tells which value each unconstrained coordinate sets. The last element
// of a simplex, and a Cholesky factor's diagonal and zeros, count as derived.
func (t *Target) Coordinates() []target.Coordinate {
	all := make([]target.Coordinate, 0, t.dim)
	first := 0
	for _, p := range t.params {
		for i := range p.shape.size() {
			if p.prior.isFree(i) {
				all = append(all, target.Coordinate{Column: first + i, Scale: p.prior.coordinateScale()})
			}
		}
		first += p.shape.size()
	}
	return all
}

// isFree reports whether element i of a parameter has a coordinate of its own.
func (dist distribution) isFree(i int) bool {
	switch dist.family.kind {
	case simplexes:
		return i%dist.width < dist.width-1
	case choleskyFactors:
		return i%dist.order() < i/dist.order()
	default:
		return true
	}
}

func (dist distribution) coordinateScale() target.Scale {
	if dist.family.kind == simplexes || dist.family.kind == choleskyFactors || dist.ordered {
		return target.OtherScale
	}
	switch openBelow, openAbove := dist.lower.Is(math.Inf(-1)), dist.upper.Is(math.Inf(1)); {
	case openBelow && openAbove:
		return target.NaturalScale
	case openBelow || openAbove:
		return target.OtherScale
	}
	return target.LogitScale
}
