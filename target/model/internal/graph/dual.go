package graph

import "math"

// A dual is a value with its derivatives by two shapes, a and b. Gonum's duals
// carry one derivative, and would run each series twice.
type dual struct{ v, da, db float64 }

func (x dual) plus(y dual) dual     { return dual{x.v + y.v, x.da + y.da, x.db + y.db} }
func (x dual) shift(c float64) dual { return dual{x.v + c, x.da, x.db} }
func (x dual) scale(c float64) dual { return dual{c * x.v, c * x.da, c * x.db} }

func (x dual) times(y dual) dual {
	return dual{x.v * y.v, x.da*y.v + x.v*y.da, x.db*y.v + x.v*y.db}
}

func (x dual) inverse() dual {
	r := 1 / x.v
	return dual{r, -r * x.da * r, -r * x.db * r}
}

func (x dual) log() dual { return dual{math.Log(x.v), x.da / x.v, x.db / x.v} }

// absorbs reports whether adding term would change neither x nor its derivatives.
func (x dual) absorbs(term dual) bool {
	const rounding = 0x1p-52
	return math.Abs(term.v) <= rounding*math.Abs(x.v) &&
		math.Abs(term.da) <= rounding*math.Abs(x.da) && math.Abs(term.db) <= rounding*math.Abs(x.db)
}

// maxIterations is ten times what a series or a fraction takes below peakedFrom.
const maxIterations = 4000

// sumSeries returns first + next(1) + next(2) + ..., or NaN if that does not settle.
func sumSeries(first dual, next func(m float64) dual) dual {
	sum := first
	for m := 1.0; m <= maxIterations && finite(sum.v); m++ {
		term := next(m)
		if sum.absorbs(term) {
			return sum
		}
		sum = sum.plus(term)
	}
	return dual{v: math.NaN()}
}

// continuedFraction returns first + a₁/(b₁ + a₂/(b₂ + ...)) by Steed's method, in which
// the derivatives of the steps die away as the steps do.
func continuedFraction(first dual, terms func(m float64) (a, b dual)) dual {
	var ratio, step dual
	return sumSeries(first, func(m float64) dual {
		a, b := terms(m)
		if m == 1 {
			ratio = b.inverse()
			step = a.times(ratio)
			return step
		}
		carried := a.times(ratio)
		ratio = b.plus(carried).inverse()
		step = step.times(carried.times(ratio)).scale(-1)
		return step
	})
}
