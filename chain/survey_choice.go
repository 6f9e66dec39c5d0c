package chain

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ergodic-go/ergodic/internal/optimise"
)

const (
	// A mode with under e^-10 of the heaviest's mass deserves no draw in a usual run.
	negligibleLogMass = 10
	// A start this much higher than most, for each dimension, is in a narrow mode, or
	// down a funnel that has narrowed by a factor of e² or more.
	neckHeight = 2
	// A chain that the survey has no start for tries this many climbs of its own.
	ownClimbs = 8
)

// negligible returns how far below the heaviest a mode's log mass must be, to be passed
// over. The error of Laplace's approximation at a typical point grows with the dimension.
func negligible(dim int) float64 { return negligibleLogMass + float64(dim) }

// place puts chain k at the k-th end that is not negligible, so that chains start
// apart, and in different modes if several matter, where R-hat can tell.
func (v *survey) place(ctx context.Context, c *runner) error {
	ends, err := v.ends(ctx, c)
	if err != nil {
		return err
	}
	margin := negligible(len(c.state.x))
	heaviest := slices.MaxFunc(ends, func(a, b *climbEnd) int { return cmp.Compare(a.logMass, b.logMass) })
	floor := heaviest.logMass - margin
	ends = slices.DeleteFunc(ends, func(end *climbEnd) bool { return end.logMass < floor })
	// A run must not agree on a light mode when the survey has seen a heavier.
	if ends[0].logMass < floor+margin/2 {
		ends[slices.Index(ends, heaviest)], ends[0] = ends[0], heaviest
	}
	usual := slices.SortedFunc(slices.Values(ends), func(a, b *climbEnd) int { return cmp.Compare(a.logProb, b.logProb) })[len(ends)/2]
	serves := func(end *climbEnd) bool { return end.err == nil && end.logMass >= floor && !c.inNeck(end, usual) }

	if c.number < len(ends) && serves(ends[c.number]) {
		c.state.Set(ends[c.number].x)
		return nil
	}
	start := usual
	for i := range ownClimbs {
		end := c.climb(ctx, c.number+i, c.rand)
		if errors.Is(end.err, errStopped) {
			return end.err
		}
		c.state.gradients += end.gradients
		if serves(end) {
			start = end
			break
		}
	}
	c.state.Set(start.x)
	return nil
}

// inNeck reports whether end is far above a usual one, and yet near no mode.
func (c *runner) inNeck(end, usual *climbEnd) bool {
	s, dim := c.state, len(end.x)
	if s.gradient == nil || end.logProb < usual.logProb+neckHeight*float64(dim) {
		return false
	}
	return !optimise.NearMode(s.EvalGrad, optimise.At(s.EvalGrad, end.x), negligible(dim), c.rand)
}
