package chain

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/internal/start"
	"github.com/ergodic-go/ergodic/rng"
)

const (
	// The main mode may draw only 40% of all climbs. Then 8 miss it one time in 60, and
	// 12 one time in 500. Only climbs that end in a negligible mode justify more.
	fewestClimbs, cheapClimbs, mostClimbs = 8, 12, 20
	// A climb is cheap if 12 take about 2% of the shortest runs' gradients.
	cheapGradients = 80
	// Climbs without a gradient end at the very peak, so heights that differ by peakGap show
	// several, perhaps a great many. They then go on, 4 at a time, until they have taken
	// about as many calls as a short run.
	peakGap, peakCalls, peakClimbs = 2, 5000, 64
)

// A survey is a run's search for the target's modes: climbs from random points, each
// weighed where it ends. Climb i depends only on the seed and i, so the chains can
// share the work, and a process that runs only some of them finds the same.
type survey struct {
	seed          uint64
	first, chains int // the run's
	slots         [peakClimbs]struct {
		sync.Mutex
		end *climbEnd // nil until some chain has made the climb
	}
	choose sync.Once
	choice choice
}

// A climbEnd is a point in the typical set of some mode.
type climbEnd struct {
	x                []float64
	logProb, logMass float64
	roughWidths      bool  // they lack the correlations, or are guesses on a straight slope
	gradients, calls int   // the calls are those in batches
	err              error // no start was found
}

func newSurvey(cfg Config) *survey {
	return &survey{seed: cfg.Seed, first: cfg.FirstChain, chains: cfg.Chains}
}

// ends returns the climbs that found a start, and charges c its share of their gradients.
func (v *survey) ends(ctx context.Context, c *runner) ([]*climbEnd, error) {
	var ends []*climbEnd
	for wanted := fewestClimbs; len(ends) < wanted; wanted = climbsWanted(ends, len(c.state.x)) {
		// The first pass leaves each climb that is under way to the chain that is at it.
		for _, wait := range [...]bool{false, true} {
			for i := len(ends); i < wanted; i++ {
				if err := v.fill(ctx, c, i, wait); err != nil {
					return nil, err
				}
			}
		}
		for i := len(ends); i < wanted; i++ {
			ends = append(ends, v.slots[i].end)
		}
	}
	for i := c.number - v.first; i < len(ends); i += v.chains {
		c.state.gradients += ends[i].gradients
	}
	failure := ends[0].err
	ends = slices.DeleteFunc(ends, func(end *climbEnd) bool { return end.err != nil })
	if len(ends) == 0 {
		return nil, failure
	}
	return withBenefitOfDoubt(ends), nil
}

// withBenefitOfDoubt raises an end to the least mass that is not negligible, if only rough
// widths, its own or the heaviest's, speak against it. They can be out by a large factor
// in every coordinate, which would hide a real mode from R-hat.
func withBenefitOfDoubt(ends []*climbEnd) []*climbEnd {
	heaviest := slices.MaxFunc(ends, func(a, b *climbEnd) int { return cmp.Compare(a.logMass, b.logMass) })
	margin, weighed := negligible(len(heaviest.x)), make([]*climbEnd, len(ends))
	for i, shared := range ends {
		end := *shared
		if (end.roughWidths || heaviest.roughWidths) && end.logProb >= heaviest.logProb-margin {
			end.logMass = max(end.logMass, heaviest.logMass-margin)
		}
		weighed[i] = &end
	}
	return weighed
}

// climbsWanted returns how many climbs the survey needs, given those so far.
func climbsWanted(ends []*climbEnd, dim int) int {
	gradients, least, most := 0, math.Inf(1), math.Inf(-1)
	for _, end := range ends {
		if end.err == nil {
			gradients, least, most = gradients+end.gradients, min(least, end.logMass), max(most, end.logMass)
		}
	}
	switch {
	case len(ends) < peakClimbs && wantsMorePeaks(ends):
		return len(ends) + 4
	case least < most-negligible(dim):
		return mostClimbs
	case gradients > 0 && gradients <= cheapGradients*len(ends):
		return cheapClimbs
	}
	return fewestClimbs
}

func wantsMorePeaks(ends []*climbEnd) bool {
	calls, lowest, highest := 0, math.Inf(1), math.Inf(-1)
	for _, end := range ends {
		if end.err == nil {
			calls, lowest, highest = calls+end.calls, min(lowest, end.logProb), max(highest, end.logProb)
		}
	}
	return calls > 0 && calls < peakCalls && highest > lowest+peakGap
}

// fill has c make climb i, unless another chain has.
func (v *survey) fill(ctx context.Context, c *runner, i int, wait bool) error {
	slot := &v.slots[i]
	if wait {
		slot.Lock()
	} else if !slot.TryLock() {
		return nil
	}
	defer slot.Unlock()
	if slot.end != nil {
		return nil
	}
	// The chains' own streams count up from 0.
	end := c.climb(ctx, i, rng.Stream(v.seed, math.MaxUint64-uint64(i)))
	if errors.Is(end.err, errStopped) {
		return end.err
	}
	slot.end = end
	return nil
}

// climb optimises the i-th of some random starts, and leaves its gradients uncharged.
func (c *runner) climb(ctx context.Context, i int, r *rng.Rand) *climbEnd {
	s, before := c.state, c.state.gradients
	if err := searchStart(ctx, s, c.target, [...]start.Rule{start.FirstOfBox, start.BestOfPrior}[i%2], r); err != nil {
		return &climbEnd{err: err}
	}
	s.batched = 0
	c.kernel.(Climber).Climb(s, r)
	end := &climbEnd{x: slices.Clone(s.x), calls: s.batched}
	gradientFree := s.batched > 0 && s.gradients == before // whatever the target offers
	if s.gradient != nil && !gradientFree {
		here := optimise.Point{X: s.x, Grad: s.Grad(), LogProb: s.LogProb()}
		curvature := optimise.Measure(s.EvalGrad, here, r)
		end.logMass, end.roughWidths = curvature.LogVolume(), curvature.Axes == nil || curvature.Linear
	} else {
		end.logMass, end.roughWidths = optimise.LogWidths(s.EvalAll, s.x, s.LogProb()), true
	}
	end.logProb = s.LogProb()
	end.logMass += end.logProb
	end.gradients, s.gradients = s.gradients-before, before
	return end
}
