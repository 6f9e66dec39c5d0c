package model

import (
	"errors"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// LogCDF returns log P(X <= x) at each element of x, where X has the distribution
// d of single values. It has a gradient in every argument, and keeps its digits far
// into both tails. The elements of x may be infinite, or outside the support.
func LogCDF[T Operand](d Dist, x T) Expr {
	return logTail("LogCDF", d, limits(Const(x)), func(t graph.Tails) *graph.Node { return t.Lower })
}

// LogCCDF returns log P(X > x), the logarithm of the survival function. It is
// otherwise like [LogCDF].
func LogCCDF[T Operand](d Dist, x T) Expr {
	return logTail("LogCCDF", d, limits(Const(x)), func(t graph.Tails) *graph.Node { return t.Upper })
}

func logTail(op string, d Dist, x Expr, side func(graph.Tails) *graph.Node) Expr {
	return applyToEach(op, func() Expr {
		s := x.shape
		if s.rank == 0 {
			s = d.shape
		}
		if err := d.checkTails(); err != nil {
			return failf("%s has no distribution function: %w", d.family.name, err)
		}
		dist, err := d.density(s)
		if err != nil {
			return failed(err)
		}
		return result(graph.Tile(side(dist.tails(x.node)), dist.n), s)
	}, x, Expr{origin: d.source(), node: zero})
}

// checkTails says why d has no distribution function, if it has none.
func (d Dist) checkTails() error {
	switch {
	case !d.family.kind.univariate():
		return errors.New("it does not draw single values")
	case d.family.series:
		return errors.New("it describes a whole series")
	case d.family == flat:
		return errors.New("it is improper")
	case d.family.tails == nil && d.family.between == nil:
		return fmt.Errorf("the Custom %q needs a LogCDF or a LogCCDF", d.family.name)
	}
	for _, c := range d.components {
		if err := c.checkTails(); err != nil {
			return err
		}
	}
	return nil
}

// leastRepeats is how often points must recur, on average, for tails to be computed once
// at each. Censoring needs them in some rows only, so fewer repeats might not pay.
const leastRepeats = 4

// tails returns log P(X <= x) and log P(X > x), for any x.
func (dist distribution) tails(x *graph.Node) graph.Tails {
	if dist.truncated() || dist.family.tails == nil {
		// As odds, a probability near 1 takes its digits from the other tail.
		return graph.TailsOfOdds(graph.Sub(dist.logBetween(minusInf, x), dist.logBetween(x, plusInf)))
	}
	if dist.shape.rank == 0 && x.Value() != nil && x.Len() >= leastRepeats {
		if values, index := distinct(x.Len(), func(i int) float64 { return x.Value()[i] }); leastRepeats*len(values) <= x.Len() {
			t := distribution{dist.Dist, len(values), 1}.tails(graph.Const(values...))
			return graph.Tails{Lower: graph.Gather(graph.Tile(t.Lower, len(values)), index), Upper: graph.Gather(graph.Tile(t.Upper, len(values)), index)}
		}
	}
	var begun, unfinished *graph.Node
	if dist.family.kind == counts {
		x = graph.Floor(x)
		begun, unfinished = graph.Not(graph.Below(x, dist.lower)), graph.Below(x, dist.upper)
	} else {
		begun, unfinished = shortOf(dist.lower, x), shortOf(x, dist.upper)
	}
	t := dist.family.tails(dist, dist.standIn(dist.reachable(x), graph.And(begun, unfinished)))
	return graph.Tails{
		Lower: graph.Choose(begun, graph.Choose(unfinished, t.Lower, zero), minusInf),
		Upper: graph.Choose(begun, graph.Choose(unfinished, t.Upper, minusInf), zero),
	}
}

// shortOf is a < b, but also holds where a link has only been rounded onto its limit,
// since a formula may still see through the link.
func shortOf(a, b *graph.Node) *graph.Node {
	if (a.Value() == nil || b.Value() == nil) && !a.MayBeInfinite() && !b.MayBeInfinite() && graph.AtMost(a, b) {
		return one
	}
	return graph.Below(a, b)
}

// logBetween returns log P(a < X <= b). Bounds, censoring and draws all come from it.
func (dist distribution) logBetween(a, b *graph.Node) *graph.Node {
	switch openBelow, openAbove := a.Is(math.Inf(-1)), b.Is(math.Inf(1)); {
	case openBelow && openAbove:
		return zero
	case dist.truncated():
		lower, upper := dist.cuts()
		return graph.Sub(dist.untruncated().logBetween(greatest(a, lower), least(b, upper)), dist.logMass())
	case dist.family.between != nil:
		return dist.family.between(dist, a, b)
	case openBelow:
		return dist.tails(b).Lower
	case openAbove:
		return dist.tails(a).Upper
	}
	if dist.family.kind == counts {
		a, b = graph.Floor(a), graph.Floor(b)
	}
	return graph.Choose(graph.Below(a, b), graph.LogBetween(dist.tails(a), dist.tails(b), dist.simpson(a, b)), minusInf)
}

// simpson estimates the log probability of a narrow interval from the density. It
// is nil if there is no density there.
func (dist distribution) simpson(a, b *graph.Node) *graph.Node {
	insideA, insideB := dist.strictlyInside(a), dist.strictlyInside(b)
	if dist.family.kind == counts || graph.And(insideA, insideB).Is(0) {
		return nil
	}
	a, b = dist.standIn(a, insideA), dist.standIn(b, insideB)
	density := func(x *graph.Node) *graph.Node { return dist.family.logProb(dist, x) }
	middle := graph.Shift(density(graph.Add(graph.Scale(0.5, a), graph.Scale(0.5, b))), math.Log(4))
	return graph.Add(graph.LogAddExp(graph.LogAddExp(density(a), density(b)), middle), graph.Log(graph.Scale(1.0/6, graph.Sub(b, a))))
}

// justBelow returns a point at which P(X <= point) is P(X < x).
func (d Dist) justBelow(x *graph.Node) *graph.Node {
	switch {
	case d.family.kind == counts:
		return graph.Shift(x, -1)
	case d.family.atoms == nil:
		return x
	}
	return graph.Map(func(v float64) (_, _ float64) {
		if math.IsInf(v, 0) {
			return v, 0
		}
		return math.Nextafter(v, math.Inf(-1)), 1
	}, x)
}
