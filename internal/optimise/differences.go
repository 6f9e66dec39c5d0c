package optimise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// Central differences over a hundredth of a standard deviation are good to about five digits.
	usualSpacing, widestSpacing = 0.01, 0.5
	// They are widened until they stand this far above the rounding of one float.
	aboveRounding = 1e4 * 0x1p-52
	// Near a wall they are narrowed tenfold, so many times.
	wallRetreats = 3
)

// differentiate returns the slopes and the negated Hessian along the axes, and the
// spacing that it took. They are nil if the support ends too near.
func (p *Peak) differentiate() (slopes *mat.VecDense, curvature *mat.SymDense, spacing float64) {
	spacing = min(max(usualSpacing, p.leastSpacing()), widestSpacing)
	differences := p.ofValues
	if p.grad != nil {
		differences = p.ofGradients
	}
	for range 1 + wallRetreats {
		slopes, curvature = differences(spacing)
		if curvature != nil {
			break
		}
		spacing /= 10
	}
	return slopes, curvature, spacing
}

// leastSpacing is the one at which differences stand clear of rounding.
func (p *Peak) leastSpacing() float64 {
	spacing := math.Sqrt(aboveRounding * math.Abs(p.LogProb))
	for i, x := range p.X {
		spacing = max(spacing, aboveRounding*math.Abs(x)*mat.Norm(p.dual.ColView(i), 2))
	}
	return spacing
}

func (p *Peak) ofGradients(h float64) (slopes *mat.VecDense, curvature *mat.SymDense) {
	dim := len(p.X)
	falls := mat.NewDense(dim, dim, nil)
	for j := range dim {
		axis := mat.Col(nil, j, p.axes)
		ahead, behind := At(p.grad, along(p.X, h, axis)), At(p.grad, along(p.X, -h, axis))
		if !ahead.inSupport() || !behind.inSupport() {
			return nil, nil
		}
		floats.SubTo(falls.RawRowView(j), behind.Grad, ahead.Grad)
	}
	var both mat.Dense
	both.Mul(falls, p.axes)
	slopes, curvature = mat.NewVecDense(dim, nil), mat.NewSymDense(dim, nil)
	slopes.MulVec(p.axes.T(), mat.NewVecDense(dim, At(p.grad, p.X).Grad))
	for i := range dim {
		for j := range i + 1 {
			curvature.SetSym(i, j, (both.At(i, j)+both.At(j, i))/(4*h))
		}
	}
	return slopes, curvature
}

// ofValues takes the stencil's differences, on short arms.
func (p *Peak) ofValues(h float64) (slopes *mat.VecDense, curvature *mat.SymDense) {
	dim := len(p.X)
	s, all := newStencil(p.f, p.X, p.LogProb), make([]int, dim)
	slopes = mat.NewVecDense(dim, nil)
	for j := range s.arms {
		a := &s.arms[j]
		floats.Scale(h, mat.Col(a.axis, j, p.axes))
		rises := s.rises([][]float64{along(p.X, 1, a.axis), along(p.X, -1, a.axis), along(p.X, 2, a.axis), along(p.X, -2, a.axis)})
		if slices.Min(rises) == math.Inf(-1) {
			return nil, nil
		}
		a.ahead, a.behind, all[j] = rises[0], rises[1], j
		slopes.SetVec(j, (8*(rises[0]-rises[1])-(rises[2]-rises[3]))/(12*h)) // exact for a quartic, as skewness would move the mode
	}
	curvature = s.curvature(all)
	curvature.ScaleSym(1/(h*h), curvature)
	return slopes, curvature
}
