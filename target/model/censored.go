package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Censored returns the distribution of a draw from d that is recorded as lower if it
// falls below that, and as upper if it falls above. So an observation at a limit has
// the probability of the whole tail, and a prediction is clamped to the limits.
// [Bounded] is for data from which such draws are missing altogether.
//
// The limits may be infinite, or differ by row. For survival times, upper is the
// time at which each row's follow-up ended, or would have. If that is unknown for a
// row whose event was seen, +Inf gives the same likelihood.
func Censored[L, U Operand](d Dist, lower L, upper U) Dist {
	lo, hi := limits(Const(lower)), limits(Const(upper))
	inner, err := d.withLimits("Censored", "limit", lo, hi)
	if err != nil {
		return Dist{origin: origin{err: err}}
	}
	c := censoring{d, lo.node, hi.node}
	f := &family{
		name: "Censored", kind: d.family.kind, supportHint: "; record a censored value as its limit",
		logProb: c.logProb, between: c.between, draw: c.draw, explainedBy: c.explainedBy, censoring: &c,
	}
	if f.kind == reals {
		f.atoms = c.atoms
	}
	d = Dist{
		origin: inner.origin, family: f, shape: inner.shape, args: append(inner.nodes(), c.lower, c.upper),
		lower: c.clamp(inner.lower), upper: c.clamp(inner.upper), components: []Dist{inner},
		conditions: []graph.Check{inOrder("limit", c.lower, c.upper, inner.shape)},
	}
	if inner.ordered {
		return d.failf("an Ordered distribution can only be a prior")
	}
	if err := checkOrder("limit", c.lower, c.upper, d.shape, false); err != nil {
		return d.failf("%w", err)
	}
	for _, limit := range []Expr{lo, hi} {
		for i, v := range limit.node.Value() {
			if f.kind == counts && v != math.Floor(v) {
				return d.failf("a limit is %g%s; under %s it must be a whole number", v, at(limit.shape, i), inner.family.name)
			}
		}
	}
	return d
}

type censoring struct {
	inner        Dist
	lower, upper *graph.Node
}

func (c censoring) clamp(x *graph.Node) *graph.Node { return least(greatest(x, c.lower), c.upper) }

// atLimits returns 1 where x stands for the lower tail, and for the upper. A limit
// that the support does not pass censors nothing.
func (c censoring) atLimits(x *graph.Node) (below, above *graph.Node) {
	return graph.And(graph.Below(c.inner.lower, c.lower), equal(x, c.lower)),
		graph.And(graph.Below(c.upper, c.inner.upper), equal(x, c.upper))
}

func (c censoring) atoms(x *graph.Node) *graph.Node {
	return graph.Or(graph.Or(c.atLimits(x)), c.inner.atomsAt(x))
}

func (c censoring) explainedBy(v float64, i int) *Dist {
	_, lower := elementRange(c.lower, i)
	upper, _ := elementRange(c.upper, i)
	first, _ := elementRange(c.inner.lower, i)
	_, last := elementRange(c.inner.upper, i)
	if v <= lower && lower > first || v >= upper && upper < last {
		return nil
	}
	return &c.inner
}

func (c censoring) logProb(dist distribution, x *graph.Node) *graph.Node {
	inner := dist.with(c.inner)
	below, above := c.atLimits(x)
	logProb := inner.logProbAnywhere(inner.standIn(x, graph.Not(graph.Or(below, above))))
	if !below.Is(0) {
		logProb = graph.Choose(below, inner.logBetween(minusInf, c.lower), logProb)
	}
	if !above.Is(0) {
		logProb = graph.Choose(above, inner.logBetween(inner.justBelow(c.upper), plusInf), logProb)
	}
	return unless(graph.RequireAtMost(c.lower, c.upper), 0, plus, logProb)
}

func (c censoring) between(dist distribution, a, b *graph.Node) *graph.Node {
	overlaps := graph.And(graph.Below(a, c.upper), graph.Not(graph.Below(b, c.lower)))
	a, b = graph.Choose(graph.Below(a, c.lower), minusInf, a), graph.Choose(graph.Below(b, c.upper), b, plusInf)
	return graph.Choose(overlaps, dist.with(c.inner).logBetween(a, b), minusInf)
}

func (c censoring) draw(dist distribution) *graph.Node {
	return graph.Min(graph.Max(dist.with(c.inner).draw(), c.lower), c.upper)
}
