package optimise

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A Flaw tells why a point is not a mode with a curvature. Each would cause the
// symptoms of those before it.
type Flaw int

// The flaws of a [Peak].
const (
	Sound     Flaw = iota
	Unsettled      // the search did not come to rest
	Flat           // there is no curvature in some direction
	Rough          // the density has a corner or a jump, or is noisy
	Rising         // it falls on one side only
	Wall           // the support ends here
)

const (
	// One standard deviation from its mode a normal has fallen by 0.5, and a Cauchy by 0.4.
	noFall, clearFall = 0.02, 0.25
	// Over twice the spacing, a corner shows half the curvature and a quartic four times. A
	// smooth peak's is within this factor.
	sameCurvature = 1.3
	// A point that is this near the mode, in standard deviations, is at it.
	nearEnough = 0.01
)

// examine compares the density with the normal, along the line on which each coordinate
// moves and the others follow. distance is the length of the last Newton step.
func (p *Peak) examine(spacing, distance float64) {
	s, cov := newStencil(p.f, p.X, p.LogProb), p.Covariance()
	for i, sd := range p.sd() {
		var points [][]float64
		line := mat.Row(nil, i, cov)
		for _, t := range [...]float64{spacing, -spacing, 2 * spacing, -2 * spacing, 1, -1} {
			points = append(points, along(p.X, t/sd, line))
		}
		if flaw := judge(s.rises(points), spacing); flaw > p.Flaw {
			p.Flaw, p.Along = flaw, []int{i}
		} else if flaw == p.Flaw && flaw != Sound {
			p.Along = append(p.Along, i)
		}
	}
	// Away from rest, only a rise tells something of its own.
	if !(distance < nearEnough) && (p.Flaw == Sound || p.Flaw == Flat && distance > 1) {
		p.Flaw, p.Along = Unsettled, nil
	}
}

// ranAway reports whether the search went to the limits of floating point, up a slope
// or down a funnel. Any flaw may show there.
func (p *Peak) ranAway() bool {
	if p.dual.IsEmpty() {
		return aboveRounding*math.Abs(p.LogProb) > 1
	}
	return !(p.leastSpacing() < 1)
}

// judge takes the rises at ±h, ±2h and ±1 standard deviations.
func judge(rises []float64, h float64) Flaw {
	near, wide := -(rises[0]+rises[1])/(h*h), -(rises[2]+rises[3])/(4*h*h)
	leastFall, mostFall := -max(rises[4], rises[5]), -min(rises[4], rises[5])
	slope := (8*(rises[0]-rises[1]) - (rises[2] - rises[3])) / (12 * h)
	switch {
	case math.IsInf(near, 0) || math.IsInf(wide, 0):
		return Wall
	case math.Abs(leastFall) < noFall && mostFall > clearFall, leastFall < -noFall && math.Abs(near) < noFall:
		return Rising
	case math.Abs(near) > noFall && math.Abs(near) > sameCurvature*math.Abs(wide), near*wide < -noFall:
		return Rough
	case math.Abs(slope) > nearEnough:
		return Unsettled
	case mostFall < noFall, wide > sameCurvature*near:
		return Flat
	case math.Abs(math.Log(near)) < math.Log(sameCurvature):
		return Sound
	}
	return Unsettled
}
