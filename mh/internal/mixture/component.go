package mixture

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A component is the distribution of mean + root z, for a spherical z. It is refitted in
// the coordinates z, so neither unlike scales nor a correlation near 1 costs any accuracy.
// Its slices are replaced and never changed.
type component struct {
	mean              []float64
	root              []float64 // by columns
	inverse           []float64 // by rows
	weight            float64
	logDet, logHeight float64 // of root, and of weight over that
}

func newComponent(mean, root []float64) (c component, ok bool) {
	dim := len(mean)
	c = component{mean: slices.Clone(mean), root: root, inverse: make([]float64, dim*dim)}
	// Pivoting on the transpose is blind to the scales of the coordinates.
	lu, pivots := blas64.General{Rows: dim, Cols: dim, Stride: dim, Data: slices.Clone(root)}, make([]int, dim)
	if !lapack64.Getrf(lu, pivots) {
		return c, false
	}
	for i := range dim {
		c.logDet += math.Log(math.Abs(lu.Data[i*dim+i]))
	}
	lapack64.Getri(lu, pivots, make([]float64, dim), dim)
	for i := range dim {
		for j := range dim {
			c.inverse[i*dim+j] = lu.Data[j*dim+i]
		}
	}
	c.setWeight(1)
	return c, !math.IsNaN(0 * (c.logDet + vec.Sum(c.inverse)))
}

func (c *component) setWeight(weight float64) {
	c.weight, c.logHeight = weight, math.Log(weight)-c.logDet
}

// refit moves c to the weighted mean and scatter of the points z, which are in its own
// coordinates and worth count independent draws. pulls are their weights in a t's
// likelihood. It changes each of the mean, size and shape only by as much as stands out
// from chance (James and Stein), so a fit that is right already stays right.
func (c *component) refit(z *cloud, pulls []float64, count float64) {
	dim, pull := len(c.mean), vec.Sum(pulls)
	d := float64(dim)
	shift, scatter := make([]float64, dim), linalg.NewLower(dim)
	vec.MatTVec(shift, z.values, pulls)
	vec.Affine(shift, 1/pull, shift, 0)
	vec.Affine(shift, beyondChance(vec.SumSquares(shift), d/count), shift, 0)

	weighted, size := make([]float64, z.n), 0.0
	for i := range dim {
		vec.Affine(z.column(i), 1, z.column(i), -shift[i])
		vec.Mul(weighted, z.column(i), pulls)
		row := scatter.Row(i)
		vec.MatTVec(row, z.values[:(i+1)*z.n], weighted)
		size += row[i] / pull / d
	}
	misfit := 0.0
	for i := range dim {
		row := scatter.Row(i)
		vec.Affine(row, 1/(pull*size), row, 0)
		misfit += 2*vec.SumSquares(row[:i]) + (row[i]-1)*(row[i]-1)
	}
	// Few draws must not flatten any direction.
	kept := min(beyondChance(misfit, (d*d+d-2)/count), count/(count+d))
	size = math.Pow(size, count*d/(count*d+priorDraws))
	for i := range dim {
		row := scatter.Row(i)
		vec.Affine(row, kept*size, row, 0)
		row[i] += (1 - kept) * size
	}
	if size > 0 && size < math.Inf(1) && scatter.Factorize() {
		c.transform(shift, scatter)
	}
}

// beyondChance returns the share of a change to keep, given its squared length and what chance would give.
func beyondChance(square, chance float64) float64 {
	if square <= chance {
		return 0
	}
	return 1 - chance/square
}

// transform makes c the distribution of mean + root (shift + l z).
func (c *component) transform(shift []float64, l linalg.Lower) {
	dim := len(shift)
	mean, root, inverse, column := make([]float64, dim), make([]float64, dim*dim), make([]float64, dim*dim), make([]float64, dim)
	vec.MatVec(mean, c.root, shift)
	vec.Add(mean, mean, c.mean)
	undo := l.Inverse()
	for j := range dim {
		for i := j; i < dim; i++ {
			column[i] = l.Row(i)[j]
		}
		vec.MatVec(root[j*dim:][:dim], c.root[j*dim:], column[j:])
		vec.MatVec(inverse[j*dim:][:dim], c.inverse[:(j+1)*dim], undo.Row(j))
	}
	c.mean, c.root, c.inverse, c.logDet = mean, root, inverse, c.logDet+l.LogDet()
}

func (c *component) fields(to *codec.Codec) {
	to.Floats(c.mean)
	to.Floats(c.root)
	to.Floats(c.inverse)
	to.Float(&c.weight, &c.logDet, &c.logHeight)
}
