package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
)

// lengthAdaptor sets a least length for trajectories if some coordinate lags. The U-turn
// criterion follows the majority, and stops while a hyperparameter has hardly moved.
type lengthAdaptor struct {
	mean float64 // of the latest trajectories' lengths, in units of the metric
}

// observe takes the length of trajectory number count.
func (a *lengthAdaptor) observe(length float64, count int) {
	a.mean += (length - a.mean) / float64(min(count, lengthMemory))
}

// leastLength returns 0 unless it is worth doubling the trajectories. A slow coordinate's
// progress grows as the square of their length.
func (a *lengthAdaptor) leastLength(s adapt.Sample) float64 {
	if len(s.Draws) < leastToJudge {
		return 0
	}
	factor := math.Sqrt(s.SlowestTime() / toleratedTime)
	if factor > math.Sqrt2 {
		return min(factor, maxLengthening) * a.mean
	}
	return 0
}
