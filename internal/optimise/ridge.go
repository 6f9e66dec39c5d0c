package optimise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// A point is brought onto a ridge by so many steps, of at most so many widths along any axis.
	corrections, farthestCorrection = 2, 2
	// stride is the distance from one point of a ridge to the next, in widths.
	stride = 2
)

// A Ridge follows the crest of a density outwards, by prediction and correction.
type Ridge struct {
	s          *stencil
	last, next []float64
}

// NewRidge returns the ridge that leads from one point through another, where the
// columns of a square root of the covariance are about the given axes.
func NewRidge(f Batch, from, through []float64, axes [][]float64) *Ridge {
	s := newStencil(f, slices.Clone(through), 0)
	for i := range s.arms {
		copy(s.arms[i].axis, axes[i])
	}
	return &Ridge{s, from, s.x}
}

// Next returns the normal distribution that fits at the next point of the crest, or
// false if that is outside the support, or if only walls give it a width. Its LogMass is up to a constant.
func (r *Ridge) Next() (Summit, bool) {
	s := r.s
	s.x, s.logProb = r.next, 0
	s.logProb = s.rises([][]float64{s.x})[0]
	if math.IsInf(s.logProb, -1) {
		return Summit{}, false
	}
	for range corrections {
		slopes := r.across()
		y := slices.Clone(s.x)
		for i, slope := range slopes {
			floats.AddScaled(y, min(max(slope, -farthestCorrection), farthestCorrection), s.arms[i].axis)
		}
		if rise := s.rises([][]float64{y})[0]; rise > 0 {
			s.x, s.logProb = y, s.logProb+rise
		}
	}
	s.metWall = false
	s.resize()
	if s.metWall && slices.ContainsFunc(s.arms, func(a arm) bool { size, _ := a.size(); return size < 1.0/bendSlack }) {
		return Summit{}, false
	}
	here := s.summit()
	r.next = slices.Clone(s.x)
	for i, share := range r.heading(here.Axes) {
		floats.AddScaled(r.next, stride*share, here.Axes[i])
	}
	r.last = s.x
	return here, true
}

// across returns Newton's step along each arm, less its part along the ridge.
func (r *Ridge) across() []float64 {
	r.s.resize()
	slopes, _ := r.s.rotate()
	axes := make([][]float64, len(slopes))
	for i, a := range r.s.arms {
		axes[i] = a.axis
	}
	heading := r.heading(axes)
	floats.AddScaled(slopes, -floats.Dot(slopes, heading), heading)
	return slopes
}

// heading returns a unit vector of multiples of the axes, which goes on from the last
// point as far as it can, with each coordinate counted in its own standard deviation.
func (r *Ridge) heading(axes [][]float64) []float64 {
	shares := make([]float64, len(axes))
	for j, v := range r.s.x {
		sd := 0.0
		for _, axis := range axes {
			sd = math.Hypot(sd, axis[j])
		}
		for i, axis := range axes {
			shares[i] += axis[j] / sd * (v - r.last[j]) / sd
		}
	}
	if length := floats.Norm(shares, 2); length > 0 && isFinite(length) {
		floats.Scale(1/length, shares)
	} else {
		clear(shares)
	}
	return shares
}
