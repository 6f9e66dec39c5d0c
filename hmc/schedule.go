package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// schedule says what each step of warm-up is for. The metric is fitted at
// growing intervals, and the last fifth tunes the step alone.
type schedule struct {
	total, done      int
	nextFit, lastFit int
	lastTuned        int // warm-up may end early: later steps have nothing left to tune
	spent            int // leapfrog steps since the last fit
}

func newSchedule(steps, dim int) schedule {
	s := schedule{total: steps, lastFit: steps - steps/5, lastTuned: steps, nextFit: 15}
	if dim <= maxDenseDim { // the probed metric serves until the draws can determine one
		s.nextFit += dim * 3 / 2
	}
	s.nextFit = min(s.nextFit, s.lastFit)
	return s
}

// depthLimit keeps trajectories short while the metric may still be poor.
func (s *schedule) depthLimit() int {
	if s.done < s.total*3/10 {
		return 6
	}
	return math.MaxInt
}

// fitDue also calls for a fit when trajectories have become very costly.
func (s *schedule) fitDue(freshDraws, dim int) bool {
	return s.done <= s.lastFit && (s.done >= s.nextFit || freshDraws >= 10 && s.spent > 4000+30*dim)
}

// planFit sets the time of the next fit.
func (s *schedule) planFit() {
	s.spent, s.nextFit = 0, s.done*8/5+1
	if s.done > 60 {
		s.nextFit = 2 * s.done
	}
	if s.nextFit > s.lastFit*3/4 {
		s.nextFit = s.lastFit
	}
}

// finishEarly makes the current fit the last.
func (s *schedule) finishEarly(stepsToSettle int) {
	s.lastFit, s.lastTuned = s.done, s.done+stepsToSettle
}

func (s *schedule) fields(c *codec.Codec) {
	for _, count := range []*int{&s.total, &s.done, &s.nextFit, &s.lastFit, &s.lastTuned, &s.spent} {
		c.Int(count)
	}
}
