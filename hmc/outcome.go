package hmc

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// plan holds what a kernel decides about one trajectory.
type plan struct {
	step float64
	// A trajectory whose length is not fixed takes fewer than 2^depthLimit steps,
	// and heeds no U-turn in fewer than 2^minDepth points.
	minDepth, depthLimit int
	// halvings is how often NUTS may halve a step.
	halvings int
}

// outcome describes one trajectory.
type outcome struct {
	accept, energy float64
	// stepAccept is what the step deserves of accept: with no credit for a step that had
	// to be halved, and for HMC no blame for leaving the support.
	stepAccept           float64
	worstError           float64 // the greatest rise in energy: for NUTS, in one step before it is halved
	steps, depth         int
	divergent, saturated bool
	leftSupport          bool // it diverged at the edge, which no smaller step prevents
	nanGradient          bool // it diverged where only the gradient was amiss
	divergedAt           []float64
}

// count records one more step, and reports whether the trajectory goes on.
func (o *outcome) count(to, from *point, energyError float64) bool {
	o.steps++
	if energyError > o.worstError {
		o.worstError = energyError
	}
	if !(energyError <= maxEnergyError) {
		o.nanGradient = -to.logProb-o.energy < maxEnergyError && floats.HasNaN(to.grad)
		o.divergent, o.leftSupport, o.divergedAt = true, o.nanGradient || math.IsInf(to.logProb, -1), from.x
	}
	return !o.divergent
}
