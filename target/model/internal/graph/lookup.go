package graph

import "math"

// Floor returns the greatest whole number that is not above a.
func Floor(a *Node) *Node { return floorKernel.of(a).within(math.Floor(a.lo), math.Floor(a.hi)) }

var floorKernel = &kernel{at: func(a, _ float64) (v, _, _ float64) { return math.Floor(a), 0, 0 }}

// Lookup returns for each row the element in the column that index names, or NaN if
// there is none. Unlike the index of [Gather], this one need not be constant.
func Lookup(columns []*Node, index *Node) *Node {
	rows := columns[0].n
	return newNode(lookup{rows}, max(rows, index.n), 0, Concat(columns...), index)
}

type lookup struct{ rows int }

func (l lookup) place(f *frame, i int) (at int, ok bool) {
	column := At(f.in[1], i)
	if !(column >= 0 && column < float64(len(f.in[0])/l.rows)) {
		return 0, false
	}
	return int(column)*l.rows + i%l.rows, true
}

func (l lookup) forward(f *frame) {
	for i := range f.out {
		f.out[i] = math.NaN()
		if at, ok := l.place(f, i); ok {
			f.out[i] = f.in[0][at]
		}
	}
}

func (l lookup) backward(f *frame) {
	for i, adj := range f.adj {
		if at, ok := l.place(f, i); ok && f.inAdj[0] != nil {
			f.inAdj[0][at] += adj
		}
	}
}
