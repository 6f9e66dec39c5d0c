package optimise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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

// examine compares the density with the normal, along two lines for each coordinate. The
// others follow it on the first, which shows the widest directions, and stay on the second,
// which shows the narrowest. distance is the length of the last Newton step.
func (p *Peak) examine(spacing, distance float64) {
	s, cov := newStencil(p.f, p.X, p.LogProb), p.Covariance()
	for i, sd := range p.sd() {
		marginal, conditional := mat.Row(nil, i, cov), make([]float64, len(p.X))
		floats.Scale(1/sd, marginal)
		conditional[i] = 1 / mat.Norm(p.dual.ColView(i), 2)
		if flaw := max(s.judge(marginal, spacing), s.judge(conditional, spacing)); flaw > p.Flaw {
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
		var points [][]float64
		for _, i := range p.Along {
			axis := make([]float64, len(p.X))
			axis[i] = floats.Norm(p.axes.RawRowView(i), 2)
			points = append(points, along(p.X, 1, axis), along(p.X, -1, axis))
		}
		rises := newStencil(p.f, p.X, p.LogProb).rises(points)
		return aboveRounding*math.Abs(p.LogProb) > 1 || slices.ContainsFunc(rises, func(rise float64) bool { return rise > leastRise })
	}
	return !(p.leastSpacing() < 1)
}

// judge looks at the density ±h, ±2h and ±1 standard deviations along a line.
func (s *stencil) judge(line []float64, h float64) Flaw {
	var points [][]float64
	for _, t := range [...]float64{h, -h, 2 * h, -2 * h, 1, -1} {
		points = append(points, along(s.x, t, line))
	}
	rises := s.rises(points)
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
