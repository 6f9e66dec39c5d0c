package target

import (
	"maps"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Bound is the open interval in which one coordinate lies. The zero Bound is the
// whole line.
type Bound struct {
	lower, upper  float64
	set, periodic bool
}

// Positive returns the bound x > 0.
func Positive() Bound { return Interval(0, math.Inf(1)) }

// Interval returns the bound lower < x < upper. Either end may be infinite.
func Interval(lower, upper float64) Bound { return Bound{lower: lower, upper: upper, set: true} }

// Bounds holds the bounds of some coordinates, by their index from 0.
type Bounds map[int]Bound

// Unconstrain returns the point at which a [Bounded] target has the given
// natural coordinates. Use it to give a start. It is longer by one for each [Periodic] bound.
func (b Bounds) Unconstrain(natural []float64) ([]float64, error) {
	list, err := b.list(len(natural))
	if err != nil {
		return nil, err
	}
	x := make([]float64, len(natural)+list.circles())
	copy(x, natural)
	for _, bound := range list {
		if period := bound.upper - bound.lower; bound.periodic {
			x[bound.index] = min(max(x[bound.index]-period*math.Floor((x[bound.index]-bound.lower)/period), bound.lower), bound.upper)
		}
	}
	if i := list.unconstrain(x, nil); i >= 0 {
		return nil, errs.Invalidf("target: coordinate %d is %g, which is not inside (%g, %g)", i, natural[i], b[i].lower, b[i].upper)
	}
	return x, nil
}

type indexedBound struct {
	Bound
	index   int
	partner int // the added coordinate of a periodic bound
}

// boundList is in the order of the coordinates, so that sums are reproducible.
type boundList []indexedBound

func (b Bounds) list(dim int) (boundList, error) {
	var list boundList
	partner := dim
	for _, i := range slices.Sorted(maps.Keys(b)) {
		switch bound := b[i]; {
		case i < 0 || i >= dim:
			return nil, errs.Invalidf("target: a bound is on coordinate %d, but they run from 0 to %d", i, dim-1)
		case bound.set && !(bound.lower < bound.upper):
			return nil, errs.Invalidf("target: the bound on coordinate %d is (%g, %g); lower must be below upper", i, bound.lower, bound.upper)
		case bound.periodic && !isFinite(bound.upper-bound.lower):
			return nil, errs.Invalidf("target: the periodic bound on coordinate %d is (%g, %g); both ends must be finite", i, bound.lower, bound.upper)
		case bound.periodic:
			list, partner = append(list, indexedBound{bound, i, partner}), partner+1
		case bound.hasLower() || bound.hasUpper():
			list = append(list, indexedBound{Bound: bound, index: i})
		}
	}
	return list, nil
}

func (l boundList) circles() (count int) {
	for _, b := range l {
		if b.periodic {
			count++
		}
	}
	return count
}

// unconstrain maps x in place, which has room for the added coordinates. It returns the
// first coordinate that is out of bounds, or -1. r is as for [Bound.onPlane].
func (l boundList) unconstrain(x []float64, r *rng.Rand) int {
	for _, b := range l {
		v := x[b.index]
		if !b.contains(v) {
			return b.index
		}
		if b.periodic {
			x[b.index], x[b.partner] = b.onPlane(v, r)
			continue
		}
		x[b.index] = 0
		if b.hasLower() {
			x[b.index] += math.Log(v - b.lower)
		}
		if b.hasUpper() {
			x[b.index] -= math.Log(b.upper - v)
		}
	}
	return -1
}

func (b Bound) hasLower() bool { return b.set && !math.IsInf(b.lower, -1) }
func (b Bound) hasUpper() bool { return b.set && !math.IsInf(b.upper, 1) }
func (b Bound) contains(v float64) bool {
	return b.lower < v && v < b.upper || b.periodic && (v == b.lower || v == b.upper)
}

// mapped is a bound's map from the line, evaluated at one point.
type mapped struct {
	value, slope            float64
	logSlope, logSlopeSlope float64 // the log Jacobian and its derivative
}

func (b Bound) constrain(u float64) mapped {
	switch {
	case !b.hasUpper():
		e := math.Exp(u)
		return mapped{b.lower + e, e, u, 1}
	case !b.hasLower():
		e := math.Exp(-u)
		return mapped{b.upper - e, e, -u, -1}
	}
	// Measuring from the nearer end keeps the precision there.
	width, e := b.upper-b.lower, math.Exp(-math.Abs(u))
	near := e / (1 + e)
	m := mapped{b.lower + width*near, width * near * (1 - near), math.Log(width) - math.Abs(u) - 2*math.Log1p(e), 1 - 2*near}
	if u > 0 {
		m.value, m.logSlopeSlope = b.upper-width*near, -m.logSlopeSlope
	}
	return m
}
