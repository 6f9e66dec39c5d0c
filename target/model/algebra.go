package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Sum returns the sum of all the elements of x.
func Sum[T Operand](x T) Expr {
	a := Const(x)
	if a.isEmpty() {
		return Const(0)
	}
	return apply("Sum", func() Expr { return result(graph.Sum(a.node), scalar) }, a)
}

// Mean returns the mean of all the elements of x.
func Mean[T Operand](x T) Expr {
	a := Const(x)
	return apply("Mean", func() Expr { return Div(Sum(a), a.Len()) }, a)
}

// CumSum returns the running sums of a vector, which make steps a random walk.
func CumSum[T Operand](x T) Expr {
	a := Const(x)
	if a.shape.rank == 2 {
		return failf("CumSum: %v is not a vector", a)
	}
	return unary("CumSum", graph.CumSum, a)
}

// LogSumExp returns the logarithm of the sum of exp(x), without overflow: a
// scalar for a vector, and one value a row for a matrix.
func LogSumExp[T Operand](x T) Expr {
	a := Const(x)
	return apply("LogSumExp", func() Expr { return result(graph.LogSumExp(a.node, a.shape.rows), a.shape.perRow()) }, a)
}

// perRow returns the shape of one value for each row of s.
func (s shape) perRow() shape {
	if s.rank == 2 {
		return vector(s.rows)
	}
	return scalar
}

// Softmax returns exp(x) scaled to sum to 1, in each row if x is a matrix.
func Softmax[T Operand](x T) Expr {
	a := Const(x)
	p := unary("Softmax", func(x *graph.Node) *graph.Node { return softmax(x, a.shape.rows) }, a)
	p.simplex = true
	return p
}

func softmax(x *graph.Node, rows int) *graph.Node {
	return graph.Exp(graph.LogSoftmax(x, rows))
}

// Dot returns the inner product of two vectors, or that of each pair of rows if
// a or b is a matrix.
func Dot[A, B Operand](a A, b B) Expr {
	x, y := Const(a), Const(b)
	if sources([]Expr{x, y}).isEmpty() {
		product := applyToEach("Dot", nil, x, y)
		if product.shape.rank == 2 {
			return empty(vector(0))
		}
		return Sum(product)
	}
	return apply("Dot", func() Expr {
		if x.shape.rank < y.shape.rank {
			x, y = y, x
		}
		if !y.shape.fits(x.shape) || x.shape.cols != y.shape.cols {
			return failf("the lengths of %v and %v do not match", x, y)
		}
		return result(graph.RowDots(x.node, y.node, x.shape.rows), x.shape.perRow())
	}, x, y)
}

// MatMul returns the product of a matrix and a vector, a vector and a matrix,
// or two matrices.
func MatMul[A, B Operand](a A, b B) Expr {
	x, y := Const(a), Const(b)
	if x.isEmpty() && x.shape.rank == 2 && y.source().err == nil {
		_, part := y.count()
		return empty(several(0, part))
	}
	return apply("MatMul", func() Expr {
		inner, part := y.count()
		s := several(x.shape.rows, part)
		if x.shape.rank == 1 {
			s = part
		}
		if x.shape.rank+y.shape.rank < 3 || x.shape.cols != inner {
			return failf("the sizes of %v and %v do not match", x, y)
		}
		if err := s.check(); err != nil {
			return failed(err)
		}
		return result(graph.MatMul(x.node, y.node, x.shape.rows), s)
	}, x, y)
}

// Identity returns the n×n identity matrix.
func Identity(n int) Expr {
	if err := matrix(n, n).check(); err != nil {
		return failf("Identity: %w", err)
	}
	values := make([]float64, n*n)
	for i := range n {
		values[i*n+i] = 1
	}
	return result(graph.Const(values...), matrix(n, n))
}

// Diag returns the square matrix with the vector x on its diagonal. So
// MatMul(Diag(scales), L) turns the Cholesky factor of a correlation matrix
// into that of a covariance matrix.
func Diag[T Operand](x T) Expr {
	a := Const(x)
	if a.shape.rank != 1 && a.source().err == nil {
		return failf("Diag: %v is not a vector", a)
	}
	return Mul(a, Identity(a.Len()))
}

// Cholesky returns the lower Cholesky factor of a symmetric matrix; any other is
// an error. Where the matrix is not positive definite, the factor is NaN, which
// samplers take as outside the support.
func Cholesky[T Operand](x T) Expr {
	a := Const(x)
	return apply("Cholesky", func() Expr {
		if !a.shape.isSquare() {
			return failf("%v is not a square matrix", a)
		}
		k := a.shape.rows
		if err := symmetric(k)(a.node.Value()); err != nil {
			return failed(err)
		}
		factor := graph.Checked(graph.Cholesky(a.node, k), under("Cholesky", a.node, symmetric(k)))
		if lo, _ := factor.Range(); math.IsNaN(lo) {
			return failf("the matrix is not positive definite")
		}
		return result(factor, a.shape)
	}, a)
}

// ExpQuadCov returns the covariance matrix of a Gaussian process at the points
// x, with the elements sd² exp(-(x[i]-x[j])² / (2 lengthScale²)). Add a small
// multiple of [Identity] before taking its [Cholesky] factor.
func ExpQuadCov[S, L Operand](x []float64, sd S, lengthScale L) Expr {
	amplitude, length := Const(sd), Const(lengthScale)
	return apply("ExpQuadCov", func() Expr {
		s := matrix(len(x), len(x))
		if err := s.check(); err != nil {
			return failed(err)
		}
		if amplitude.Len() != 1 || length.Len() != 1 {
			return failf("sd is %v and lengthScale is %v; both must be scalars", amplitude, length)
		}
		// Symmetry and any even spacing leave few distinct distances.
		exponents, index := distinct(s.size(), func(at int) float64 {
			d := x[at/s.cols] - x[at%s.cols]
			return -d * d / 2
		})
		correlation := graph.Exp(graph.Div(graph.Const(exponents...), graph.Square(length.node)))
		return result(graph.Gather(graph.Mul(correlation, graph.Square(amplitude.node)), index), s)
	}, Const(x), amplitude, length)
}
