package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// caution raises the default target acceptance where the mean acceptance
// misleads. If the curvature varies, most trajectories are accurate while a few
// meet a region that the step is too long for, and those few cause the bias.
type caution struct {
	accept float64 // the target
	rough  bool    // some trajectory had a larger error than a normal target gives
	severe bool    // some trajectory all but diverged
}

// wary is the target for a density that is not normal, but shows no worse.
const wary = 0.88

// observe takes a trajectory's greatest energy error.
func (c *caution) observe(energyError float64) {
	// On a normal target the errors grow as the square of the rejection rate.
	if rejection := max(1, (1-c.accept)/0.2); energyError > 5*rejection*rejection {
		c.rough, c.accept = true, max(c.accept, min(c.accept+0.04, wary))
	}
	if energyError > 100 {
		c.severe, c.accept = true, min(1-0.7*(1-c.accept), 0.98)
	}
}

// lengthened allows for a lagging coordinate. Warm-up has seen little of its
// tails, and longer trajectories will reach them more often.
func (c *caution) lengthened() {
	if c.severe {
		c.accept = max(c.accept, 0.97)
	} else if c.rough {
		c.accept = max(c.accept, 0.93)
	}
}

// gain speeds up the step's tuning near an acceptance of 1, where a large
// change in the step makes a small one in the acceptance.
func (c *caution) gain() float64 { return max(1, math.Sqrt(0.2/(1-c.accept))) }

func (c *caution) fields(in *codec.Codec) {
	in.Float(&c.accept)
	in.Bool(&c.rough)
	in.Bool(&c.severe)
}
