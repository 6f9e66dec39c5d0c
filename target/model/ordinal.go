package model

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// OrderedLogistic returns the distribution of the ordered categories 0, 1, ..., k,
// in which P(y <= j) = Logistic(cutpoints[j] - eta): the proportional odds model
// (McCullagh, 1980). The k cutpoints must increase, so give them an [Ordered] prior,
// and leave the intercept out of eta. A matrix has a row of them for each observation.
func OrderedLogistic[E, C Operand](eta E, cutpoints C) Dist {
	e, c := Const(eta), Const(cutpoints)
	d := newDist(orderedLogistic, argument{"eta", e, finite}, argument{"cutpoints", c, finite})
	if d.err != nil {
		return d
	}
	d.shape = e.shape
	if c.shape.rank == 2 {
		d.shape = vector(c.shape.rows)
		if !e.shape.fits(d.shape) {
			return d.failf("the lengths do not match: eta is %v, but cutpoints is %v", e, c)
		}
	}
	if err := increasing(c.shape, true)(c.node.Value()); err != nil {
		return d.failf("%w", err)
	}
	d.lower, d.upper = zero, graph.Const(float64(c.shape.cols))
	d.args = append(d.args, d.upper)
	d.conditions = []graph.Check{{Subject: c.node, Test: increasing(c.shape, false)}}
	return d
}

// increasing tests each row of s. Draws of an Ordered vector may be rounded to ties.
func increasing(s shape, strictly bool) func([]float64) error {
	return func(c []float64) error {
		for i, v := range c {
			if i%s.cols > 0 && (v < c[i-1] || strictly && v == c[i-1]) {
				return fmt.Errorf("the cutpoints must increase, but %g at %s follows %g", v, s.position(i), c[i-1])
			}
		}
		return nil
	}
}

// ordinalArgs returns eta, the rows of cutpoints, and the length of a row.
func (d Dist) ordinalArgs() (eta, cutpoints *graph.Node, k int) {
	return d.args[0], d.args[1], int(d.args[2].Value()[0])
}

var orderedLogistic = &family{
	name: "OrderedLogistic", kind: counts, supportHint: categoryHint,
	logProb: ordinalLogProb,
	tails: func(dist distribution, y *graph.Node) graph.Tails {
		eta, cutpoints, k := dist.ordinalArgs()
		t := graph.TailsOfOdds(graph.Sub(graph.Lookup(columns(cutpoints, k), y), eta))
		if k == 1 {
			return t
		}
		return t.Plus(graph.Sum(graph.RequireAtMost(neighbours(cutpoints, k))))
	},
	draw: func(dist distribution) *graph.Node {
		eta, cutpoints, k := dist.ordinalArgs()
		return graph.Opaque(dist.n, func(dst []float64, in [][]float64, r *rng.Rand) {
			for i := range dst {
				u := r.OpenFloat64()
				latent := graph.At(in[0], i) + math.Log(u/(1-u))
				dst[i] = 0
				for _, c := range in[1][i*k%len(in[1]):][:k] {
					if c < latent {
						dst[i]++
					}
				}
			}
		}, eta, cutpoints)
	},
}

// ordinalLogProb writes Logistic(b) - Logistic(a) as Logistic(b) Logistic(-a) (1 - exp(a-b)),
// in which nothing cancels, and the last factor does not depend on eta.
func ordinalLogProb(dist distribution, y *graph.Node) *graph.Node {
	eta, cutpoints, k := dist.ordinalArgs()
	rows := cutpoints.Len() / k
	category := func(i int) int { return int(graph.At(y.Value(), i)) }
	oddsAt := func(offset int) *graph.Node {
		return graph.Sub(graph.GatherFunc(cutpoints, dist.n, func(i int) int { return i%rows*k + min(max(category(i)+offset, 0), k-1) }), eta)
	}
	logProb := graph.Add(
		graph.Mul(graph.TailsOfOdds(oddsAt(0)).Lower, graph.Less(y, dist.args[2])),
		graph.Mul(graph.TailsOfOdds(oddsAt(-1)).Upper, graph.Less(zero, y)))
	if k == 1 {
		return logProb
	}
	below, above := neighbours(cutpoints, k)
	widths := graph.GatherFunc(graph.Concat(zero, graph.Log1mExp(graph.Sub(below, above))), dist.n, func(i int) int {
		if j := category(i); j > 0 && j < k {
			return i%rows*(k-1) + j
		}
		return 0
	})
	return graph.Add(logProb, widths, graph.Sum(graph.RequireAtMost(below, above)))
}

// neighbours returns each row of k cutpoints without its last, and without its first.
func neighbours(cutpoints *graph.Node, k int) (below, above *graph.Node) {
	from := func(first int) *graph.Node {
		return graph.GatherFunc(cutpoints, cutpoints.Len()/k*(k-1), func(i int) int { return i/(k-1)*k + i%(k-1) + first })
	}
	return from(0), from(1)
}
