package model

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Mixture returns the distribution that picks a component for each observation,
// with the choice summed out. The weights are as for [Categorical].
//
// With two components they may instead be the probability of the first: a scalar,
// or a vector or a one-column matrix with an element for each observation. A vector
// of 2 is always the two weights, so where there may be just two observations, pass
// the probabilities as p.Reshape(n, 1).
func Mixture[W Operand](weights W, components ...Dist) Dist {
	w, k := Const(weights), len(components)
	f := &family{name: "Mixture"}
	weight, ofFirst := argument{"weights", w, nonNegative}, k == 2 && w.shape.cols != 2
	if ofFirst && w.node != nil && w.node.Value() == nil {
		weight.domain = probability
	}
	d := newDist(f, weight)
	for _, c := range components {
		d.origin = d.join(c.source())
	}
	if d.err != nil {
		return d
	}
	m, rows := mixture{components: slices.Clone(components)}, w.shape.perRow()
	switch {
	case ofFirst && (w.shape.rank < 2 || w.shape.cols == 1):
		for i := range w.Len() {
			if lo, _ := elementRange(w.node, i); lo > 1 {
				return d.failf("the weight is %g%s; as the probability of the first of 2 components, it must be %s", lo, at(w.shape, i), probability.text)
			}
		}
		m.logWeights = eitherOr(w.node)
		if w.shape.rank == 1 {
			rows = w.shape
		}
	case k < 2 || w.shape.cols != k:
		return d.failf("weights is %v for %d components; there must be a weight for each of at least 2", w, k)
	default:
		table, err := logShares(w)
		if err != nil {
			return d.failf("%w", err)
		}
		m.logWeights = columns(table, k)
	}
	d = d.cover(components, rows)
	if d.err != nil {
		return d
	}
	d.components = m.components
	f.kind, f.logProb, f.between, f.draw = components[0].family.kind, m.logProb, m.between, m.draw
	return d
}

// eitherOr returns the log weights of two components, of which the first has the probability p.
func eitherOr(p *graph.Node) []*graph.Node { return []*graph.Node{graph.Log(p), graph.Log1m(p)} }

// cover widens d's shape and support to those of all the components, and to the rows of weights.
func (d Dist) cover(components []Dist, rows shape) Dist {
	first := components[0]
	d.shape, d.lower, d.upper = first.shape, first.lower, first.upper
	if rows.rank > 0 {
		d.shape = rows
		if !first.family.kind.univariate() {
			d.shape = matrix(rows.cols, first.shape.cols)
		}
	}
	for i, c := range components {
		k := c.family.kind
		switch {
		case c.ordered || c.family == flat || k == simplexes || k == choleskyFactors:
			return d.failf("component %d is Flat, Ordered, a Dirichlet or an LKJCholesky, which cannot be mixed", i)
		case c.family.series:
			return d.failf("component %d is a %s, which describes a whole series and cannot be mixed", i, c.family.name)
		case k != first.family.kind:
			return d.failf("%s and %s draw different kinds of value", first.family.name, c.family.name)
		case c.shape != d.shape && (k.univariate() && min(c.shape.rank, d.shape.rank) > 0 || !c.shape.fits(d.shape) && !d.shape.fits(c.shape)):
			return d.failf("the lengths do not match: component %d describes %v, and the weights and the rest %v", i, c.shape, d.shape)
		case c.shape.rank > d.shape.rank:
			d.shape = c.shape
		}
		if c.family.atoms != nil {
			d.family.atoms = mixture{components: slices.Clone(components)}.atoms
		}
		d.args = append(d.args, c.nodes()...)
		d.lower, d.upper = least(d.lower, c.lower), greatest(d.upper, c.upper)
	}
	return d
}

type mixture struct {
	logWeights []*graph.Node // of each component: one, or one for each observation
	components []Dist
}

// logMean returns the logarithm of the weighted mean of the components' exp(logProb).
func (m mixture) logMean(logProb func(c Dist) *graph.Node) (total *graph.Node) {
	for j, c := range m.components {
		joint := graph.Add(m.logWeights[j], logProb(c))
		if j == 0 {
			total = joint
		} else {
			total = graph.LogAddExp(total, joint)
		}
	}
	return total
}

func (m mixture) logProb(dist distribution, x *graph.Node) *graph.Node {
	return m.logMean(dist.componentLogProb(x))
}

// componentLogProb gives each component's log density at x. At a point mass of one,
// those that have only a density there have no probability.
func (dist distribution) componentLogProb(x *graph.Node) func(c Dist) *graph.Node {
	atoms := mixture{components: dist.components}.atoms(x)
	return func(c Dist) *graph.Node {
		return graph.Tile(graph.Choose(graph.And(atoms, graph.Not(c.atomsAt(x))), minusInf, dist.with(c).logProbAnywhere(x)), dist.events())
	}
}

func (m mixture) between(dist distribution, a, b *graph.Node) *graph.Node {
	return m.logMean(func(c Dist) *graph.Node { return dist.with(c).logBetween(a, b) })
}

func (m mixture) atoms(x *graph.Node) *graph.Node {
	atoms := zero
	for _, c := range m.components {
		atoms = graph.Or(atoms, c.atomsAt(x))
	}
	return atoms
}

func (m mixture) draw(dist distribution) *graph.Node {
	k := len(m.components)
	return dist.drawComponents(m.components, categories(dist.events(), k, graph.Transpose(graph.Concat(m.logWeights...), k)))
}

// drawComponents returns a draw from the component that each of the choices names.
func (dist distribution) drawComponents(components []Dist, choices *graph.Node) *graph.Node {
	args := []*graph.Node{choices}
	for _, c := range components {
		args = append(args, dist.with(c).draw())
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
