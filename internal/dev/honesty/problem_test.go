package honesty

import (
	"fmt"
	"math"
	"strings"

	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

// A problem is the distribution of x, for which the latent z = A (x - offset) / unit
// has independent coordinates from known families.
type problem struct {
	axes []axis
	// mixing is A, for the first axes; the others are not rotated. Its rows are orthogonal.
	mixing   [][]float64
	constant float64 // is added to the log density
	fault    fault
	form     form
}

// An axis is a coordinate of x, with that of z.
type axis struct {
	family
	offset, unit float64
	bounds       span    // of x, as declared to the library
	support      span    // of z, in the right answer
	works        span    // of z: the problem's fault lies outside
	period       float64 // of z, or 0
}

type span struct{ from, to float64 }

var line = span{-inf, inf}

func (s span) has(v float64) bool { return s.from < v && v < s.to }
func (s span) finite() bool       { return !math.IsInf(s.to-s.from, 0) }
func (s span) meet(t span) span   { return span{max(s.from, t.from), min(s.to, t.to)} }

// cdf is the family's, at any z.
func (a *axis) cdf(z float64) float64 {
	switch {
	case z <= a.lower:
		return 0
	case z >= a.upper:
		return 1
	}
	return a.CDF(z)
}

func (a *axis) mass() float64 { return a.cdf(a.support.to) - a.cdf(a.support.from) }

// quantile is that of z in the right answer.
func (a *axis) quantile(u float64) float64 { return a.Quantile(a.cdf(a.support.from) + u*a.mass()) }

func (a *axis) natural(s span) span { return span{a.offset + a.unit*s.from, a.offset + a.unit*s.to} }

// latent returns coordinate i of z.
func (p *problem) latent(x []float64, i int) (z float64) {
	if i < len(p.mixing) {
		for j, weight := range p.mixing[i] {
			z += weight * (x[j] - p.axes[j].offset) / p.axes[j].unit
		}
		return z
	}
	a := &p.axes[i]
	z = (x[i] - a.offset) / a.unit
	if a.period > 0 {
		return math.Remainder(z, a.period)
	}
	return z
}

// draw returns an exact draw of x.
func (p *problem) draw(r *rng.Rand) []float64 {
	x := make([]float64, len(p.axes))
	for i, a := range p.axes {
		z := a.quantile(r.Float64())
		if i < len(p.mixing) {
			row := p.mixing[i]
			floats.AddScaled(x[:len(row)], z/floats.Dot(row, row), row)
		} else {
			x[i] = z
		}
	}
	for i, a := range p.axes {
		x[i] = a.offset + a.unit*x[i]
		if a.period > 0 && x[i] < a.bounds.from {
			x[i] += a.unit * a.period
		}
	}
	return x
}

// logSlope is log |dz/dx| for axis i.
func (p *problem) logSlope(i int) float64 {
	if i < len(p.mixing) {
		return math.Log(floats.Norm(p.mixing[i], 2) / p.axes[i].unit)
	}
	return -math.Log(p.axes[i].unit)
}

// logZ is the logarithm of the integral of the density, in each of its forms.
func (p *problem) logZ() float64 {
	sum := 0.0
	for _, a := range p.axes {
		sum += math.Log(a.mass())
	}
	return sum + p.constant
}

func (p *problem) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, plus %g, rotated by %.3g; fault: %q", p.form, p.constant, p.mixing, p.fault.name)
	for i, a := range p.axes {
		fmt.Fprintf(&b, "\n  %d: %s at %.6g in units of %.3g, bounds %.6g; z in %.3g", i, a.name, a.offset, a.unit, a.bounds, a.support)
		if a.works != line {
			fmt.Fprintf(&b, ", works in %.3g", a.works)
		}
		if a.period > 0 {
			fmt.Fprintf(&b, ", period %.3g", a.period)
		}
	}
	return b.String()
}
