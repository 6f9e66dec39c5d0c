package variate

import (
	"math"
	"slices"
)

const (
	// auditPoints is the number of equal shares of the mass that an audit tests
	// one by one. Near a mode they show a spike a thousand times as narrow.
	auditPoints = 256
	// auditMargin is by how many times its estimated error a panel may be wrong.
	auditMargin = 100
)

// audit compares the panels with the density between their nodes, where a spike
// may hide. Each point at which they differ becomes a probe, and it reports
// whether there was one. It tests what the quadrature saw and did not keep, a
// grid, and the places where a narrow component is apt to sit: each mode, the
// median and the mean.
func (v *DensityInversion) audit(f logFunc) (failed bool) {
	s := &v.survey
	known := len(s.probes)
	for _, p := range s.discarded {
		v.compare(p)
	}
	mean := 0.0
	for i := range v.panels {
		p := &v.panels[i]
		if p.power != 0 {
			mean += p.mass * p.quantile(0.5)
			continue
		}
		mean += p.mass * p.mean()
		v.auditGrid(f, p)
		v.auditModes(f, p)
	}
	v.test(f, mean)
	v.test(f, v.Quantile(0.5))
	s.sortProbes()
	return len(s.probes) > known
}

// auditGrid crosses a panel in steps of about equal mass.
func (v *DensityInversion) auditGrid(f logFunc, p *panel) {
	const longestStep = 0.25 // so that none leaps from a tail over the mass
	step := func(t float64) float64 {
		_, density := p.at(t)
		return min(1/(auditPoints*p.mass*math.Abs(density)), longestStep)
	}
	if p.mass*auditPoints < 1 {
		return
	}
	for t := step(-1)/2 - 1; t < 1; t += step(t) {
		v.test(f, p.point(t))
	}
}

// auditModes tests each local maximum of a panel's polynomial.
func (v *DensityInversion) auditModes(f logFunc, p *panel) {
	if p.mass < auditMargin*p.doubt+panelTolerance { // its ripples are not the density's
		return
	}
	slope := p.derivative()
	rises := func(t float64) bool { return chebyshev(&slope, t) > 0 }
	for i, rose := 1, rises(-1); i <= degree; i++ {
		low, high := 2*nodes[i-1]-1, 2*nodes[i]-1
		peaks := rose
		rose = rises(high)
		if !peaks || rose {
			continue
		}
		for high-low > panelTolerance {
			if t := mean(low, high); rises(t) {
				low = t
			} else {
				high = t
			}
		}
		v.test(f, p.point(low))
	}
}

// test evaluates the density at x, and compares it.
func (v *DensityInversion) test(f logFunc, x float64) {
	if v.survey.first < x && x < v.survey.last {
		v.compare(v.survey.at(f, x))
	}
}

// compare makes a probe of a point at which the panels are wrong.
func (v *DensityInversion) compare(seen probe) {
	p := v.panelAt(seen.x)
	// Both are masses: what the panel would hold at this height throughout.
	width, fitted, allowed := p.right-p.left, 0.0, auditMargin*panelTolerance
	switch {
	case seen.x < p.left || seen.x > p.right:
		width = min(math.Abs(seen.x-p.left), math.Abs(seen.x-p.right))
	case p.power != 0:
		return
	default:
		_, density := p.at(2*(seen.x-p.left)/width - 1)
		fitted, allowed = 2*density*p.mass, allowed+auditMargin*p.doubt
	}
	if math.Abs(math.Exp(seen.logP-v.logZ)*width-fitted) > allowed && !slices.Contains(v.survey.probes, seen) {
		v.survey.probes = append(v.survey.probes, seen)
	}
}
