package variate

import "math"

// degree is that of the polynomial that stands for the density on a panel.
const degree = 16

// A series holds the coefficients of Chebyshev polynomials in t, which runs from
// -1 to 1. It has room for an integral.
type series = [degree + 2]float64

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

// chebyshev sums a series at t, by Clenshaw's recurrence.
func chebyshev(c *series, t float64) float64 {
	var b1, b2 float64
	for k := degree + 1; k > 0; k-- {
		b1, b2 = (c[k]-b2)+2*t*b1, b1
	}
	return c[0] - b2 + t*b1
}

// derivative returns the series of the slope of a panel's density.
func (p *panel) derivative() (slope series) {
	for k := degree; k > 0; k-- {
		slope[k-1] = slope[k+1] + 2*float64(k)*p.density[k]
	}
	slope[0] /= 2
	return slope
}

// mean returns the mean of x within a panel, integrating by parts.
func (p *panel) mean() float64 {
	t := 1.0
	for k := 0; k < len(p.integral); k += 2 {
		t -= 2 * p.integral[k] / float64(1-k*k)
	}
	return p.point(t)
}
