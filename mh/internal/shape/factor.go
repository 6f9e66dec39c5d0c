package shape

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// MaxDense is the greatest dimension in which correlations are learned. Beyond it
// their cost, which grows as the cube, outweighs any run.
const MaxDense = 500

// Factor is a square root F of a covariance F Fᵀ. Column i of F is Lengths[i]
// times axis i, and the axes are those of the coordinates until they are rotated.
type Factor struct {
	Lengths []float64
	axes    []float64 // one after another, or empty
	scratch []float64
}

// NewFactor returns the identity.
func NewFactor(dim int) *Factor {
	return &Factor{Lengths: slices.Repeat([]float64{1}, dim), scratch: make([]float64, dim)}
}

// SetLower sets F to l.
func (f *Factor) SetLower(l linalg.Lower) { f.setProduct(NewFactor(l.Dim), lowerAt(l)) }

// MulVec sets dst to F z. The two may be the same slice.
func (f *Factor) MulVec(dst, z []float64) {
	if f.isDiagonal() {
		vec.Mul(dst, z, f.Lengths)
		return
	}
	vec.Mul(f.scratch, z, f.Lengths)
	vec.MatVec(dst, f.axes, f.scratch)
}

// MulTransVec sets dst to Fᵀ g. The two must be different slices.
func (f *Factor) MulTransVec(dst, g []float64) {
	if !f.isDiagonal() {
		vec.MatTVec(dst, f.axes, g)
		g = dst
	}
	vec.Mul(dst, g, f.Lengths)
}

// Along sets dst to x plus z times column i. The two may be the same slice.
func (f *Factor) Along(dst, x []float64, i int, z float64) {
	if f.isDiagonal() {
		copy(dst, x)
		dst[i] += z * f.Lengths[i]
		return
	}
	vec.AddScaled(dst, x, z*f.Lengths[i], f.axis(i))
}

func (f *Factor) isDiagonal() bool { return len(f.axes) == 0 }

func (f *Factor) axis(i int) []float64 { return f.axes[i*len(f.Lengths):][:len(f.Lengths)] }

func (f *Factor) set(g *Factor) {
	copy(f.Lengths, g.Lengths)
	f.axes = append(f.axes[:0], g.axes...)
}

// setProduct sets F to G M, where at gives M's elements. g may be f.
func (f *Factor) setProduct(g *Factor, at func(i, j int) float64) {
	dim := len(f.Lengths)
	axes := make([]float64, dim*dim)
	for j := range dim {
		axis := axes[j*dim:][:dim]
		for i := range axis {
			axis[i] = at(i, j)
		}
		g.MulVec(axis, axis)
	}
	f.axes = axes
	vec.Fill(f.Lengths, 1)
}

func lowerAt(l linalg.Lower) func(i, j int) float64 {
	return func(i, j int) float64 {
		if j > i {
			return 0
		}
		return l.Row(i)[j]
	}
}

// inverse returns the inverse of F. If there is none it is zero.
func (f *Factor) inverse() *Factor {
	dim := len(f.Lengths)
	inverse := NewFactor(dim)
	if f.isDiagonal() {
		vec.Div(inverse.Lengths, inverse.Lengths, f.Lengths)
		return inverse
	}
	// The axes, read by rows, are Fᵀ; pivoting on that is blind to the scales of
	// the coordinates, so the large condition number that they cause is harmless.
	inverse.setProduct(f, mat.NewDiagDense(dim, inverse.Lengths).At)
	transposed := blas64.General{Rows: dim, Cols: dim, Stride: dim, Data: inverse.axes}
	if pivots := make([]int, dim); lapack64.Getrf(transposed, pivots) {
		lapack64.Getri(transposed, pivots, inverse.scratch, dim)
	} else {
		clear(inverse.Lengths)
	}
	return inverse
}

// Fields visits the state for a checkpoint.
func (f *Factor) Fields(c *codec.Codec) {
	c.Floats(f.Lengths)
	c.VarFloats(&f.axes)
	c.Require(f.isDiagonal() || len(f.axes) == len(f.Lengths)*len(f.Lengths), "the proposal's axes have the wrong size")
}
