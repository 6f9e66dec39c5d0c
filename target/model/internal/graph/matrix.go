package graph

import "github.com/ergodic-go/ergodic/internal/vec"

// MatMul returns the product of a, which has the given number of rows, and b.
func MatMul(a, b *Node, rows int) *Node {
	inner := a.n / rows
	cols := b.n / inner
	if a.value == nil || cols > rows {
		return newNode(matMul{inner, cols}, rows*cols, 0, a, b)
	}
	// The columns of tall data make longer vectors than its rows.
	matrix, products := designOfRows(a.value, inner), make([]*Node, cols)
	for j := range products {
		products[j] = matrix.times(Column(b, j, cols))
	}
	if cols == 1 {
		return products[0]
	}
	return Transpose(Concat(products...), cols)
}

// Column returns column j of a, which has cols columns. A column of rows picked
// by an index is that index into a column, a form that reduceSquares can use.
func Column(a *Node, j, cols int) *Node {
	if cols == 1 {
		return a
	}
	column := func(a *Node) *Node { return GatherFunc(a, a.n/cols, func(i int) int { return i*cols + j }) }
	g, ok := a.op.(*gather)
	ok = ok && a.args[0].n%cols == 0
	for i := j; ok && i < a.n; i += cols {
		ok = g.index[i]%cols == j
	}
	if !ok {
		return column(a)
	}
	return GatherFunc(column(a.args[0]), a.n/cols, func(i int) int { return g.index[i*cols+j] / cols })
}

// RowDots returns the inner product of each row of a with the same row of b,
// or with all of b if that is one row.
func RowDots(a, b *Node, rows int) *Node {
	cols := a.n / rows
	switch {
	case b.n < a.n || rows == 1 && a.value != nil:
		return MatMul(a, b, rows)
	case rows == 1 && b.value != nil:
		return MatMul(b, a, rows)
	case rows == 1 || cols >= shortVector:
		return RowSums(Mul(a, b), rows)
	}
	sum := Const(0)
	for j := range cols {
		sum = Add(sum, Mul(Column(a, j, cols), Column(b, j, cols)))
	}
	return sum
}

// Transpose returns the transpose of a, which has the given number of rows.
func Transpose(a *Node, rows int) *Node {
	cols := a.n / rows
	return GatherFunc(a, a.n, func(i int) int { return i%rows*cols + i/rows })
}

// matMul reads a matrix by rows as its transpose by columns.
type matMul struct{ inner, cols int }

func (m matMul) forward(f *frame) {
	a, b := f.in[0], f.in[1]
	if m.cols == 1 {
		vec.MatTVec(f.out, a, b)
		return
	}
	for i := range len(a) / m.inner {
		vec.MatVec(row(f.out, i, m.cols), b, row(a, i, m.inner))
	}
}

func (m matMul) backward(f *frame) {
	a, b, aAdj, bAdj := f.in[0], f.in[1], f.inAdj[0], f.inAdj[1]
	if m.cols == 1 {
		addOuter(aAdj, f.adj, b)
		if bAdj != nil {
			vec.MatVecAdd(bAdj, a, f.adj)
		}
		return
	}
	for i := range len(a) / m.inner {
		adj := row(f.adj, i, m.cols)
		if aAdj != nil {
			vec.MatTVecAdd(row(aAdj, i, m.inner), b, adj)
		}
		addOuter(bAdj, row(a, i, m.inner), adj)
	}
}

// addOuter adds x yᵀ to dst, unless dst is nil.
func addOuter(dst, x, y []float64) {
	if dst == nil {
		return
	}
	for i, scale := range x {
		addScaled(row(dst, i, len(y)), scale, y)
	}
}

// shortVector is the length below which a loop beats a call to vector code.
const shortVector = 12

func shortDot(x, y []float64) (sum float64) {
	if len(x) >= shortVector {
		return vec.Dot(x, y)
	}
	for i, v := range y[:len(x)] {
		sum += x[i] * v
	}
	return sum
}

func addScaled(dst []float64, a float64, x []float64) {
	if len(dst) >= shortVector {
		vec.AddScaled(dst, dst, a, x)
		return
	}
	for i, v := range x[:len(dst)] {
		dst[i] += a * v
	}
}
