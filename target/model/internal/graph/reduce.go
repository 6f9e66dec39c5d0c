package graph

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Sum returns the sum of a's elements.
func Sum(a *Node) *Node { return RowSums(a, 1) }

// Total returns the sum of all elements of all the terms.
func Total(terms ...*Node) *Node {
	if len(terms) == 0 {
		return Const(0)
	}
	// The zero keeps a lone term under a sum, where Compile looks for constants to merge.
	return Sum(Concat(append([]*Node{Const(0)}, terms...)...))
}

// RowSums returns the sum of each row of a.
func RowSums(a *Node, rows int) *Node {
	if rows == a.n {
		return a
	}
	width := float64(a.n / rows)
	return newNode(rowSums{}, rows, 0, a).within(width*a.lo, width*a.hi)
}

type rowSums struct{}

func (rowSums) forward(f *frame) {
	width := len(f.in[0]) / len(f.out)
	for i := range f.out {
		f.out[i] = pairwiseSum(row(f.in[0], i, width))
	}
}

func (rowSums) backward(f *frame) {
	width := len(f.in[0]) / len(f.out)
	for i, adj := range f.adj {
		dst := row(f.inAdj[0], i, width)
		vec.Affine(dst, 1, dst, adj)
	}
}

func row(matrix []float64, i, width int) []float64 { return matrix[i*width : (i+1)*width] }

type dot struct{}

func (dot) forward(f *frame) { f.out[0] = pairwiseDot(f.in[0], f.in[1]) }

func (dot) backward(f *frame) {
	accumulateProduct(f.inAdj[0], f.in[1], f.adj)
	accumulateProduct(f.inAdj[1], f.in[0], f.adj)
}

type sumSquares struct{}

func (sumSquares) forward(f *frame) { f.out[0] = shortDot(f.in[0], f.in[0]) }

func (sumSquares) backward(f *frame) {
	addScaled(f.inAdj[0], 2*f.adj[0], f.in[0])
}

// LogSumExp returns log(sum(exp(row))) for each row of a.
func LogSumExp(a *Node, rows int) *Node {
	switch a.n {
	case rows:
		return a
	case 2:
		return LogAddExp(Slice(a, 0, 1), Slice(a, 1, 1))
	}
	return newNode(logSumExp{}, rows, a.n+rows, a)
}

type logSumExp struct{}

// forward loops over the elements itself, since rows are mostly short.
func (logSumExp) forward(f *frame) {
	width := len(f.in[0]) / len(f.out)
	weights, totals := f.work[:len(f.in[0])], f.work[len(f.in[0]):]
	for i := range f.out {
		a, shifted := row(f.in[0], i, width), row(weights, i, width)
		f.out[i] = slices.Max(a)
		for j, v := range a {
			shifted[j] = v - f.out[i]
			if v == f.out[i] { // even if infinite
				shifted[j] = 0
			}
		}
	}
	vec.Exp(weights, weights)
	for i := range totals {
		total := 0.0
		for _, w := range row(weights, i, width) {
			total += w
		}
		totals[i] = total
		scale, shares := 1/total, row(weights, i, width)
		for j := range shares {
			shares[j] *= scale
		}
	}
	vec.Log(totals, totals)
	vec.Add(f.out, f.out, totals)
}

func (logSumExp) backward(f *frame) {
	width := len(f.in[0]) / len(f.out)
	for i, adj := range f.adj {
		addScaled(row(f.inAdj[0], i, width), adj, row(f.work, i, width))
	}
}

// CumSum returns the running sums of a.
func CumSum(a *Node) *Node {
	if a.n == 1 {
		return a
	}
	n := float64(a.n)
	return newNode(cumSum{}, a.n, 0, a).within(min(a.lo, n*a.lo), max(a.hi, n*a.hi))
}

type cumSum struct{}

func (cumSum) forward(f *frame) { floats.CumSum(f.out, f.in[0]) }

func (cumSum) backward(f *frame) {
	total := 0.0
	for i := len(f.adj) - 1; i >= 0; i-- {
		total += f.adj[i]
		f.inAdj[0][i] += total
	}
}

// Func returns f(a), where f also writes its gradient to a zeroed slice.
func Func(f func(grad, x []float64) float64, a *Node) *Node {
	return newNode(&function{f}, 1, a.n, a)
}

type function struct {
	f func(grad, x []float64) float64
}

func (o *function) forward(f *frame) {
	clear(f.work)
	f.out[0] = o.f(f.work, f.in[0])
}

func (*function) backward(f *frame) { accumulateProduct(f.inAdj[0], f.work, f.adj) }
