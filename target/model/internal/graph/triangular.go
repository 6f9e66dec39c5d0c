package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Cholesky returns the lower factor of the k by k matrix whose lower triangle
// is a's. It holds NaN unless that matrix is positive definite.
func Cholesky(a *Node, k int) *Node { return newNode(cholesky{k}, k*k, 2*k*k+2*k, a) }

// cholesky takes one matrix-vector product a column, in each pass. LAPACK's
// calls cost more than the arithmetic of the small matrices common in models.
type cholesky struct{ k int }

func (c cholesky) scratch(f *frame) (columns, symmetric, inverse, product []float64) {
	k := c.k
	return f.work[:k*k], f.work[k*k : 2*k*k], f.work[2*k*k:][:k], f.work[2*k*k+k:]
}

func (c cholesky) forward(f *frame) {
	k, a, l := c.k, f.in[0], f.out
	columns, _, inverse, product := c.scratch(f)
	for j := range k {
		vec.MatVec(product, columns[:j*k], l[j*k:j*k+j])
		pivot := a[j*k+j] - product[j]
		if pivot <= 0 {
			pivot = math.NaN()
		}
		root := math.Sqrt(pivot)
		scale, column := root*(1/pivot), row(columns, j, k)
		l[j*k+j], inverse[j] = root, scale
		for i := j + 1; i < k; i++ {
			column[i] = (a[i*k+j] - product[i]) * scale
			l[i*k+j] = column[i]
		}
	}
}

// backward undoes forward's columns in reverse order (Smith, 1995). The adjoints
// of a's later columns, made symmetric, say what they owe to this one.
func (c cholesky) backward(f *frame) {
	k, adj, aAdj := c.k, f.adj, f.inAdj[0]
	columns, symmetric, inverse, product := c.scratch(f)
	for j := k - 1; j >= 0; j-- {
		column := row(columns, j, k)
		vec.MatVec(product, symmetric[(j+1)*k:], column[j+1:])
		diagonal, scale := adj[j*k+j], inverse[j]
		for i := j + 1; i < k; i++ {
			g := (adj[i*k+j] - product[i]) * scale
			symmetric[i*k+j], symmetric[j*k+i] = g, g
			aAdj[i*k+j] += g
			diagonal -= g * column[i]
		}
		symmetric[j*k+j] = diagonal * scale
		aAdj[j*k+j] += diagonal * scale / 2
	}
}

// SolveLower returns L⁻¹x for each row x of b, where L is the lower triangle
// of the k by k matrix l.
func SolveLower(l, b *Node, k int) *Node { return newNode(solveLower{k}, b.n, k, l, b) }

type solveLower struct{ k int }

func (s solveLower) forward(f *frame) {
	k, l := s.k, f.in[0]
	for r := range len(f.out) / k {
		b, z := row(f.in[1], r, k), row(f.out, r, k)
		for i := range z {
			z[i] = (b[i] - shortDot(l[i*k:i*k+i], z[:i])) / l[i*k+i]
		}
	}
}

func (s solveLower) backward(f *frame) {
	k, l, lAdj, w := s.k, f.in[0], f.inAdj[0], f.work
	for r := range len(f.out) / k {
		copy(w, row(f.adj, r, k))
		z := row(f.out, r, k)
		for i := k - 1; i >= 0; i-- {
			w[i] /= l[i*k+i]
			addScaled(w[:i], -w[i], l[i*k:i*k+i])
			if lAdj != nil {
				addScaled(lAdj[i*k:i*k+i+1], -w[i], z[:i+1])
			}
		}
		if bAdj := f.inAdj[1]; bAdj != nil {
			addScaled(row(bAdj, r, k), 1, w)
		}
	}
}
