package chain

import (
	"errors"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// These checks find the faults in a user's density that would otherwise show only
// as a chain that mixes badly. They leave the state and the random stream alone.

const (
	randomNote = "The log density gave two values at one point. If it runs a simulator, give that the same seed in every call; " +
		"if it is an unbiased estimate on purpose, only mh.Metropolis with a fixed Proposal samples it rightly."
	gradientNote = "The gradient disagrees with the log density at the last draw, which would explain poor mixing. " +
		"target.CheckGradient names the coordinate."
)

// inspectDensity evaluates the density twice at the chain's position.
func (c *runner) inspectDensity() error {
	if c.inspected || c.state.density == nil {
		return nil
	}
	x := slices.Clone(c.state.x)
	first := c.target.LogProb(x)
	if !slices.Equal(x, c.state.x) {
		return errs.Invalidf("chain: the target's LogProb changed its argument from %s to %s; work on a copy", errs.Point(c.state.x), errs.Point(x))
	}
	c.inspected, c.randomDensity = true, math.Abs(c.target.LogProb(x)-first) > 1e-6*max(1, math.Abs(first))
	return nil
}

// inspectGradient tests the gradient along one line, if the chain has been in
// trouble. Without trouble a slip does no harm, and a kink could pass for one.
func (c *runner) inspectGradient() {
	c.wrongGradient = false
	if !c.state.hasGrad || c.randomDensity || c.troubled*100 <= c.Kept {
		return
	}
	origin := c.state.x
	direction, x := make([]float64, len(origin)), make([]float64, len(origin))
	rng.New(0).FillNorm(direction)
	line := target.GradFunc(1, func(slope, along []float64) float64 {
		slope[0] = floats.Dot(c.state.grad, direction) // it is read only at the origin
		return c.target.LogProb(floats.AddScaledTo(x, origin, along[0], direction))
	})
	c.wrongGradient = errors.Is(target.CheckGradient(line, []float64{0}), target.ErrGradient)
}

// notes returns the warnings of the inspections and of the kernel.
func (c *runner) notes() (notes []string) {
	if c.randomDensity {
		notes = append(notes, randomNote)
	}
	if c.wrongGradient {
		notes = append(notes, gradientNote)
	}
	if c.Kept > 0 {
		notes = append(notes, Parts{c.kernel}.Notes()...)
	}
	return notes
}
