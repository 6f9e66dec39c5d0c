package graph

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// squaredNorm returns the form's sum of squares at a cost that does not grow
// with its length, or nil if there is no such saving.
//
// For A = QR, |Aθ| = |Rθ|. The observations are one column of A, with the
// coefficient 1, so no large sums of squares are subtracted, and nothing is
// inverted, so the rank of A does not matter. Effects that share an index are
// projected out first, group by group, which leaves one row a group for each.
func (f *linearForm) squaredNorm() *Node {
	if len(f.rest) > 0 {
		return nil
	}
	rows := len(f.columns)/f.n + 2
	for _, g := range f.groups {
		if first := f.groups[0]; g.effects.n != first.effects.n || !slices.Equal(g.index, first.index) {
			return nil
		}
		rows += g.effects.n
	}
	columns, coefs := f.dense()
	if 2*rows > f.n || len(coefs) == 0 {
		return nil
	}
	theta := Concat(coefs...)
	blocks := f.projectGroups(columns, theta)
	norm := sumOfSquares(newDesign(triangularFactor(columns, f.n), theta))
	for _, block := range blocks {
		norm = Add(norm, sumOfSquares(block))
	}
	return norm
}

func sumOfSquares(a *Node) *Node { return newNode(sumSquares{}, 1, 0, a) }

// projectGroups runs modified Gram-Schmidt within each group, on the weights of
// the group terms and then on columns, which it overwrites with what is left.
// It returns the coordinates of the form along each term's directions.
func (f *linearForm) projectGroups(columns []float64, theta *Node) (blocks []*Node) {
	weights := make([][]float64, len(f.groups))
	for i, g := range f.groups {
		weights[i] = slices.Clone(f.spread(g.weight))
	}
	for i, g := range f.groups {
		q, norms := weights[i], make([]float64, g.effects.n)
		for r, j := range g.index {
			norms[j] = math.Hypot(norms[j], q[r])
		}
		for r, j := range g.index {
			if norms[j] > 0 {
				q[r] /= norms[j]
			}
		}
		var along []float64
		for column := range slices.Chunk(columns, f.n) {
			along = append(along, g.project(column, q)...)
		}
		block := Add(newDesign(along, theta), Mul(g.effects, Const(norms...)))
		for k := i + 1; k < len(f.groups); k++ {
			block = Add(block, Mul(f.groups[k].effects, Const(g.project(weights[k], q)...)))
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// project removes from x its component along q in each group, and returns those.
func (g groupTerm) project(x, q []float64) []float64 {
	along := make([]float64, g.effects.n)
	for r, j := range g.index {
		along[j] += q[r] * x[r]
	}
	for r, j := range g.index {
		x[r] -= along[j] * q[r]
	}
	return along
}

// triangularFactor overwrites a matrix of n rows and returns the R of its QR
// factorisation. Both are stored by columns, which LAPACK reads as Aᵀ = LQ.
func triangularFactor(columns []float64, n int) []float64 {
	p := len(columns) / n
	a, tau, size := blas64.General{Rows: p, Cols: n, Stride: n, Data: columns}, make([]float64, p), []float64{0}
	lapack64.Gelqf(a, tau, size, -1)
	work := make([]float64, int(size[0]))
	lapack64.Gelqf(a, tau, work, len(work))
	r := make([]float64, p*p)
	for j := range p {
		copy(r[j*p:], columns[j*n:j*n+j+1])
	}
	return r
}
