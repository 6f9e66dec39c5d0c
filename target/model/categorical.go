package model

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Categorical returns the distribution on 0, 1, ..., k-1 whose probabilities
// are proportional to the k weights. A matrix has a row of weights for each
// observation. For logits, pass [Softmax] of them.
func Categorical[W Operand](weights W) Dist {
	w := Const(weights)
	d := newDist(categorical, argument{"weights", w, nonNegative})
	if d.err != nil {
		return d
	}
	if w.shape.cols < 2 {
		return d.failf("weights is %v; it needs an element for each of at least 2 categories", w)
	}
	d.args[0] = logShares(w)
	if lo, _ := d.args[0].Range(); math.IsNaN(lo) {
		return d.failf("the weights sum to 0")
	}
	d.shape, d.lower, d.upper = w.shape.perRow(), zero, graph.Const(float64(w.shape.cols-1))
	return d
}

// logShares returns the logarithm of each weight's share of its row.
func logShares(w Expr) *graph.Node {
	weights, rows := w.node, w.shape.rows
	if w.simplex {
		return graph.Log(weights)
	}
	shares := graph.Sub(graph.Log(weights), graph.Stretch(graph.Log(graph.RowSums(weights, rows)), weights.Len()))
	// A negative weight swells the other shares, even if its own is never read.
	return graph.Add(shares, graph.Sum(graph.RequireAtMost(zero, weights)))
}

var categorical = &family{
	name: "Categorical", kind: counts,
	logProb: func(dist distribution, y *graph.Node) *graph.Node {
		k, table := dist.args[0].Len()/dist.shape.size(), dist.args[0]
		return graph.GatherFunc(table, dist.n, func(i int) int {
			category := int(min(max(y.Value()[i], 0), float64(k-1))) // the caller masks what is outside
			return i*k%table.Len() + category
		})
	},
	draw: func(dist distribution) *graph.Node {
		return categories(dist.n, dist.args[0].Len()/dist.shape.size(), dist.args[0])
	},
}

// categories returns n draws from 0 to k-1, each by its row of logWeights.
func categories(n, k int, logWeights *graph.Node) *graph.Node {
	return graph.Opaque(n, func(dst []float64, in [][]float64, r *rng.Rand) {
		var choice variate.Categorical
		for i := range dst {
			dst[i] = math.NaN()
			if choice.ResetLog(in[0][i*k%len(in[0]):][:k]) == nil {
				dst[i] = float64(choice.Rand(r))
			}
		}
	}, logWeights)
}
