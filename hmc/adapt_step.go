package hmc

import (
	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
)

// stepAdaptor tunes the step to a mean acceptance.
//
// Where the curvature varies, that mean misleads: most trajectories are accurate, while a
// few meet a region for which the step is far too long, and the chain is slow to enter
// or leave it. So the default target rises with each such trajectory.
type stepAdaptor struct {
	target  float64
	average adapt.StepSize
}

// observe takes a trajectory and its step, and returns the next step.
func (a *stepAdaptor) observe(o *outcome, step float64, mayRaiseTarget bool) float64 {
	if mayRaiseTarget && o.worstError > roughError && !o.leftSupport && step < typicalStep*a.average.Final() {
		a.target = min(1-rejectionShrink*(1-a.target), maxAccept)
	}
	return a.average.Observe(a.target - o.stepAccept)
}

// restart explores around step, or only settles there.
func (a *stepAdaptor) restart(step float64, settling bool) {
	damping := exploringDamping
	if settling {
		damping = settlingDamping
	}
	a.average.Restart(step, damping)
}
