package chain

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// A mode with under e^-10 of the heaviest's mass deserves no draw in a usual run.
	negligibleLogMass = 10
	// A chain that the survey has no start for tries this many climbs of its own.
	ownClimbs = 8
)

// negligible returns how far below the heaviest a mode's log mass must be, to be passed
// over. The error of Laplace's approximation at a typical point grows with the dimension.
func negligible(dim int) float64 { return negligibleLogMass + float64(dim) }

// A choice is the ends of a survey that chains start from.
type choice struct {
	starts       []*climbEnd // for chains 0, 1 and so on
	leastLogMass float64
}

// newChoice takes the heaviest end first, and then always the one that is farthest from
// those taken. So each mode that is not negligible gets a chain, where R-hat can see
// it, before any gets two.
func newChoice(ends []*climbEnd) choice {
	slices.SortStableFunc(ends, func(a, b *climbEnd) int { return cmp.Compare(b.logMass, a.logMass) })
	floor := ends[0].logMass - negligible(len(ends[0].x))
	ends = slices.DeleteFunc(ends, func(end *climbEnd) bool { return end.logMass < floor })
	units, nearest := spreadWithinModes(ends), map[*climbEnd]float64{}
	for taken := 1; taken < len(ends); taken++ {
		rest := ends[taken:]
		for _, end := range rest {
			if d := distance(end.x, ends[taken-1].x, units); taken == 1 || d < nearest[end] {
				nearest[end] = d
			}
		}
		slices.SortStableFunc(rest, func(a, b *climbEnd) int { return cmp.Compare(nearest[b], nearest[a]) })
	}
	return choice{ends, floor}
}

// spreadWithinModes returns, for each coordinate, the lower quartile of the gaps between
// two ends. Such a pair is in one mode if there are up to three (Rousseeuw and Croux's Qn).
func spreadWithinModes(ends []*climbEnd) []float64 {
	spreads := make([]float64, len(ends[0].x))
	var gaps []float64
	for i := range spreads {
		gaps = gaps[:0]
		for k, a := range ends {
			for _, b := range ends[:k] {
				if gap := math.Abs(a.x[i] - b.x[i]); gap > 0 {
					gaps = append(gaps, gap)
				}
			}
		}
		slices.Sort(gaps)
		spreads[i] = 1
		if len(gaps) > 0 {
			spreads[i] = gaps[len(gaps)/4]
		}
	}
	return spreads
}

// distance is the greatest in any coordinate, since modes may differ in one of many.
func distance(a, b, units []float64) (greatest float64) {
	for i, unit := range units {
		greatest = max(greatest, math.Abs(a[i]-b[i])/unit)
	}
	return greatest
}

// place puts a chain at its start.
func (v *survey) place(ctx context.Context, c *runner) error {
	ends, err := v.ends(ctx, c)
	if err != nil {
		return err
	}
	v.choose.Do(func() { v.choice = newChoice(ends) })
	starts := v.choice.starts
	start := starts[c.number%len(starts)]
	for i := 0; c.number >= len(starts) && i < ownClimbs; i++ {
		end := c.climb(ctx, c.number+i, c.rand)
		if errors.Is(end.err, errStopped) {
			return end.err
		}
		c.state.gradients += end.gradients
		if end.err == nil && end.logMass >= v.choice.leastLogMass {
			start = end
			break
		}
	}
	c.state.Set(start.x)
	return nil
}
