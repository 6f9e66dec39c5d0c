package optimise

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// Up to this dimension a whole Hessian is worth its gradient for each coordinate.
	maxHessianDim = 64
	// leastPrecision is about the smallest eigenvalue that finite differences resolve.
	leastPrecision = 1e-12
)

// Curvature is the shape of the normal distribution that matches a density at a point.
type Curvature struct {
	// Width is each coordinate's standard deviation given the others, to a small factor.
	Width []float64
	// Axes are the eigenvectors of the Hessian, in coordinates divided by Width. There
	// are none in over 64 dimensions, or if the support ends too near to measure them.
	Axes []Axis
	// Linear is set if the density is too straight in some coordinate to show its
	// width, which is then a guess.
	Linear bool
}

// An Axis is a unit vector, and the absolute curvature along it.
type Axis struct {
	Vector    []float64
	Precision float64
}

// Measure returns the curvature at p, from a gradient for each of its axes and a few more.
func Measure(f Func, p Point, r *rng.Rand) Curvature {
	g := newGauge(f, p.X, r)
	if !p.inSupport() {
		return Curvature{Width: slices.Repeat([]float64{1}, len(p.X))}
	}
	g.measure(&p)
	c := Curvature{Width: g.width}
	for i, width := range g.width {
		c.Linear = c.Linear || width >= p.widest(i)
	}
	c.Axes = g.axes(&p)
	return c
}

// LogVolume returns -½ log |det Hessian|. Added to the log density, it gives the log
// mass nearby, up to a constant of the dimension, by Laplace's approximation.
func (c Curvature) LogVolume() float64 {
	logVolume := vec.SumLog(c.Width)
	for _, axis := range c.Axes {
		logVolume -= math.Log(axis.Precision) / 2
	}
	return logVolume
}

// axes takes the Hessian by finite differences, and corrects the widths by it.
func (g *gauge) axes(p *Point) []Axis {
	dim := len(p.X)
	if dim > maxHessianDim {
		return nil
	}
	scaled, unit := mat.NewDense(dim, dim, nil), make([]float64, dim)
	for j, width := range g.width {
		clear(unit)
		unit[j] = 1
		if !g.nudge(p, unit) {
			return nil
		}
		row := scaled.RawRowView(j)
		vec.Sub(row, p.Grad, g.probe.Grad)
		vec.Mul(row, row, g.width)
		floats.Scale(width/(g.probe.X[j]-p.X[j]), row)
		// A little added curvature bounds the width where the density is linear.
		if share := width / p.widest(j); math.Abs(row[j]) < share*share {
			row[j] = share * share
		}
	}
	return g.decompose(scaled)
}

// decompose rescales the widths so that the rows of scaled are nearer unit length.
func (g *gauge) decompose(scaled *mat.Dense) []Axis {
	dim := len(g.width)
	factor, symmetric := make([]float64, dim), mat.NewSymDense(dim, nil)
	for i := range dim {
		factor[i] = 1 / math.Sqrt(floats.Norm(scaled.RawRowView(i), 2))
		if !isFinite(factor[i]) { // the density is flat
			factor[i] = 1
			scaled.Set(i, i, 1)
		}
		for j := range i + 1 {
			symmetric.SetSym(j, i, (scaled.At(i, j)+scaled.At(j, i))/2*factor[i]*factor[j])
		}
	}
	var eigen mat.EigenSym
	if !allFinite(symmetric.RawSymmetric().Data) || !eigen.Factorize(symmetric, true) {
		return nil
	}
	vec.Mul(g.width, g.width, factor)
	axes := make([]Axis, dim)
	for j, value := range eigen.RawValues() {
		axes[j] = Axis{mat.Col(nil, j, eigen.RawQ()), max(math.Abs(value), leastPrecision)}
	}
	return axes
}
