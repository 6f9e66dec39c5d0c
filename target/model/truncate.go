package model

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// A standardForm writes a distribution, or its logarithm, as location + scale*z.
type standardForm struct {
	location, scale *graph.Node
	logarithmic     bool
	symmetric       bool // whether z is
	tails           *tails
}

// tails describes z, in logarithms so that a far tail keeps its mass.
type tails struct{ logCDF, logSurvival, logPDF func(z float64) float64 }

// onInterval extends t from (lo, hi), where it is defined, to the whole line.
func onInterval(lo, hi float64, t tails) *tails {
	extend := func(f func(float64) float64, below, above float64) func(float64) float64 {
		return func(z float64) float64 {
			switch {
			case z <= lo:
				return below
			case z >= hi:
				return above
			}
			return f(z)
		}
	}
	never := math.Inf(-1)
	return &tails{extend(t.logCDF, never, 0), extend(t.logSurvival, 0, never), extend(t.logPDF, never, never)}
}

// fixed returns the value of a shape argument on which tails depend.
func fixed(name string, a *graph.Node) (float64, error) {
	if lo, _ := a.Range(); a.Is(lo) {
		return lo, nil
	}
	return 0, fmt.Errorf("to be Bounded, its %s must be a single number; or put the bounds on Flat(), and the density in a Factor", name)
}

// truncated reports whether bounds have taken mass from d. Flat has none to
// lose, and Uniform's formulas use the bounds as they are.
func (d Dist) truncated() bool { return d.family.standard != nil && (d.cut[0] || d.cut[1]) }

// halved reports whether one bound is at a centre of symmetry, and the other is open.
func (d Dist) halved(form standardForm) bool {
	bound := d.lower
	if d.cut[1] {
		bound = d.upper
	}
	return form.symmetric && !form.logarithmic && d.cut[0] != d.cut[1] &&
		(bound == form.location || graph.Sub(bound, form.location).Is(0))
}

// standardBounds returns the bounds on z.
func (d Dist) standardBounds(form standardForm) (lower, upper *graph.Node) {
	bounds := [2]*graph.Node{minusInf, plusInf}
	for side, x := range [...]*graph.Node{d.lower, d.upper} {
		if !d.cut[side] {
			continue
		}
		if form.logarithmic {
			x = graph.Log(x)
		}
		bounds[side] = graph.Div(graph.Sub(x, form.location), form.scale)
	}
	return bounds[0], bounds[1]
}

// logMass returns the log probability between the bounds.
func (d Dist) logMass() *graph.Node {
	form, _ := d.family.standard(d.args) // Bounded has checked it
	if d.halved(form) {
		return graph.Const(-math.Ln2)
	}
	lower, upper := d.standardBounds(form)
	t := form.tails
	return graph.Map2(func(a, b float64) (logMass, da, db float64) {
		if !(a < b) {
			return math.NaN(), 0, 0
		}
		logMass = t.logBetween(a, b)
		if math.IsInf(logMass, -1) {
			return math.NaN(), 0, 0 // the density would be +Inf, and trap a chain
		}
		return logMass, -math.Exp(t.logPDF(a) - logMass), math.Exp(t.logPDF(b) - logMass)
	}, lower, upper)
}

// logBetween returns the log probability from a to b. Where the difference of
// the tails would be mostly rounding error, it takes Simpson's rule.
func (t *tails) logBetween(a, b float64) float64 {
	const narrow, level = 1e-3, 1e-2
	_, near, far := t.smallerTail(a, b)
	if near-far < narrow {
		middle := t.logPDF(a/2 + b/2)
		if left, right := t.logPDF(a)-middle, t.logPDF(b)-middle; math.Abs(left)+math.Abs(right) < level {
			return middle + math.Log((b-a)*(math.Exp(left)+4+math.Exp(right))/6)
		}
	}
	return near + math.Log(-math.Expm1(far-near))
}

// smallerTail picks the tail that resolves the interval from a to b. It returns
// the tail's log probability beyond the end nearer the centre, and the other.
func (t *tails) smallerTail(a, b float64) (upper bool, near, far float64) {
	if beyond := t.logSurvival(a); beyond < -math.Ln2 {
		return true, beyond, t.logSurvival(b)
	}
	return false, t.logCDF(b), t.logCDF(a)
}

func (dist distribution) drawTruncated() *graph.Node {
	form, _ := dist.family.standard(dist.args)
	if dist.halved(form) {
		distance := graph.Abs(graph.Sub(dist.family.draw(dist), form.location))
		if dist.cut[1] {
			return graph.Sub(form.location, distance)
		}
		return graph.Add(form.location, distance)
	}
	lower, upper := dist.standardBounds(form)
	z := graph.Opaque(dist.n, func(dst []float64, in [][]float64, r *rng.Rand) {
		for i := range dst {
			dst[i] = form.tails.quantile(r.OpenFloat64(), graph.At(in[0], i), graph.At(in[1], i))
		}
	}, lower, upper)
	x := graph.Add(form.location, graph.Mul(form.scale, z))
	if form.logarithmic {
		x = graph.Exp(x)
	}
	return graph.Min(graph.Max(x, dist.lower), dist.upper)
}

// quantile inverts the distribution function of z cut to (a, b). It bisects the
// floating-point numbers between them, which is exact in 64 steps in any tail.
func (t *tails) quantile(u, a, b float64) float64 {
	if !(a < b) {
		return math.NaN()
	}
	upper, near, far := t.smallerTail(a, b)
	goal := near + math.Log1p(u*math.Expm1(far-near))
	lo, hi := ordinal(a), ordinal(b)
	for hi-lo > 1 {
		mid := lo + (hi-lo)/2
		if z := fromOrdinal(mid); upper && t.logSurvival(z) > goal || !upper && t.logCDF(z) < goal {
			lo = mid
		} else {
			hi = mid
		}
	}
	return fromOrdinal(hi)
}

const signBit = 1 << 63

// ordinal numbers the floating-point values in increasing order.
func ordinal(x float64) uint64 {
	if math.Signbit(x) {
		return ^math.Float64bits(x)
	}
	return math.Float64bits(x) | signBit
}

func fromOrdinal(k uint64) float64 {
	if k&signBit == 0 {
		return math.Float64frombits(^k)
	}
	return math.Float64frombits(k &^ signBit)
}
