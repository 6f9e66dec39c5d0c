// Package linalg turns a user's covariance into a Cholesky factor that a
// sampler's inner loop can apply without allocating.
package linalg

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Lower is a lower triangular matrix, stored by rows of full length.
type Lower struct {
	Dim  int
	Data []float64
}

// NewLower returns a zero matrix.
func NewLower(dim int) Lower { return Lower{dim, make([]float64, dim*dim)} }

// Cholesky returns L with L Lᵀ = cov. Its errors start with what.
func Cholesky(what string, cov mat.Symmetric, dim int) (Lower, error) {
	if errs.IsNil(cov) {
		return Lower{}, errs.Invalidf("%s is nil", what)
	}
	if n := cov.SymmetricDim(); n != dim || n == 0 {
		return Lower{}, errs.Invalidf("%s is %d by %d, for %d coordinates", what, n, n, dim)
	}
	l := NewLower(dim)
	for i := range dim {
		row := l.Row(i)
		for j := range row {
			row[j] = cov.At(i, j)
			if math.IsNaN(row[j]) || math.IsInf(row[j], 0) {
				return Lower{}, errs.Invalidf("%s holds %g in row %d, column %d", what, row[j], i, j)
			}
		}
	}
	if !l.Factorize() {
		return Lower{}, errs.Invalidf("%s is not positive definite; check its signs, or add a small number to its diagonal", what)
	}
	return l, nil
}

// Factorize replaces the lower half of a symmetric matrix by its Cholesky
// factor, and reports whether the matrix is positive definite.
func (l Lower) Factorize() bool {
	_, ok := lapack64.Potrf(blas64.Symmetric{N: l.Dim, Stride: l.Dim, Uplo: blas.Lower, Data: l.Data})
	return ok
}

// Row returns row i up to its diagonal element.
func (l Lower) Row(i int) []float64 { return l.Data[i*l.Dim:][:i+1] }

// MulVec sets dst to L x. The two may be the same slice.
func (l Lower) MulVec(dst, x []float64) {
	for i := l.Dim - 1; i >= 0; i-- {
		dst[i] = vec.Dot(l.Row(i), x[:i+1])
	}
}

// Inverse returns the inverse of l, whose diagonal must have no zero.
func (l Lower) Inverse() Lower {
	inverse := NewLower(l.Dim)
	copy(inverse.Data, l.Data)
	lapack64.Trtri(blas64.Triangular{N: l.Dim, Stride: l.Dim, Uplo: blas.Lower, Diag: blas.NonUnit, Data: inverse.Data})
	return inverse
}

// LogDet returns the logarithm of l's determinant.
func (l Lower) LogDet() float64 {
	sum := 0.0
	for i := range l.Dim {
		sum += math.Log(l.Row(i)[i])
	}
	return sum
}
