package adapt

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/mat"
)

// Direction is a unit vector, in the space that a [Diagonal] has rescaled, and
// the variance that the metric should have along it.
type Direction struct {
	Vector   []float64
	Variance float64
}

// FitDirections returns the eigenvectors and eigenvalues of the covariance Σ that
// is nearest to the rescaled sample in Fisher divergence: the solution of
// Σ Cg Σ = Cx within the span of the draws and gradients, after ridge is added to
// the diagonals of their covariances Cx and Cg. With no ridge it is exact for a
// normal once the draws outnumber the dimensions. If rounding defeats the
// solution the ridge is raised, and if it reaches 1 there are no directions.
func FitDirections(s Sample, scale []float64, ridge float64) []Direction {
	dim, n := len(scale), len(s.Draws)
	columns, size := s.rescaled(scale), dim
	var span []float64
	if dim > 2*n {
		span, columns, size = orthonormalise(columns, dim)
	}
	if size == 0 {
		return nil
	}
	var variances []float64
	var vectors *mat.Dense
	for ; variances == nil && ridge < 1; ridge = max(100*ridge, 1e-12) {
		variances, vectors = geometricMean(covariance(columns[:n*size], size, ridge), covariance(columns[n*size:], size, ridge))
	}
	directions := make([]Direction, len(variances))
	for j, variance := range variances {
		vector := mat.Col(nil, j, vectors)
		if span != nil {
			inSpan := vector
			vector = make([]float64, dim)
			vec.MatVec(vector, span, inSpan)
		}
		directions[j] = Direction{vector, variance}
	}
	return directions
}

// orthonormalise returns a basis for the columns' span, which overwrites them,
// and their coordinates in it. It is Gram-Schmidt run twice, which on vector code
// is many times faster than gonum's QR for these tall matrices.
func orthonormalise(columns []float64, dim int) (basis, coordinates []float64, size int) {
	count := len(columns) / dim
	full, overlap := make([]float64, count*count), make([]float64, count)
	for j := range count {
		v, r := columns[size*dim:][:dim], full[j*count:][:count]
		copy(v, columns[j*dim:][:dim])
		before := vec.SumSquares(v)
		for range 2 {
			vec.MatTVec(overlap[:size], columns[:size*dim], v)
			vec.Add(r[:size], r[:size], overlap[:size])
			vec.Affine(overlap[:size], -1, overlap[:size], 0)
			vec.MatVecAdd(v, columns[:size*dim], overlap[:size])
		}
		if left := vec.SumSquares(v); left > 1e-20*before {
			r[size] = math.Sqrt(left)
			vec.Affine(v, 1/r[size], v, 0)
			size++
		}
	}
	for j := range count {
		coordinates = append(coordinates, full[j*count:][:size]...)
	}
	return columns[:size*dim], coordinates, size
}

// covariance takes centred columns of the given size.
func covariance(columns []float64, size int, ridge float64) *mat.SymDense {
	n := len(columns) / size
	data, row := make([]float64, size*size), make([]float64, n)
	for i := range size {
		for k := range row {
			row[k] = columns[k*size+i] / float64(n-1)
		}
		vec.MatVec(data[i*size:][:size], columns, row)
		data[i*size+i] += ridge
	}
	return mat.NewSymDense(size, data)
}

// geometricMean returns the eigensystem of the Σ that solves Σ cg Σ = cx. With
// cg = L Lᵀ, that is Σ = L⁻ᵀ (Lᵀ cx L)^½ L⁻¹.
func geometricMean(cx, cg *mat.SymDense) (values []float64, vectors *mat.Dense) {
	var cholesky mat.Cholesky
	if !cholesky.Factorize(cg) {
		return nil, nil
	}
	size := cx.SymmetricDim()
	var upper mat.TriDense
	cholesky.UTo(&upper)
	// Read by columns, the data of Lᵀ are L. gonum's own products are many times slower.
	lower := mat.DenseCopyOf(&upper).RawMatrix().Data
	inner, column := make([]float64, size*size), make([]float64, size)
	for j := range size {
		vec.MatVec(column, cx.RawSymmetric().Data, lower[j*size:][:size])
		vec.MatTVec(inner[j*size:][:size], lower, column)
	}
	values, vectors = positiveEigen(mat.NewSymDense(size, inner))
	if values == nil {
		return nil, nil
	}
	for j, value := range values {
		values[j] = math.Sqrt(math.Sqrt(value))
	}
	for i := range size {
		vec.Mul(vectors.RawRowView(i), vectors.RawRowView(i), values)
	}
	var root mat.Dense
	if upper.SolveTo(&root, false, vectors) != nil {
		return nil, nil
	}
	var sigma mat.SymDense
	sigma.SymOuterK(1, &root)
	return positiveEigen(&sigma)
}

// positiveEigen returns nil unless a is finite and positive definite.
func positiveEigen(a *mat.SymDense) ([]float64, *mat.Dense) {
	var eigen mat.EigenSym
	if !(vec.SumSquares(a.RawSymmetric().Data) <= math.MaxFloat64) || !eigen.Factorize(a, true) {
		return nil, nil
	}
	values := eigen.Values(nil)
	if !(values[0] > 0) {
		return nil, nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return values, &vectors
}

// Remeasure replaces each direction's variance by the one that s shows along it.
// With s held out from the fit, a direction that was mere noise returns to 1.
func Remeasure(directions []Direction, s Sample, scale []float64) {
	n := len(s.Draws)
	columns, along := s.rescaled(scale), make([]float64, 2*n)
	for j, d := range directions {
		vec.MatTVec(along, columns, d.Vector)
		variance := math.Sqrt(vec.SumSquares(along[:n]) / vec.SumSquares(along[n:]))
		if !(variance > 0) || math.IsInf(variance, 1) {
			variance = 1
		}
		directions[j].Variance = variance
	}
}
