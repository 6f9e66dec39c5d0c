package mh

import (
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
)

const (
	// A short search finds the axes of a nearly normal target from its curvature.
	shortSweeps = 4 * shape.MinSweeps
	// So many effective draws show an axis that is out by a factor of 2, and tune the scale.
	confirmingESS = 60
	// On few coordinates they take too few steps for that, so all together need so many.
	confirmingSum = 240
	// On many, each needs so many, or chance hides a long axis.
	confirmingEach = 2
)

// A shortcut is the attempt to end a default warm-up early. After a short search the
// walk takes its axes as they are. If the draws then have about the shape that the axes
// predict, warm-up has settled. If not, the whole of it follows, in the steps that are left.
type shortcut struct {
	allowed         bool
	trying, settled bool
}

// A climbingWalk has the run weigh the modes first. A short warm-up would settle in a
// negligible one, which the chain might then leave unnoticed among its first draws.
type climbingWalk struct {
	*walk
	climber
}

// judgeShortcut follows a batch of draws.
func (g *geometry) judgeShortcut() {
	dim := float64(len(g.candidate))
	enough := g.covariance.ESS() >= max(confirmingESS, confirmingSum/dim, confirmingEach*dim)
	switch {
	case enough && g.covariance.Confirm(g.factor):
		g.shortcut.settled, g.covariance = true, nil
	case enough || g.shapeSteps < g.DefaultWarmup()/2:
		g.covariance.Update(g.factor)
		g.searched = false
		g.BeginWarmup(g.shapeSteps + g.scaleSteps)
	}
}

func (s *shortcut) fields(c *codec.Codec) {
	if c.Version() < 2 {
		s.trying, s.settled = false, false
		return
	}
	c.Bool(&s.trying)
	c.Bool(&s.settled)
}
