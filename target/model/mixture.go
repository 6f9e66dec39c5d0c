package model

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Mixture returns the distribution that picks a component for each observation,
// with the choice summed out. The weights are as for [Categorical]. With two
// components they may also be a scalar: the probability of the first.
func Mixture[W Operand](weights W, components ...Dist) Dist {
	w, k := Const(weights), len(components)
	f := &family{name: "Mixture"}
	weight := argument{"weights", w, nonNegative}
	if w.shape.rank == 0 && w.node != nil && w.node.Value() == nil {
		weight.domain = probability
	}
	d := newDist(f, weight)
	for _, c := range components {
		d.origin = d.join(c.source())
	}
	if d.err != nil {
		return d
	}
	switch {
	case k == 2 && w.shape.rank == 0:
		if lo, _ := w.node.Range(); lo > 1 {
			return d.failf("the weight is %g; it must be %s", lo, probability.text)
		}
		d.args[0] = graph.Concat(graph.Log(w.node), graph.Log1m(w.node))
	case k < 2 || w.shape.cols != k:
		return d.failf("weights is %v for %d components; there must be a weight for each of at least 2", w, k)
	default:
		choice := Categorical(w)
		if choice.err != nil {
			return choice
		}
		d.args[0] = choice.args[0]
	}
	d = d.cover(components, w.shape)
	if d.err != nil {
		return d
	}
	d.components = slices.Clone(components)
	m := mixture{d.args[0], d.components}
	f.kind, f.logProb, f.draw = components[0].family.kind, m.logProb, m.draw
	return d
}

// cover widens d's shape and support to those of all the components.
func (d Dist) cover(components []Dist, weights shape) Dist {
	first := components[0]
	d.shape, d.lower, d.upper = first.shape, first.lower, first.upper
	if weights.rank == 2 {
		d.shape = vector(weights.rows)
		if first.family.kind == vectors {
			d.shape = matrix(weights.rows, first.shape.cols)
		}
	}
	for i, c := range components {
		k := c.family.kind
		switch {
		case c.ordered || c.family.draw == nil || !k.univariate() && k != vectors:
			return d.failf("component %d is Flat, Ordered, a Dirichlet or an LKJCholesky, which cannot be mixed", i)
		case c.family.series:
			return d.failf("component %d is a %s, which describes a whole series and cannot be mixed", i, c.family.name)
		case k != first.family.kind:
			return d.failf("%s and %s draw different kinds of value", first.family.name, c.family.name)
		case c.shape != d.shape && (k.univariate() && min(c.shape.rank, d.shape.rank) > 0 || !c.shape.fits(d.shape) && !d.shape.fits(c.shape)):
			return d.failf("the lengths do not match: component %d describes %v, and the rest %v", i, c.shape, d.shape)
		case c.shape.rank > d.shape.rank:
			d.shape = c.shape
		}
		d.args = append(d.args, c.nodes()...)
		d.lower, d.upper = least(d.lower, c.lower), greatest(d.upper, c.upper)
	}
	return d
}

type mixture struct {
	logWeights *graph.Node // one row, or one for each observation
	components []Dist
}

func (m mixture) logProb(dist distribution, x *graph.Node) (total *graph.Node) {
	k := len(m.components)
	for j, c := range m.components {
		logWeight := graph.GatherFunc(m.logWeights, m.logWeights.Len()/k, func(i int) int { return i*k + j })
		joint := graph.Add(logWeight, distribution{c, dist.n, dist.width}.logProbAnywhere(x))
		if j == 0 {
			total = joint
		} else {
			total = graph.LogAddExp(total, joint)
		}
	}
	return total
}

func (m mixture) draw(dist distribution) *graph.Node {
	return dist.drawComponents(categories(dist.events(), len(m.components), m.logWeights))
}

// drawComponents returns a draw from the component that each of the choices names.
func (dist distribution) drawComponents(choices *graph.Node) *graph.Node {
	args := []*graph.Node{choices}
	for _, c := range dist.components {
		args = append(args, distribution{c, dist.n, dist.width}.draw())
	}
	return graph.Opaque(dist.n, func(dst []float64, in [][]float64, _ *rng.Rand) {
		for i := range dst {
			dst[i] = in[0][i/dist.width]
			if !math.IsNaN(dst[i]) {
				dst[i] = in[1+int(dst[i])][i]
			}
		}
	}, args...)
}
