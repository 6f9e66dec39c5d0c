package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// MultiNormal returns the multivariate normal distribution with a covariance
// matrix. The mean mu is a scalar, a vector, or a matrix with a row for each
// observation.
func MultiNormal[M, C Operand](mu M, covariance C) Dist {
	return MultiNormalCholesky(mu, Cholesky(covariance))
}

// MultiNormalCholesky is [MultiNormal] with the covariance L Lᵀ, where L is the
// lower triangular factor. Any other matrix is an error.
func MultiNormalCholesky[M, L Operand](mu M, factor L) Dist {
	mean, l := Const(mu), Const(factor)
	d := newDist(multiNormal, argument{"mu", mean, finite}, argument{"covariance", l, finite})
	if d.err != nil {
		return d
	}
	k := l.shape.rows
	if !l.shape.isSquare() || mean.shape.rank > 0 && mean.shape.cols != k {
		return d.failf("the sizes of the mean, %v, and the covariance, %v, do not match", mean, l)
	}
	if err := lowerTriangular(k, true)(l.node.Value()); err != nil {
		return d.failf("%w", err)
	}
	d.shape = mean.shape
	if mean.shape.rank == 0 {
		d.shape = vector(k)
	}
	return d
}

func diagonal(a *graph.Node, k int) *graph.Node {
	return graph.GatherFunc(a, k, func(i int) int { return i*k + i })
}

var multiNormal = &family{
	name: "MultiNormal", kind: vectors,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		factor := dist.args[1]
		z := graph.SolveLower(factor, graph.Sub(x, fill(dist.args[0], dist.n)), dist.width)
		z = graph.Checked(z, under("MultiNormal", factor, lowerTriangular(dist.width, false)))
		return graph.Sub(graph.RowSums(standardNormalLogProb(z), dist.events()), graph.Sum(graph.Log(diagonal(factor, dist.width))))
	},
	draw: func(dist distribution) *graph.Node {
		k := dist.width
		upper := graph.GatherFunc(graph.Concat(dist.args[1], zero), k*k, func(at int) int {
			if i, j := at/k, at%k; i <= j {
				return j*k + i
			}
			return k * k
		})
		return graph.Add(fill(dist.args[0], dist.n), graph.MatMul(standardNormals(dist.n), upper, dist.events()))
	},
}

// Dirichlet returns the Dirichlet distribution, whose draws are simplexes:
// positive values that sum to 1. A scalar alpha goes with every element, so
// Dirichlet(1) is uniform. A matrix has a row for each simplex.
func Dirichlet[A Operand](alpha A) Dist {
	return univariate(dirichlet, zero, one, argument{"alpha", Const(alpha), positive})
}

var dirichlet = &family{
	name: "Dirichlet", kind: simplexes,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		alpha := dist.args[0]
		if lo, _ := x.Range(); small(alpha) || x.Value() != nil && lo <= 0 {
			return textbookDirichlet(dist, x)
		}
		if alpha.Value() != nil {
			return stableDirichlet(dist, x)
		}
		return graph.WithShortcut(stableDirichlet(dist, x), graph.Add(textbookDirichlet(dist, x), graph.Sum(graph.RequireSmall(alpha))))
	},
	draw: func(dist distribution) *graph.Node {
		return softmax(logGammas(dist.n, fill(dist.args[0], dist.n)), dist.events())
	},
	open: func(args []*graph.Node) (lower, upper bool) { return !args[0].Is(1), false },
}

func textbookDirichlet(dist distribution, x *graph.Node) *graph.Node {
	alpha := dist.args[0]
	rows := max(1, alpha.Len()/dist.width)
	full := func(a *graph.Node) *graph.Node { return graph.RowSums(graph.Tile(a, rows*dist.width), rows) }
	constant := graph.Sub(graph.Lgamma(full(alpha)), full(lgammaOfShape(alpha)))
	if alpha.Is(1) {
		return constant
	}
	return graph.Add(constant, graph.RowSums(graph.XLogY(fill(graph.Shift(alpha, -1), dist.n), x), dist.events()))
}

// LKJCholesky returns the prior of the lower Cholesky factor of a correlation
// matrix R whose density is proportional to det(R)^(eta-1). At eta = 1 all
// correlation matrices are equally likely, and a greater eta favours weak
// correlations (Lewandowski, Kurowicka and Joe, 2009). Declare the factor with
// [Model.Matrix].
func LKJCholesky[E Operand](eta E) Dist {
	d := newDist(lkj, argument{"eta", Const(eta), positive})
	if d.err == nil && d.args[0].Len() > 1 {
		return d.failf("eta must be a scalar")
	}
	return d
}

// order returns the number of rows of a distribution's square matrix.
func (dist distribution) order() int { return int(math.Round(math.Sqrt(float64(dist.n)))) }

// lkjShapes returns a shape for each element below the diagonal, row by row.
// Its partial correlation is a symmetric beta of that shape, stretched to (-1, 1).
func lkjShapes(eta *graph.Node, k int) *graph.Node {
	var extra []float64
	for i := range k {
		for j := range i {
			extra = append(extra, float64(k-2-j)/2)
		}
	}
	return graph.Add(eta, graph.Const(extra...))
}

var lkj = &family{
	name: "LKJCholesky", kind: choleskyFactors,
	logProb: func(dist distribution, x *graph.Node) *graph.Node {
		eta, k := dist.args[0], dist.order()
		powers := make([]float64, k)
		for i := range powers {
			powers[i] = float64(k - i - 3)
		}
		kernel := graph.Mul(graph.Add(graph.Scale(2, eta), graph.Const(powers...)), graph.Log(diagonal(x, k)))
		// Each partial correlation divides by 2^(2b-1) B(b, b).
		b, penalty := validShape(lkjShapes(eta, k))
		constant := graph.Sub(graph.Scale(2, graph.LogGammaPeak(b)), graph.LogGammaPeak(graph.Scale(2, b)))
		return graph.Add(graph.Sum(kernel), graph.Sum(graph.Add(graph.Shift(constant, math.Ln2), penalty)))
	},
	draw: func(dist distribution) *graph.Node {
		b := lkjShapes(dist.args[0], dist.order())
		x, _ := dist.transform().constrain(graph.Scale(0.5, graph.Sub(logGammas(b.Len(), b), logGammas(b.Len(), b))))
		return x
	},
}
