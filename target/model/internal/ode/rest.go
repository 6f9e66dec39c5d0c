package ode

import "math"

const (
	// A state is at rest if its slope would change no component by this share in a segment.
	restingChange = 0.1
	// stableStep is the product of a step and a rate of decay up to which the method
	// damps a disturbance about as the system does. It is unstable from 3.5.
	stableStep = 2
	// nudgeSize is the relative size of the disturbance by which a rate is measured.
	nudgeSize = 0x1p-26
	// powerIterations turn the disturbance to the fastest direction; as many more measure it.
	powerIterations = 4
	// restingShare is the most of MaxSteps that stability may claim, so it never fails a solve.
	restingShare = 0.25
)

// longestStep limits the steps of a segment that starts at rest, as at a baseline before a
// dose. Any step is then accurate, so the error control would allow unstable ones, and the
// gradient, which follows a disturbance, would grow without bound.
func (s *Solver) longestStep(g *segment) float64 {
	for j, y := range s.y {
		if math.Abs(s.slopes[j][0])*(g.to-g.from) > restingChange*math.Abs(y) {
			return math.Inf(1)
		}
	}
	rate := s.fastestRate(g.clock(g.from))
	if !(rate > 0) {
		return math.Inf(1)
	}
	return max(stableStep/rate, s.span()/(restingShare*float64(s.MaxSteps)))
}

// fastestRate estimates the spectral radius of the slope's Jacobian by the power method.
// It leaves out the components that are 0, which have no size to be nudged by.
func (s *Solver) fastestRate(time float64) float64 {
	for j := range s.nudge {
		s.nudge[j] = math.Cos(float64(j)) // of no pattern that a system would conserve
	}
	rate := 1.0
	for i := range 2 * powerIterations {
		*s.system.Time = time
		for j, y := range s.y {
			s.system.State[j] = y * (1 + nudgeSize*s.nudge[j])
		}
		s.system.Eval()
		growth := 0.0
		for j, y := range s.y {
			s.nudge[j] = 0
			if y != 0 {
				s.nudge[j] = (s.system.Slope[j] - s.slopes[j][0]) / y / nudgeSize
			}
			growth = max(growth, math.Abs(s.nudge[j]))
		}
		if !(growth > 0) {
			return 0
		}
		for j := range s.nudge {
			s.nudge[j] /= growth
		}
		if i >= powerIterations {
			rate *= math.Pow(growth, 1.0/powerIterations)
		}
	}
	return rate
}
