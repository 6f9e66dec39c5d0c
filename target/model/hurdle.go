package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Hurdle returns the distribution that gives 0 with probability p, and otherwise a
// draw from d that is not 0. A d of counts is cut to start at 1. A continuous one,
// such as [LogNormal], is used as it is, with any negative values that it has.
//
// If d may give zeros of its own beside the extra ones, the model is zero-inflated
// instead: Mixture(p, Poisson(0), d).
func Hurdle[P Operand](p P, d Dist) Dist {
	chance, f := Const(p), &family{name: "Hurdle"}
	h := newDist(f, argument{"p", chance, probability})
	h.origin = h.join(d.source())
	if h.err != nil {
		return h
	}
	lo, _ := d.lower.Range()
	f.kind = d.family.kind
	switch {
	case !f.kind.univariate() || d.family == flat || d.ordered || d.family.series:
		return h.failf("%s is not a proper distribution of single values", d.family.name)
	case d.family.atoms != nil:
		return h.failf("%s has point masses of its own; put the Hurdle inside it", d.family.name)
	case f.kind == counts && lo < 0:
		return h.failf("%s has negative counts", d.family.name)
	case chance.shape.rank > 0 && d.shape.rank > 0 && chance.shape != d.shape:
		return h.failf("the lengths do not match: p is %v, but %s describes %v", chance, d.family.name, d.shape)
	case f.kind == counts && lo < 1:
		d = Bounded(d, 1, math.Inf(1))
		if d.err != nil {
			return h.failf("%w", d.err)
		}
	}
	h.shape, h.lower, h.upper = d.shape, least(zero, d.lower), greatest(zero, d.upper)
	if chance.shape.rank > 0 {
		h.shape = chance.shape
	}
	h.args, h.components = append(h.args, d.nodes()...), []Dist{d}
	m := mixture{eitherOr(chance.node), []Dist{alwaysZero(f.kind), d}}
	f.between, f.draw = m.between, m.draw
	f.logProb = func(dist distribution, x *graph.Node) *graph.Node {
		rest, zeros := dist.with(d), isZero(x)
		logProb := graph.Add(m.logWeights[1], rest.logProbAnywhere(rest.standIn(x, graph.Not(zeros))))
		return graph.Add(graph.Choose(zeros, m.logWeights[0], logProb), graph.RequireAtMost(zero, chance.node), graph.RequireAtMost(chance.node, one))
	}
	f.explainedBy = func(v float64, _ int) *Dist {
		if v == 0 {
			return nil
		}
		return &d
	}
	if f.kind == reals {
		f.atoms = isZero
	}
	return h
}

func isZero(x *graph.Node) *graph.Node { return equal(x, zero) }

// alwaysZero returns the point mass at 0, as far as a hurdle needs it.
func alwaysZero(k kind) Dist {
	return Dist{shape: scalar, lower: zero, upper: zero, family: &family{
		kind: k,
		draw: func(dist distribution) *graph.Node { return graph.Tile(zero, dist.n) },
		between: func(_ distribution, a, b *graph.Node) *graph.Node {
			return graph.Choose(graph.And(graph.Below(a, zero), graph.Not(graph.Below(b, zero))), zero, minusInf)
		},
	}}
}
