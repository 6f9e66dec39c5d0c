package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// checkSupport finds data that no value of the parameters could explain.
func (dist distribution) checkSupport(y []float64, s shape) error {
	for i, v := range y {
		if err := dist.checkValue(v, i, s); err != nil {
			return err
		}
	}
	return dist.checkKind(y, s)
}

// checkValue tests v, which is element i of s, against the bounds.
func (d *Dist) checkValue(v float64, i int, s shape) error {
	lo, _ := elementRange(d.lower, i)
	_, hi := elementRange(d.upper, i)
	if v < lo || v > hi || (v == lo || v == hi) && d.isOpenAt(v, i) {
		return fmt.Errorf("the value %g at %s is outside the support of %s, which lies between %g and %g%s",
			v, s.position(i), d.family.name, lo, hi, d.family.supportHint)
	}
	if d.family.explainedBy != nil {
		if c := d.family.explainedBy(v, i); c != nil {
			return c.checkValue(v, i, s)
		}
	}
	return nil
}

// isOpenAt reports whether v is an end of the family's own support that data cannot take.
func (d *Dist) isOpenAt(v float64, i int) bool {
	if d.whole != nil {
		d = d.whole
	}
	if d.family.open == nil {
		return false
	}
	below, above := d.family.open(d.args)
	lo, _ := elementRange(d.lower, i)
	_, hi := elementRange(d.upper, i)
	return below && v == lo || above && v == hi
}

// checkKind tests what bounds do not: that counts are whole, and that rows add up.
func (dist distribution) checkKind(y []float64, s shape) error {
	k := dist.family.kind
	if i := slices.IndexFunc(y, func(v float64) bool { return v != math.Floor(v) }); k.discrete() && i >= 0 {
		return fmt.Errorf("the value %g at %s is outside the support of %s, which is whole numbers", y[i], s.position(i), dist.family.name)
	}
	switch k {
	case simplexes:
		return sumsToOne(s, simplexTolerance)(y)
	case countVectors:
		return dist.checkTrials(y, s)
	default:
		return nil
	}
}

// simplexTolerance is how far from 1 the elements of a simplex may sum.
const simplexTolerance = 1e-8

func elementRange(a *graph.Node, i int) (lo, hi float64) {
	if values := a.Value(); values != nil {
		return graph.At(values, i), graph.At(values, i)
	}
	return a.Range()
}

// unbounded reports whether some element has no lower bound, or no upper one.
func (d Dist) unbounded() bool {
	return slices.Contains(d.lower.Value(), math.Inf(-1)) || slices.Contains(d.upper.Value(), math.Inf(1))
}

// strictlyInside returns 1 where x lies between the bounds, and on neither.
func (d Dist) strictlyInside(x *graph.Node) *graph.Node {
	return graph.And(graph.Below(d.lower, x), graph.Below(x, d.upper))
}

// standIn replaces the data in x that a formula's result is not used for by points of
// the support. A NaN or an infinity among the constants would defeat the rewrites.
func (d Dist) standIn(x, used *graph.Node) *graph.Node {
	if x.Value() == nil || used.Value() == nil || used.Is(1) {
		return x
	}
	values := make([]float64, max(x.Len(), used.Len()))
	if len(values) == 1 {
		values = make([]float64, max(d.lower.Len(), d.upper.Len()))
	}
	for i := range values {
		lo, _ := elementRange(d.lower, i)
		_, hi := elementRange(d.upper, i)
		switch {
		case graph.At(used.Value(), i) != 0:
			values[i] = graph.At(x.Value(), i)
		case d.family.kind == counts || lo < 0 && hi > 0:
			values[i] = min(max(0, lo), hi)
		case lo >= 0:
			values[i] = min(2*lo+1, lo/2+hi/2)
		default:
			values[i] = max(2*hi-1, lo/2+hi/2)
		}
	}
	return graph.Const(values...)
}

// reachable is standIn for bounds that depend on parameters. It replaces the data that
// are outside them whatever those are.
func (d Dist) reachable(x *graph.Node) *graph.Node {
	if x.Value() == nil || d.lower.Value() != nil && d.upper.Value() != nil {
		return x
	}
	lo, _ := d.lower.Range()
	_, hi := d.upper.Range()
	return d.standIn(x, graph.Not(graph.Or(graph.Below(x, graph.Const(lo)), graph.Below(graph.Const(hi), x))))
}

// atomsAt returns 1 where a distribution of real values has a point mass at x.
func (d Dist) atomsAt(x *graph.Node) *graph.Node {
	if d.family.atoms == nil {
		return zero
	}
	return graph.And(d.family.atoms(x), graph.Not(d.outside(x)))
}

// outside returns 1 where x is beyond a bound.
func (d Dist) outside(x *graph.Node) *graph.Node {
	return graph.Or(graph.Below(x, d.lower), graph.Below(d.upper, x))
}

func equal(a, b *graph.Node) *graph.Node {
	return graph.Not(graph.Or(graph.Below(a, b), graph.Below(b, a)))
}
