package shape

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/mat"
)

// MaxDense is the greatest dimension in which correlations are learned. Beyond it
// their cost, which grows as the cube, outweighs any run.
const MaxDense = 500

// Factor is a square root F of a covariance F Fᵀ. Column i of F is Lengths[i]
// times axis i, and the axes are those of the coordinates until they are turned.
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
func (f *Factor) SetLower(l linalg.Lower) {
	f.axes = append(f.axes[:0], make([]float64, l.Dim*l.Dim)...)
	for i := range l.Dim {
		for j, v := range l.Row(i) {
			f.axes[j*l.Dim+i] = v
		}
	}
	vec.Fill(f.Lengths, 1)
}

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

// turn replaces F by F V, for an orthogonal V, which leaves F Fᵀ as it is.
func (f *Factor) turn(v *mat.Dense) {
	dim := len(f.Lengths)
	axes := make([]float64, dim*dim)
	for i := range dim {
		axis := axes[i*dim:][:dim]
		f.MulVec(axis, mat.Col(axis, i, v))
	}
	f.axes = axes
	vec.Fill(f.Lengths, 1)
}

// Variance returns the variance of coordinate i.
func (f *Factor) Variance(i int) float64 { return f.Covariance(i, i) }

// Covariance returns element (i, j) of F Fᵀ.
func (f *Factor) Covariance(i, j int) (sum float64) {
	if f.isDiagonal() {
		if i != j {
			return 0
		}
		return f.Lengths[i] * f.Lengths[i]
	}
	for k, length := range f.Lengths {
		axis := f.axis(k)
		sum += (length * axis[i]) * (length * axis[j])
	}
	return sum
}

// Fields visits the state for a checkpoint.
func (f *Factor) Fields(c *codec.Codec) {
	c.Floats(f.Lengths)
	c.VarFloats(&f.axes)
	c.Require(f.isDiagonal() || len(f.axes) == len(f.Lengths)*len(f.Lengths), "the proposal's axes have the wrong size")
}
