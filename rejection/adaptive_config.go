package rejection

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// AdaptiveConfig holds the options of adaptive rejection. Its zero value works.
// Start and Scale only save evaluations: they never change the distribution of a draw.
type AdaptiveConfig struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Lower and Upper cut the density to an open interval. Either may be
	// infinite, and both 0 means the whole line. A density that returns -Inf
	// outside its support needs neither.
	Lower, Upper float64
	// Start is a guess at the mode, 0 by default. If the density is zero there,
	// a search finds a point where it is not.
	Start float64
	// Scale is a guess at the standard deviation, 1 by default. Each factor of 2
	// by which it is wrong costs about two evaluations.
	Scale float64
	// Derivative, if set, is the derivative of the log density, and gives a
	// tighter envelope. It is called only straight after the log density, at the
	// same point, so the two may share their work.
	Derivative func(x float64) float64
	// Draws is the number of draws that [SampleAdaptive] makes, 1000 by default.
	Draws int
}

func (c AdaptiveConfig) withDefaults() (AdaptiveConfig, error) {
	if c.Lower == 0 && c.Upper == 0 {
		c.Lower, c.Upper = math.Inf(-1), math.Inf(1)
	}
	if c.Scale == 0 {
		c.Scale = 1
	}
	switch {
	case !(c.Lower < c.Upper):
		return c, errs.Invalidf("rejection: Lower is %g and Upper is %g; Lower must be below Upper, so use math.Inf for an open end", c.Lower, c.Upper)
	case !(c.Scale > 0) || math.IsInf(c.Scale, 1):
		return c, errs.Invalidf("rejection: Scale is %g; it must be positive and finite", c.Scale)
	case math.IsNaN(c.Start) || math.IsInf(c.Start, 0):
		return c, errs.Invalidf("rejection: Start is %g; it must be finite", c.Start)
	}
	return c, nil
}
