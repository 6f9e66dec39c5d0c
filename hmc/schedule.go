package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// schedule says what each step of warm-up is for. The metric is fitted at growing
// intervals, and after the last fit only the step is tuned.
type schedule struct {
	total, done      int
	nextFit, lastFit int
	lastTuned        int // the steps after this one have nothing left to tune
}

func (k *kernel) newSchedule(steps int) schedule {
	s := schedule{total: steps, lastFit: steps - part(steps, settlingShare), lastTuned: steps, nextFit: firstFit}
	if k.dim() <= maxDenseDim && k.reparam == nil {
		s.nextFit += part(k.dim(), firstFitPerDim)
	}
	s.nextFit = min(s.nextFit, s.lastFit)
	return s
}

func part(n int, share float64) int { return int(float64(n) * share) }

// depthLimit keeps trajectories short while the metric may still be poor.
func (s *schedule) depthLimit() int {
	if s.done < part(s.total, exploringShare) {
		return exploringDepth
	}
	return math.MaxInt
}

func (s *schedule) fitDue() bool   { return s.done >= s.nextFit && s.done <= s.lastFit }
func (s *schedule) settling() bool { return s.done >= s.lastFit }

// planFit sets the time of the next fit.
func (s *schedule) planFit() {
	s.nextFit = part(s.done, earlyGrowth) + 1
	if s.done > earlySteps {
		s.nextFit = part(s.done, lateGrowth)
	}
	if s.nextFit > part(s.lastFit, latestFitShare) {
		s.nextFit = s.lastFit
	}
}

// finishIfEasy makes the current fit the last, if the target is nearly normal or mixes fast.
func (s *schedule) finishIfEasy(f fit) {
	switch {
	case f.misfit < normalMisfit && s.done > transientSteps:
		s.lastFit, s.lastTuned = s.done, s.done+normalSettling
	case f.misfit < easyMisfit && len(f.sample.Draws) >= leastToJudge && f.sample.SlowestTime() < easyTime:
		s.lastFit, s.lastTuned = s.done, s.done+easySettling
	}
}

func (s *schedule) fields(c *codec.Codec) {
	for _, count := range []*int{&s.total, &s.done, &s.nextFit, &s.lastFit, &s.lastTuned} {
		c.Int(count)
	}
}
