package optimise

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

const (
	// A step must deliver this share of what its slope promised (Armijo's condition).
	sufficientShare = 1e-4
	// A step is lengthened if this share of its slope is left. That is under the
	// 1/e that Newton's step leaves on an exponential wall, such as a log scale's.
	steepShare = 0.3
	// One trial is longer or shorter than the last by a factor in this range.
	leastFactor, mostFactor = 2, 10
	// maxTrials limits one line search.
	maxTrials = 40
)

// searchLine looks along the direction for a higher point, and leaves it in best.
func (a *ascent) searchLine(slope float64) (found bool) {
	length, height := 1.0, a.at.LogProb
	for range maxTrials {
		vec.AddScaled(a.trial.X, a.at.X, length, a.direction)
		inside := a.trial.evaluate(a.f)
		gain, left := a.trial.LogProb-height, vec.Dot(a.trial.Grad, a.direction)
		// Far out, a gain can be lost in the rounding of the height, and only the slope shows it.
		if inside && (gain > sufficientShare*length*slope || left > 0 && gain >= -resolution*math.Abs(height)) {
			a.trial, a.best, height = a.best, a.trial, a.trial.LogProb
			if left < steepShare*slope && !(found && left*length > float64(len(a.direction))) {
				return true
			}
			found = true
			length *= min(max(slope/max(slope-left, 0), leastFactor), mostFactor)
			continue
		}
		if found || !(length*slope > leastGain) {
			break
		}
		length *= retreat(gain/(length*slope), left/slope)
	}
	return found
}

// retreat returns the share of a failed step to try next, given its gain and the slope
// at its end, as shares of what they would be on a straight line.
func retreat(gain, left float64) float64 {
	const rounding = 1e-12
	share := 1 / min(max(2-2*gain, leastFactor), mostFactor) // the top of the parabola
	// Between two straight slopes, the top is where they meet, however near that is.
	if meet := (gain - left) / (1 - left); left < 0 && meet > -rounding {
		share = min(share, max(meet, rounding))
	}
	return share
}
