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
	if len(f.rest) > 0 || len(f.groups) > maxIndicators {
		return nil
	}
	f, ok := f.withOneIndex()
	if !ok {
		return nil
	}
	columns, coefs := f.dense()
	if len(coefs) == 0 {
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

// Limits on the indicator columns that stand in for crossed effects.
const (
	maxIndicators    = 128
	maxIndicatorData = 1 << 24
	gatherCost       = 16 // of an element, in multiplications of a dense product
)

// withOneIndex returns the form with only the group terms that share the index
// of the largest, and indicator columns for the others. It reports whether the
// reduction would then pay.
func (f *linearForm) withOneIndex() (_ *linearForm, ok bool) {
	var crossed []groupTerm
	var groupRows, indicators int
	g := *f
	g.groups = nil
	var largest groupTerm
	if len(f.groups) > 0 {
		largest = slices.MaxFunc(f.groups, func(a, b groupTerm) int { return a.effects.n - b.effects.n })
	}
	for _, t := range f.groups {
		if t.effects.n == largest.effects.n && slices.Equal(t.index, largest.index) {
			g.groups, groupRows = append(g.groups, t), groupRows+t.effects.n
		} else {
			crossed, indicators = append(crossed, t), indicators+t.effects.n
		}
	}
	width := len(f.columns)/f.n + 2 + indicators
	rows := groupRows + width
	if 2*rows > f.n || indicators > min(maxIndicators, maxIndicatorData/f.n) ||
		indicators > 0 && rows/gatherCost > f.n/width {
		return nil, false
	}
	for i, t := range g.groups {
		g.groups[i].effects, _ = picked(t.effects, t.index)
	}
	for _, t := range crossed {
		t.effects, _ = picked(t.effects, t.index)
		columns := make([]float64, t.effects.n*f.n)
		for r, j := range t.index {
			columns[j*f.n+r] = At(t.weight.value, r)
		}
		g.columns, g.coefs = append(g.columns, columns...), append(g.coefs, t.effects)
	}
	return &g, true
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
