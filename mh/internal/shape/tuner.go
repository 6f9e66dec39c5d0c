// Package shape learns the size and shape of a Metropolis proposal in warm-up,
// without gradients. [Tuner] steers one scale by acceptance. [Search] finds the
// axes of a target from any start, and [Covariance] follows the draws' covariance;
// both write to a [Factor].
package shape

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// A tuned scale stays within these, so that its square is finite and not zero. One
// that reaches MaxScale is a sign of an improper target.
const (
	minScale = 1e-150
	MaxScale = 1e150
)

// Tuner steers a scale to an acceptance rate by stochastic approximation. Its gain
// falls only when the error changes sign (Kesten, "Accelerated stochastic
// approximation", 1958), so a scale that is far off moves geometrically, and one
// that is right settles. Dual averaging would swing widely, as a walk's acceptance
// is mostly near 0 or 1. The zero value has the full gain.
type Tuner struct {
	signChanges int // of the error
	streak      int // steps since the last one
	above       bool
}

// Next returns the scale to use after a step with the given acceptance probability.
func (t *Tuner) Next(scale, accept, target float64) float64 {
	const firstGain, improbableStreak = 2, 8
	if above := accept > target; above != t.above {
		t.above, t.streak = above, 0
		t.signChanges++
	} else {
		t.streak++
	}
	if float64(t.streak)*min(target, 1-target) > improbableStreak {
		t.signChanges, t.streak = t.signChanges/4, 0 // the right scale has moved
	}
	gain := firstGain / max(1, float64(t.signChanges))
	return min(max(scale*math.Exp(gain*(accept-target)), minScale), MaxScale)
}

// growing reports whether the scale has done nothing but grow since it began to.
func (t Tuner) growing() bool { return t.above && t.signChanges <= 1 }

// Loosen forgets most of the past, but spares the scale the first wide swings.
func (t *Tuner) Loosen() { t.signChanges = min(t.signChanges, 20) }

// Fields visits the state for a checkpoint.
func (t *Tuner) Fields(c *codec.Codec) {
	c.Int(&t.signChanges)
	c.Int(&t.streak)
	c.Bool(&t.above)
}
