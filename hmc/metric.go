package hmc

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/mat"
)

// Metric is a form of mass matrix. Warm-up fits its inverse to the draws and their
// gradients by minimising the Fisher divergence from a normal, after Seyboldt,
// Carlson and Carpenter (arXiv 2603.18845).
type Metric int

// The forms of metric, with their cost for a leapfrog step in d dimensions.
const (
	// Auto is a diagonal with a correction in as many directions as the draws
	// support: none for independent coordinates, all for a small normal target.
	Auto Metric = iota
	// Unit is the identity. O(d).
	Unit
	// Diagonal scales each coordinate. O(d).
	Diagonal
	// LowRank is a diagonal, corrected in the directions whose variance it misses
	// by more than a factor of 2. O(d × rank).
	LowRank
	// Dense is a full matrix. It needs a few times d draws of warm-up. O(d²).
	Dense
)

// metric holds a factor L of the inverse metric L Lᵀ. The integrator keeps its
// momentum multiplied by Lᵀ, which makes it a standard normal vector, so that
// neither the energy nor the U-turn criterion needs the metric.
//
// L is diag(scale) (I + U diag(stretch) Uᵀ) for orthonormal directions U, unless
// it is written out in full.
type metric struct {
	scale      []float64
	directions []float64 // U, by columns
	stretch    []float64
	full       []float64 // L, by columns
	along      []float64 // scratch, one value a direction
}

func unitMetric(dim int) metric { return metric{scale: slices.Repeat([]float64{1}, dim)} }

func fittedMetric(scale []float64, directions []adapt.Direction) metric {
	m := metric{scale: scale, along: make([]float64, len(directions))}
	for _, d := range directions {
		m.directions = append(m.directions, d.Vector...)
		m.stretch = append(m.stretch, math.Sqrt(d.Variance)-1)
	}
	// One product with a square matrix beats two with a thin one, and in a few
	// dimensions the cost is all in the calls.
	if dim := len(scale); len(directions) > 0 && dim <= max(smallDim, 2*len(directions)) {
		return metric{scale: scale, full: m.writtenOut()}
	}
	return m
}

func givenMetric(invMetric mat.Symmetric, dim int) (metric, error) {
	m := unitMetric(dim)
	if diagonal, ok := invMetric.(mat.Diagonal); ok && !errs.IsNil(diagonal) && diagonal.Diag() == dim {
		for i := range m.scale {
			m.scale[i] = math.Sqrt(diagonal.At(i, i))
			if !(m.scale[i] > 0) || math.IsInf(m.scale[i], 1) {
				return m, errs.Invalidf("hmc: element %d of InvMetric's diagonal is %g; it must be positive and finite", i, diagonal.At(i, i))
			}
		}
		return m, nil
	}
	factor, err := linalg.Cholesky("hmc: InvMetric", invMetric, dim)
	if err != nil {
		return m, err
	}
	m.full = mat.DenseCopyOf(mat.NewDense(dim, dim, factor.Data).T()).RawMatrix().Data
	return m, nil
}

func (m *metric) isDiagonal() bool { return len(m.full) == 0 && len(m.stretch) == 0 }

// velocity sets dst to L p.
func (m *metric) velocity(dst, p []float64) {
	if len(m.full) > 0 {
		vec.MatVec(dst, m.full, p)
		return
	}
	copy(dst, p)
	m.stretchInPlace(dst)
	vec.Mul(dst, dst, m.scale)
}

// force sets dst to Lᵀ grad.
func (m *metric) force(dst, grad []float64) {
	if len(m.full) > 0 {
		vec.MatTVec(dst, m.full, grad)
		return
	}
	vec.Mul(dst, grad, m.scale)
	m.stretchInPlace(dst)
}

func (m *metric) stretchInPlace(v []float64) {
	if len(m.stretch) > 0 {
		vec.MatTVec(m.along, m.directions, v)
		vec.Mul(m.along, m.along, m.stretch)
		vec.MatVecAdd(v, m.directions, m.along)
	}
}

// writtenOut returns L by columns.
func (m *metric) writtenOut() []float64 {
	dim := len(m.scale)
	full, unit := make([]float64, dim*dim), make([]float64, dim)
	for j := range dim {
		unit[j] = 1
		m.velocity(full[j*dim:][:dim], unit)
		unit[j] = 0
	}
	return full
}

func (m *metric) fields(c *codec.Codec) {
	c.Floats(m.scale)
	c.VarFloats(&m.directions)
	c.VarFloats(&m.stretch)
	c.VarFloats(&m.full)
	dim := len(m.scale)
	c.Require(len(m.directions) == dim*len(m.stretch) && (len(m.full) == 0 || len(m.full) == dim*dim), "the metric has the wrong size")
	if c.Loading() {
		m.along = make([]float64, len(m.stretch))
	}
}
