package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Positive returns Bounded(d, 0, +Inf), for a continuous d.
func Positive(d Dist) Dist {
	if d.source().err == nil && d.family.kind == counts {
		return d.failf("it cannot be Bounded by Positive, which would keep its zeros; to leave them out, write Bounded(d, 1, math.Inf(1))")
	}
	return Bounded(d, 0, math.Inf(1))
}

// HalfNormal returns Positive(Normal(0, sigma)), a usual prior for a scale.
func HalfNormal[S Operand](sigma S) Dist { return Positive(Normal(0, sigma)) }

// HalfCauchy returns Positive(Cauchy(0, sigma)), a heavy-tailed prior for a scale.
func HalfCauchy[S Operand](sigma S) Dist { return Positive(Cauchy(0, sigma)) }

// Bounded returns d, a distribution of single values, cut to lie between lower and
// upper. It is renormalised, as by Stan's T[lower, upper], and serves for priors and
// for truncated data. The bounds may be infinite, differ by element, or depend on
// parameters. Those of a count are inclusive, and must be data.
func Bounded[L, U Operand](d Dist, lower L, upper U) Dist {
	lo, hi := limits(Const(lower)), limits(Const(upper))
	whole := d
	d, err := d.withLimits("Bounded", "bound", lo, hi)
	if err != nil {
		return Dist{origin: origin{err: err}}
	}
	d = d.boundedBy(greatest(d.lower, lo.node), least(d.upper, hi.node))
	if d.err != nil {
		return d
	}
	d.cut = [2]bool{d.cut[0] || d.lower != whole.lower, d.cut[1] || d.upper != whole.upper}
	if d.whole == nil && (d.cut[0] || d.cut[1]) && d.family != flat && d.family != uniform {
		d.whole = &whole
	}
	if d.truncated() && d.model == nil {
		if lo, _ := (distribution{d, d.shape.size(), 1}).logMass().Range(); math.IsNaN(lo) {
			return d.failf("the probability between the bounds is 0, or too small to compute")
		}
	}
	return d
}

// withLimits returns d with the origin and the shape that it has together with two
// bounds or limits, by which it is to be Bounded or Censored.
func (d Dist) withLimits(op, noun string, lower, upper Expr) (Dist, error) {
	d.origin = d.source().join(sources([]Expr{lower, upper}))
	if d.err != nil {
		return d, d.err
	}
	if err := d.checkTails(); err != nil && (d.family != flat || op != "Bounded") {
		return d, d.failf("it cannot be %s, as %w", op, err).err
	}
	for _, limit := range []Expr{lower, upper} {
		if limit.shape.rank > 0 && d.shape.rank > 0 && limit.shape != d.shape {
			return d, d.failf("the lengths do not match: a %s is %v, but the rest describe %v", noun, limit, d.shape).err
		}
		if d.family.kind == counts && limit.node.Value() == nil {
			return d, d.failf("a %s depends on a parameter; that of a count must be data", noun).err
		}
		if limit.shape.rank > 0 {
			d.shape = limit.shape
		}
	}
	return d, nil
}

// boundedBy returns d with the given support, which for counts is rounded inwards.
func (d Dist) boundedBy(lower, upper *graph.Node) Dist {
	if d.family.kind == counts && lower != d.lower {
		lower = graph.Sub(zero, graph.Floor(graph.Scale(-1, lower)))
	}
	if d.family.kind == counts && upper != d.upper {
		upper = graph.Floor(upper)
	}
	d.lower, d.upper = lower, upper
	if err := checkOrder("bound", lower, upper, d.shape, d.family.kind == counts); err != nil {
		return d.failf("%w", err)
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
