package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// acceptTarget is the target acceptance. Its default rises where the mean acceptance
// misleads. If the curvature varies, most trajectories are accurate while a few
// meet a region that the step is too long for, and those few cause the bias.
type acceptTarget struct {
	accept float64 // the target
	rough  bool    // some trajectory had a larger error than a normal target gives
	severe bool    // some trajectory all but diverged
}

// nonNormalAccept is the target for a density that is not normal, but shows no worse.
const nonNormalAccept = 0.88

// observe takes a trajectory's greatest energy error.
func (a *acceptTarget) observe(energyError float64) {
	// On a normal target the errors grow as the square of the rejection rate.
	if rejection := max(1, (1-a.accept)/0.2); energyError > 5*rejection*rejection {
		a.rough, a.accept = true, max(a.accept, min(a.accept+0.04, nonNormalAccept))
	}
	if energyError > 100 {
		a.severe, a.accept = true, min(1-0.7*(1-a.accept), 0.98)
	}
}

// lengthened allows for a lagging coordinate. Warm-up has seen little of its
// tails, and longer trajectories will reach them more often.
func (a *acceptTarget) lengthened() {
	if a.severe {
		a.accept = max(a.accept, 0.97)
	} else if a.rough {
		a.accept = max(a.accept, 0.93)
	}
}

// gain speeds up the step's tuning near an acceptance of 1, where a large
// change in the step makes a small one in the acceptance.
func (a *acceptTarget) gain() float64 { return max(1, math.Sqrt(0.2/(1-a.accept))) }

func (a *acceptTarget) fields(c *codec.Codec) {
	c.Float(&a.accept)
	c.Bool(&a.rough)
	c.Bool(&a.severe)
}
