package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
	var err error
	if d.args[0], err = logShares(w); err != nil {
		return d.failf("%w", err)
	}
	d.shape, d.lower, d.upper = w.shape.perRow(), zero, graph.Const(float64(w.shape.cols-1))
	d.args = append(d.args, d.upper)
	return d
}

// logShares returns the logarithm of each weight's share of its row.
func logShares(w Expr) (*graph.Node, error) {
	weights, rows := w.node, w.shape.rows
	switch {
	case w.shape.cols < 2:
		return nil, fmt.Errorf("weights is %v; it needs an element for each of at least 2 categories", w)
	case w.simplex:
		return graph.Log(weights), nil
	}
	shares := graph.Sub(graph.Log(weights), graph.Stretch(graph.Log(graph.RowSums(weights, rows)), weights.Len()))
	if slices.ContainsFunc(shares.Value(), math.IsNaN) {
		return nil, errors.New("the weights sum to 0")
	}
	// A negative weight swells the other shares, even if its own is never read.
	return graph.Add(shares, graph.Sum(graph.RequireAtMost(zero, weights))), nil
}

const categoryHint = "; categories count from 0"

var categorical = &family{
	name: "Categorical", kind: counts, supportHint: categoryHint,
	logProb: func(dist distribution, y *graph.Node) *graph.Node {
		table, k := dist.categoryArgs()
		return graph.GatherFunc(table, dist.n, func(i int) int {
			category := int(min(max(y.Value()[i], 0), float64(k-1))) // the caller masks what is outside
			return i*k%table.Len() + category
		})
	},
	tails: func(dist distribution, y *graph.Node) graph.Tails {
		table, k := dist.categoryArgs()
		below, above := columns(table, k), columns(table, k)
		for j := 1; j < k-1; j++ {
			below[j], above[k-1-j] = graph.LogAddExp(below[j-1], below[j]), graph.LogAddExp(above[k-1-j], above[k-j])
		}
		return graph.TailsOfOdds(graph.Sub(graph.Lookup(below[:k-1], y), graph.Lookup(above[1:], y)))
	},
	draw: func(dist distribution) *graph.Node {
		table, k := dist.categoryArgs()
		return categories(dist.n, k, table)
	},
}

// categoryArgs returns the rows of log probabilities, and the length of a row.
func (d Dist) categoryArgs() (table *graph.Node, k int) {
	return d.args[0], int(d.args[1].Value()[0]) + 1
}

// columns returns those of a matrix that has k.
func columns(a *graph.Node, k int) []*graph.Node {
	all := make([]*graph.Node, k)
	for j := range all {
		all[j] = graph.Column(a, j, k)
	}
	return all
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
