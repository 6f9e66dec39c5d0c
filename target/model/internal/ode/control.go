package ode

import (
	"cmp"
	"math"
)

const (
	// A component is held to the relative tolerance until it is this small beside its
	// greatest size so far. One that starts at 0 has no size of its own, and may rise as
	// too high a power of t for any step to follow, so it borrows the greatest initial size.
	negligible = 1e-20
	// fewestSteps keeps a state at rest from striding over an input that comes later.
	fewestSteps = 10
	// resolution is the shortest step, as a share of the time gone by.
	resolution = 0x1p-48
	// A step changes by a factor between these, and aims below the tolerance by safety.
	leastFactor, mostFactor, safety = 0.2, 10, 0.9
	// The gains of the proportional-integral controller, which damps swings of the step.
	presentGain, pastGain = 0.17, 0.04
	// leastExcess keeps a step without error from spoiling the controller's memory.
	leastExcess = 1e-6
	// leastNormal is the float below which precision is lost.
	leastNormal = 0x1p-1022
)

// A controller chooses step sizes. None of its rules depends on the units of time or
// of the state.
type controller struct {
	relTol, absTol, span float64
	peaks                []float64 // the greatest size of each component so far
	shortest             float64   // of the steps in this segment
	forced               []float64 // each component's error from steps that could be no shorter
	forcedAt             float64   // the time of the last of those
	logExcess            float64   // of the last accepted step
	rejected             bool      // whether the last attempt was
}

func newController(n int) controller {
	return controller{peaks: make([]float64, n), forced: make([]float64, n)}
}

func (c *controller) reset(p *Problem, span float64, initial []float64) {
	c.relTol, c.absTol, c.span = p.RelTol, max(p.AbsTol, leastNormal), span
	clear(c.forced)
	greatest := 0.0
	for _, y := range initial {
		greatest = max(greatest, math.Abs(y))
	}
	for j, y := range initial {
		c.peaks[j] = cmp.Or(math.Abs(y), greatest)
	}
}

// see takes note of the sizes of the components.
func (c *controller) see(y []float64) {
	for j, v := range y {
		if size := math.Abs(v); size > c.peaks[j] {
			c.peaks[j] = size
		}
	}
}

// least returns the shortest step from t. It is taken whatever its error, since a jump
// in the slope of a component that is 0 gives the same relative error at any step.
func (c *controller) least(t float64) float64 { return resolution*t + c.shortest }

// force takes note of such a step.
func (c *controller) force(t, h float64, slopes []stageVector) {
	c.forcedAt = t
	for j := range c.forced {
		c.forced[j] += math.Abs(h * errorWeights.dot(&slopes[j]))
	}
}

// passedPole reports whether the forced steps have turned out to matter, as they do
// where the slope is unbounded.
func (c *controller) passedPole() bool {
	for j, err := range c.forced {
		if err > c.absTol+c.relTol*c.peaks[j] {
			return true
		}
	}
	return false
}

// firstStep guesses from the time in which the quickest component would double or vanish.
// wait is the time until the next row of the solution.
func (c *controller) firstStep(y []float64, slopes []stageVector, wait float64) float64 {
	c.logExcess, c.rejected = 0, false
	c.shortest = c.relTol * wait / fewestSteps // a state of 0 gains next to nothing in that time
	time := c.span / fewestSteps
	for j, v := range y {
		if v != 0 {
			time, c.shortest = min(time, math.Abs(v/slopes[j][0])), resolution*resolution*c.span
		}
	}
	return max(time*roughExp2(roughLog2(c.relTol)/order), resolution*c.span)
}

// allowed returns the error that component j may have in a step from y to next.
func (c *controller) allowed(j int, y, next float64) float64 {
	size := math.Abs(y)
	if other := math.Abs(next); other > size {
		size = other
	}
	return c.absTol + c.relTol*(size+negligible*c.peaks[j])
}

// excess returns the greatest ratio of a component's error to what it is allowed,
// or +Inf if the step is not finite.
func (c *controller) excess(h float64, y, next []float64, slopes []stageVector) (worst float64) {
	for j, v := range next {
		ratio := math.Abs(h*errorWeights.dot(&slopes[j])) / c.allowed(j, y[j], v)
		if math.IsNaN(ratio + (v - v)) {
			return math.Inf(1)
		}
		if ratio > worst {
			worst = ratio
		}
	}
	return worst
}

// afterAccepting returns the size of the step from t.
func (c *controller) afterAccepting(t, h, excess float64) float64 {
	logExcess := roughLog2(clamp(excess, leastExcess, 1))
	factor := safety * roughExp2(pastGain*c.logExcess-presentGain*logExcess)
	most := float64(mostFactor)
	if c.rejected {
		most = 1
	}
	c.logExcess, c.rejected = logExcess, false
	return clamp(h*clamp(factor, leastFactor, most), c.least(t)/2, c.span/fewestSteps)
}

// afterRejecting returns the size of another attempt from t.
func (c *controller) afterRejecting(t, h, excess float64) float64 {
	c.rejected = true
	return max(h*clamp(safety*roughExp2(-roughLog2(excess)/order), leastFactor, safety), c.least(t)/2)
}

// clamp is quicker than min and max, which look for NaN.
func clamp(x, lo, hi float64) float64 {
	switch {
	case x < lo:
		return lo
	case x > hi:
		return hi
	}
	return x
}

// roughLog2 and roughExp2 are exact at powers of 2, and linear between. That will do for
// a step size, and math.Pow would cost half as much as a small system's whole step.
func roughLog2(x float64) float64 { return float64(int64(math.Float64bits(x)))*0x1p-52 - 1023 }

func roughExp2(x float64) float64 { return math.Float64frombits(uint64(int64((x + 1023) * 0x1p52))) }
