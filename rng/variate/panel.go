package variate

import (
	"math"
	"slices"
)

// degree is that of the polynomial that stands for the density on a panel.
const degree = 16

// epsilon is the relative spacing of float64 values.
const epsilon = 0x1p-52

// A panel is a stretch of a density, interpolated at Chebyshev points. Both ends
// are among them, so no jump can hide between two panels. Its series are in
// t, which runs from -1 to 1.
type panel struct {
	left, right float64
	below, mass float64             // the probability to its left, and within it
	density     [degree + 2]float64 // Chebyshev series that integrates to 1
	integral    [degree + 2]float64 // of density, from -1
}

// fit describes a panel's polynomial. Its errors and the panel's mass are in
// units of exp(logScale) times the width.
type fit struct {
	logScale float64
	misfit   float64 // the estimated error
	rounding float64 // the error that rounding alone explains
}

// nodes are the Chebyshev points on [0, 1], and toSeries maps the values at them
// to the coefficients of their interpolant.
var nodes, toSeries = chebyshevTables()

func chebyshevTables() (nodes [degree + 1]float64, toSeries [degree + 1][degree + 1]float64) {
	halfAtEnds := func(i int) float64 {
		if i%degree == 0 {
			return 0.5
		}
		return 1
	}
	for i := range nodes {
		angle := math.Pi * float64(degree-i) / degree
		nodes[i] = (1 + math.Cos(angle)) / 2
		for k := range toSeries {
			toSeries[k][i] = 2.0 / degree * halfAtEnds(i) * halfAtEnds(k) * math.Cos(float64(k)*angle)
		}
	}
	return nodes, toSeries
}

func node(i int, left, right float64) float64 { return left + (right-left)*nodes[i] }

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
	}
	share, _ := p.at(2*(x-p.left)/(p.right-p.left) - 1)
	return min(max(share, 0), 1)
}

// quantile inverts cdf by Newton's method, kept inside a bracket.
func (p *panel) quantile(share float64) float64 {
	share = min(share, 1)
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
	return min(p.left+(p.right-p.left)*(t+1)/2, p.right)
}
