package model

import "github.com/ergodic-go/ergodic/target/model/internal/graph"

// A row is a single observation, as a loop makes them.
type row struct {
	Dist
	y         *graph.Node
	censoring *censoring // if y stands for a tail of Dist
}

// asRow returns t as a row, if it is one that can join others.
func (t term) asRow() (r row, ok bool) {
	if t.distribution == nil || t.distribution.n > 1 || t.distribution.truncated() {
		return r, false
	}
	r = row{Dist: t.distribution.Dist, y: t.value}
	if c := r.family.censoring; c != nil && c.lower.Value() != nil && c.upper.Value() != nil {
		r.Dist = c.inner
		if c.explainedBy(r.y.Value()[0], 0) == nil {
			r.censoring = c
		}
	}
	return r, r.family.batches && !r.truncated()
}

// logLikelihood returns the terms of the likelihood. The rows of one family become one
// vector, and its censored rows another.
func logLikelihood(terms []term) (nodes []*graph.Node) {
	type key struct {
		family   *family
		censored bool
	}
	var keys []key
	batches := map[key]batch{}
	for _, t := range terms {
		r, ok := t.asRow()
		if !ok {
			nodes = append(nodes, t.logProb())
			continue
		}
		k := key{r.family, r.censoring != nil}
		if batches[k] == nil {
			keys = append(keys, k)
		}
		batches[k] = append(batches[k], r)
	}
	for _, k := range keys {
		nodes = append(nodes, batches[k].logProb())
	}
	return nodes
}

// A batch holds rows of one family, of which all or none are censored.
type batch []row

func (b batch) logProb() *graph.Node {
	dist := distribution{Dist: Dist{family: b[0].family, shape: vector(len(b))}, n: len(b), width: 1}
	for j := range b[0].args {
		dist.args = append(dist.args, b.join(func(r row) *graph.Node { return r.args[j] }))
	}
	y := graph.Tile(b.join(func(r row) *graph.Node { return r.y }), dist.n)
	if b[0].censoring == nil {
		return dist.logProb(y)
	}
	dist.lower, dist.upper = b.join(func(r row) *graph.Node { return r.lower }), b.join(func(r row) *graph.Node { return r.upper })
	c := censoring{
		dist.Dist,
		b.join(func(r row) *graph.Node { return r.censoring.lower }),
		b.join(func(r row) *graph.Node { return r.censoring.upper }),
	}
	return graph.Tile(c.logProb(dist, y), dist.n)
}

func (b batch) join(part func(row) *graph.Node) *graph.Node {
	parts := make([]*graph.Node, len(b))
	for i, r := range b {
		parts[i] = part(r)
	}
	return graph.Stack(parts)
}
