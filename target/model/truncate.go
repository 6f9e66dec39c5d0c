package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// truncated reports whether bounds have taken mass from d. Flat has none to
// lose, and Uniform's formulas use the bounds as they are.
func (d Dist) truncated() bool { return d.whole != nil }

// untruncated returns dist as it was before any bounds.
func (dist distribution) untruncated() distribution {
	if dist.whole == nil {
		return dist
	}
	return dist.with(*dist.whole)
}

// cuts returns the bounds as lower < X <= upper. One that cuts nothing is infinite.
func (d Dist) cuts() (lower, upper *graph.Node) {
	lower, upper = minusInf, plusInf
	if d.cut[0] {
		lower = d.justBelow(d.lower)
	}
	if d.cut[1] {
		upper = d.upper
	}
	return lower, upper
}

// halved reports whether one bound is at a centre of symmetry, and the other is open.
func (d Dist) halved() bool {
	bound := d.lower
	if d.cut[1] {
		bound = d.upper
	}
	return d.family.symmetric && d.cut[0] != d.cut[1] && (bound == d.args[0] || graph.Sub(bound, d.args[0]).Is(0))
}

// logMass returns the log probability between the bounds.
func (dist distribution) logMass() *graph.Node {
	if dist.halved() {
		return graph.Const(-math.Ln2)
	}
	return graph.RequirePossible(dist.untruncated().logBetween(dist.cuts()))
}

// lostLogMass is the size of a log mass from which its rounding error may reach 1.
const lostLogMass = 1e12

// renormalised takes the log mass from the whole distribution's log density of x. Where both
// are vast, the difference is rounding error, which could pass for a mode and hold a chain.
// So a bound on that error is taken off too: it is 0 elsewhere, and slopes the way back.
func (dist distribution) renormalised(x, logProb *graph.Node) *graph.Node {
	logMass := dist.logMass()
	logProb = graph.Sub(logProb, logMass)
	if logMass.Value() == nil {
		logProb = graph.Add(logProb, graph.Min(zero, graph.Shift(graph.Scale(1/lostLogMass, logMass), 1)))
	}
	if dist.family == poisson && dist.cut[1] {
		return dist.farAboveBound(x, logProb)
	}
	return logProb
}

// drawTruncated keeps a draw of the whole distribution if it falls between the bounds,
// and otherwise inverts the distribution function. Either way the draw is exact.
func (dist distribution) drawTruncated() *graph.Node {
	whole := dist.untruncated()
	if whole.family.draw == nil {
		return dist.drawByInversion(zero)
	}
	x := whole.draw()
	if dist.halved() {
		centre := dist.args[0]
		distance := graph.Abs(graph.Sub(x, centre))
		if dist.cut[1] {
			return graph.Sub(centre, distance)
		}
		return graph.Add(centre, distance)
	}
	inside := graph.Not(graph.Or(graph.Less(x, dist.lower), graph.Less(dist.upper, x)))
	return graph.Where(inside, x, dist.drawByInversion(inside))
}

// drawByInversion returns draws of dist, but NaN in the rows to skip.
func (dist distribution) drawByInversion(skip *graph.Node) *graph.Node {
	whole := dist.untruncated()
	lower, upper := dist.cuts()
	goal := graph.Sub(graph.RequirePossible(whole.logBetween(lower, upper)), standardExponentials(dist.n))
	return graph.Invert(func(x *graph.Node) *graph.Node { return whole.logBetween(lower, x) },
		graph.Where(skip, graph.Const(math.NaN()), goal), dist.justBelow(dist.lower), dist.upper, dist.family.kind == counts)
}
