package honesty

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

// needs narrows the problems to those that a method is meant for.
type needs struct {
	maxDim     int  // 0 means 5
	logConcave bool // of an ordinary problem; the others may be refused
	gaussian   bool // a normal prior apart, and no declared bounds
	modes      bool // it claims to weigh separate modes, which no check of a local method can see
}

// newProblem returns a problem that every method should solve if it is ordinary, and
// otherwise one with a few hardships.
func newProblem(r *rng.Rand, n needs, ordinary bool) *problem {
	p := &problem{form: pick(r, plain, plain, split, modelled)}
	dim := pick(r, 1, 2, 2, 3, 5)
	if n.maxDim > 0 {
		dim = min(dim, n.maxDim)
	}
	if n.gaussian {
		p.form = split
	}
	if dim > 1 && oneIn(r, 3) {
		p.mixing = rotation(r, 2+r.IntN(dim-1), ordinary || oneIn(r, 2))
	}
	// Most axes stay mild, or else nearly every run would be flagged for one of them.
	hard := r.IntN(dim)
	for i := range dim {
		p.axes = append(p.axes, p.newAxis(r, n, i < len(p.mixing), ordinary || i != hard && !oneIn(r, 5)))
	}
	if !ordinary && oneIn(r, 5) {
		p.constant = pick(r, -1.0, 1) * power(r, 2, 18)
	}
	if !ordinary && p.form != modelled && oneIn(r, 2) {
		p.addFault(r)
	}
	return p
}

func (p *problem) newAxis(r *rng.Rand, n needs, rotated, mild bool) axis {
	a := axis{family: newFamily(r, n, rotated, mild), unit: power(r, -0.5, 0.5), works: line}
	a.offset = pick(r, 0, a.unit*r.NormFloat64())
	if !mild && oneIn(r, 2) {
		a.unit = pick(r, 1, power(r, -6, 6), power(r, -30, 30))
		a.offset = pick(r, 0.0, 1, -1) * a.unit * pick(r, power(r, 0, 6), power(r, 6, 18))
	}
	a.support = span{a.lower, a.upper}
	a.bounds = a.natural(a.support)
	if n.gaussian || !mild && p.form != modelled && a.lower == 0 && oneIn(r, 4) {
		a.bounds = line // the support's ends are walls
	} else if !mild && oneIn(r, 2) {
		a.addBounds(r, rotated, p.form != modelled)
	}
	return a
}

func newFamily(r *rng.Rand, n needs, rotated, mild bool) family {
	switch {
	case mild && (rotated || n.gaussian || oneIn(r, 2)):
		if n.logConcave || n.gaussian {
			return normal()
		}
		return pick(r, normal(), normal(), student(10))
	case mild:
		return pick(r, gamma(5), beta(2, 3), logNormal(0.5))
	case n.modes && oneIn(r, 4):
		return twoModes(pick(r, 1, 0.1, 0.02))
	case rotated || oneIn(r, 2):
		return pick(r, normal(), normal(), laplace(), student(pick(r, 1.0, 2, 4)))
	}
	return pick(r, gamma(pick(r, 0.1, 0.5, 1, 400)), logNormal(pick(r, 0.01, 1, 3)), beta(pick(r, 0.2, 1, 30), pick(r, 0.2, 0.5, 2)))
}

// addBounds declares bounds that stand for none, that cut the family, or that wrap it round.
func (a *axis) addBounds(r *rng.Rand, rotated, mayWrap bool) {
	var z span
	switch kind := r.IntN(4); {
	case rotated || kind < 2: // so far that a rotated Cauchy loses nothing
		far := pick(r, power(r, 5, 13), power(r, 13, 20))
		z = pick(r, span{-far, far}, span{-far, 3 * far}, span{-far, inf}, span{-inf, far})
	case kind == 2 && mayWrap:
		a.family, a.support, a.period = normal(), line, power(r, 1.2, 3)
		cut := r.NormFloat64()
		a.bounds = a.natural(span{cut, cut + a.period})
		return
	default:
		z = a.cut(r)
	}
	if !rotated {
		a.support = a.support.meet(z)
	}
	a.bounds = a.bounds.meet(a.natural(z))
}

// cut returns a part of the support: most of it, the middle or a tail.
func (a *axis) cut(r *rng.Rand) span {
	q := a.quantile
	return pick(r, span{-inf, q(0.7)}, span{q(0.05), inf}, span{q(0.3), q(0.9)}, span{q(0.999), inf}, span{q(1e-6), q(1 - 1e-6)})
}

// rotation returns a random rotation, with each row stretched.
func rotation(r *rng.Rand, dim int, mild bool) (rows [][]float64) {
	for range dim {
		row := make([]float64, dim)
		r.FillNorm(row)
		for _, other := range rows {
			floats.AddScaled(row, -floats.Dot(row, other)/floats.Dot(other, other), other)
		}
		stretch := power(r, 0, 3)
		if mild {
			stretch = math.Pow(stretch, 0.1)
		}
		floats.Scale(stretch/floats.Norm(row, 2), row)
		rows = append(rows, row)
	}
	return rows
}
