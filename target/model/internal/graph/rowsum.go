package graph

import "slices"

// rowSum is a weighted sum of sums over rows. Its first arguments are the weights, and
// the others are what the rows take from the rest of the graph.
//
// The blocks are dealt into shards, each with sums and derivatives of its own, which are
// then added in order. The shards are fixed here, so any number of workers give the same bits.
type rowSum struct {
	inert        // each machine has a [shardRunner] in its place
	rows, shards int
	sums         int
	steps        []rowStep
	operators    [][]operator // for each block and step
	data         []blockData  // for each block, if they are too many for the second cache
	vectors      int          // the steps whose results have a value for each row
	// A shard's sums, and then its derivatives by each argument that all rows share, are
	// width values. Those by a row's own argument need no adding, and are kept once.
	width, ownWidth int
	places          []place // of each argument's derivatives
}

// blockData lists the constants that a block reads, but for a design, which fetches its own.
type blockData struct {
	values  [][]float64
	indices [][]int
}

type place struct {
	start, n int
	own      bool // each row has its own element
}

type rowStep struct {
	in           []rowOperand
	out          int // which of the vectors it is, or of the sums
	isSum        bool
	work, perRow int // its scratch space
}

// A rowOperand is a constant, an argument of the rowSum, or an earlier step's result.
type rowOperand struct {
	value       []float64
	arg, vector int // or -1
	byRow       bool
}

const (
	// A shard has enough blocks to hide the cost of handing it out, and there are enough
	// shards to keep a large machine's workers even.
	leastShard = 4
	mostShards = 64
	// Clearing and adding the shards' derivatives is to cost little beside their rows.
	rowsPerDerivative = 8
	// The data of fewer rows mostly stay in the second cache.
	leastPrefetched = 50_000
)

// newRowSum takes the nodes of the formula in order.
func newRowSum(rows int, members []*Node, weights map[*Node]*Node) *Node {
	o := &rowSum{rows: rows}
	var args []*Node
	for _, a := range members {
		if a.n == 1 {
			args = append(args, weights[a])
		}
	}
	o.sums, o.width = len(args), len(args)
	for i := range args {
		o.places = append(o.places, place{start: i, n: 1}) // a sum is the derivative by its weight
	}
	type use struct {
		node  *Node
		byRow bool
	}
	known, sums := map[use]rowOperand{}, 0
	for _, a := range members {
		s := rowStep{out: o.vectors, isSum: a.n == 1, work: a.work % rows, perRow: a.work / rows}
		r, _ := roleOf(a)
		for _, arg := range a.args {
			u := use{arg, r != fromWhole && arg.n == rows}
			if _, ok := known[u]; !ok && arg.value != nil {
				known[u] = rowOperand{value: arg.value, arg: -1, vector: -1, byRow: u.byRow}
			} else if !ok {
				known[u], args = rowOperand{arg: len(args), vector: -1, byRow: u.byRow}, append(args, arg)
				o.addPlace(arg.n, u.byRow)
			}
			s.in = append(s.in, known[u])
		}
		if s.isSum {
			s.out, sums = sums, sums+1
		} else {
			known[use{a, true}] = rowOperand{arg: -1, vector: o.vectors, byRow: true}
			o.vectors++
		}
		o.steps = append(o.steps, s)
	}
	o.divide(members)
	return unfolded(o, 1, 0, args...)
}

func (o *rowSum) addPlace(n int, own bool) {
	end := &o.width
	if own {
		end = &o.ownWidth
	}
	o.places = append(o.places, place{*end, n, own})
	*end += n
}

// divide fixes the blocks and the shards.
func (o *rowSum) divide(members []*Node) {
	all := make([]operator, 0, (o.rows/blockRows+1)*len(members))
	for from := 0; from < o.rows; from += blockRows {
		for _, a := range members {
			all = append(all, onRows(a, from, min(from+blockRows, o.rows)))
		}
	}
	o.operators = slices.Collect(slices.Chunk(all, len(members)))
	if o.rows >= leastPrefetched {
		for block := range o.operators {
			o.data = append(o.data, o.dataOf(block))
		}
	}
	o.shards = max(min(len(o.operators)/leastShard, mostShards, o.rows/(rowsPerDerivative*o.width)), 1)
}

func (o *rowSum) dataOf(block int) (d blockData) {
	for i, op := range o.operators[block] {
		if op, ok := op.(*gather); ok {
			d.indices = append(d.indices, op.index)
		}
		for _, in := range o.steps[i].in {
			if in.value != nil && in.byRow {
				d.values = append(d.values, in.value[block*blockRows:min((block+1)*blockRows, o.rows)])
			}
		}
	}
	return d
}
