package variate

import (
	"math"
	"slices"
)

// epsilon is the relative spacing of float64 values.
const epsilon = 0x1p-52

// A panel is a stretch of a density, interpolated at Chebyshev points. Both ends
// are among them, so no jump can hide between two panels. Its series are in
// t, which runs from -1 to 1.
type panel struct {
	left, right float64
	below, mass float64 // the probability to its left, and within it
	doubt       float64 // the error of mass, rounding included
	density     series  // integrates to 1
	integral    series  // of density, from -1

	// If power is not 0, the panel is a [powerLaw] and has no series.
	power       float64
	poleIsRight bool
}

// fit describes a panel's polynomial. Its errors and the panel's mass are in
// units of exp(logScale) times the width.
type fit struct {
	logScale float64
	misfit   float64 // the estimated error
	rounding float64 // the error that rounding alone explains
}

// fitPanel interpolates the density whose logarithms at the nodes are logP.
func fitPanel(left, right float64, logP *[degree + 1]float64) (panel, fit) {
	top := slices.Max(logP[:])
	var values [degree + 1]float64
	for i := range values {
		values[i] = math.Exp(logP[i] - top)
	}
	var c [degree + 3]float64
	for k := range toSeries {
		sum := 0.0 // floats.Dot would move values to the heap
		for i := range values {
			sum += toSeries[k][i] * values[i]
		}
		c[k] = sum
	}

	p := panel{left: left, right: right}
	total, sign := 0.0, 1.0
	for k := 1; k <= degree+1; k++ {
		term := (c[k-1] - c[k+1]) / float64(2*k)
		if k == 1 {
			term += c[0] / 2
		}
		p.integral[k] = term
		p.integral[0] += sign * term
		total, sign = total+(1+sign)*term, -sign
	}
	for k := range p.integral {
		p.density[k], p.integral[k] = c[k]/total, p.integral[k]/total
	}
	p.mass = total / 2

	jitter := max(math.Abs(left), math.Abs(right)) / (right - left) * (1 - slices.Min(values[:]))
	return p, fit{
		logScale: top,
		misfit:   math.Abs(c[degree-2]) + math.Abs(c[degree-1]) + math.Abs(c[degree]),
		rounding: 2 * epsilon * (math.Abs(top) + jitter),
	}
}

// at sums both series at t, by Clenshaw's recurrence.
func (p *panel) at(t float64) (integral, density float64) {
	var i1, i2, d1, d2 float64
	for k := degree + 1; k > 0; k-- {
		i1, i2 = (p.integral[k]-i2)+2*t*i1, i1
		d1, d2 = (p.density[k]-d2)+2*t*d1, d1
	}
	return p.integral[0] - i2 + t*i1, p.density[0] - d2 + t*d1
}

// cdf returns the share of the panel's mass at or below x.
func (p *panel) cdf(x float64) float64 {
	switch {
	case x <= p.left:
		return 0
	case x >= p.right:
		return 1
	case p.power != 0:
		return p.powerCDF(x)
	}
	share, _ := p.at(2*(x-p.left)/(p.right-p.left) - 1)
	return min(max(share, 0), 1)
}

// pdf is the derivative of cdf.
func (p *panel) pdf(x float64) float64 {
	width := p.right - p.left
	switch {
	case x < p.left || x > p.right:
		return 0
	case p.power != 0 && p.poleIsRight:
		return p.power * math.Pow((p.right-x)/width, p.power-1) / width
	case p.power != 0:
		return p.power * math.Pow((x-p.left)/width, p.power-1) / width
	}
	_, density := p.at(2*(x-p.left)/width - 1)
	return max(2*density/width, 0)
}

// quantile inverts cdf by Newton's method, kept inside a bracket.
func (p *panel) quantile(share float64) float64 {
	share = min(share, 1)
	if p.power != 0 {
		return p.powerQuantile(share)
	}
	low, high, t := -1.0, 1.0, 2*share-1
	for range 64 {
		integral, density := p.at(t)
		if math.Abs(integral-share) < 1e-13 {
			break
		}
		if integral < share {
			low = t
		} else {
			high = t
		}
		t -= (integral - share) / density
		if !(low < t && t < high) {
			t = mean(low, high)
		}
	}
	return p.point(t)
}

// point returns the x at t.
func (p *panel) point(t float64) float64 { return min(p.left+(p.right-p.left)*(t+1)/2, p.right) }
