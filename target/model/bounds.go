package model

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Positive returns Bounded(d, 0, +Inf).
func Positive(d Dist) Dist { return Bounded(d, 0, math.Inf(1)) }

// HalfNormal returns Positive(Normal(0, sigma)), a usual prior for a scale.
func HalfNormal[S Operand](sigma S) Dist { return Positive(Normal(0, sigma)) }

// HalfCauchy returns Positive(Cauchy(0, sigma)), a heavy-tailed prior for a scale.
func HalfCauchy[S Operand](sigma S) Dist { return Positive(Cauchy(0, sigma)) }

// Bounded returns the continuous distribution d cut to lie between lower and
// upper, which may be infinite or depend on parameters. It is renormalised, as
// by Stan's T[lower, upper], and serves for priors and for truncated data.
// That takes d's distribution function, so the shape arguments of StudentT,
// Gamma, InverseGamma and Beta must be single numbers.
func Bounded[L, U Operand](d Dist, lower L, upper U) Dist {
	lo, hi := Const(lower), Const(upper)
	if o := d.source().join(sources([]Expr{lo, hi})); o.err == nil {
		d.origin = o
	} else {
		return Dist{origin: o}
	}
	if d.family.standard == nil && d.family != flat && d.family != uniform {
		return d.failf("it cannot be Bounded, which takes one continuous distribution of single values")
	}
	for _, bound := range []Expr{lo, hi} {
		if bound.shape.rank > 0 && d.shape.rank > 0 && bound.shape != d.shape {
			return d.failf("the lengths do not match: a bound is %v, but the rest describe %v", bound, d.shape)
		}
		if bound.Len() > 1 && slices.ContainsFunc(bound.node.Value(), func(v float64) bool { return math.IsInf(v, 0) }) {
			return d.failf("a bound of several values must be finite")
		}
		if bound.shape.rank > 0 {
			d.shape = bound.shape
		}
	}
	newLower, newUpper := greatest(d.lower, lo.node), least(d.upper, hi.node)
	d.cut = [2]bool{d.cut[0] || newLower != d.lower, d.cut[1] || newUpper != d.upper}
	d.lower, d.upper = newLower, newUpper
	d = d.checkBounds()
	if d.err != nil || !d.truncated() {
		return d
	}
	if form, err := d.family.standard(d.args); err != nil && !d.halved(form) {
		return d.failf("%w", err)
	}
	if lo, _ := d.logMass().Range(); d.logMass().Value() != nil && !(lo > math.Inf(-1)) {
		return d.failf("the probability between the bounds is too small to compute")
	}
	return d
}

// Ordered returns the prior d for a vector whose elements increase. If all the
// elements have one distribution, it is that of their sorted draws, and is
// normalised. Otherwise its density is the product of theirs, which is right up
// to a constant, and their arguments must be constants.
func Ordered(d Dist) Dist {
	d.origin = d.source()
	if d.err == nil && (d.family.kind != reals || d.family.series) {
		return d.failf("it cannot be Ordered, which takes a continuous distribution of single values")
	}
	d.ordered = true
	return d
}

func (d Dist) checkBounds() Dist {
	for i := range d.shape.size() {
		lo, _ := elementRange(d.lower, i)
		if _, hi := elementRange(d.upper, i); lo >= hi {
			return d.failf("the lower bound %g is not below the upper bound %g%s", lo, hi, at(d.shape, i))
		}
	}
	return d
}

// greatest and least return one of their arguments if they can, the first for
// choice, so that an infinite bound stays a constant.
func greatest(a, b *graph.Node) *graph.Node {
	switch {
	case a == b || graph.AtMost(b, a):
		return a
	case graph.AtMost(a, b):
		return b
	}
	return graph.Max(a, b)
}

func least(a, b *graph.Node) *graph.Node {
	switch {
	case a == b || graph.AtMost(a, b):
		return a
	case graph.AtMost(b, a):
		return b
	}
	return graph.Min(a, b)
}
