package chain

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/parallel"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// workersPerChain counts the chain's own. A remainder stays idle, as a run waits
// for its slowest chain.
func (c Config) workersPerChain() int { return max(1, c.Workers/c.Chains) }

// spareWorkers are a chain's share of the run's workers, if that is more than one.
type spareWorkers struct {
	count  int
	pace   parallel.Pace
	team   *parallel.Team
	clones []target.LogDensity // one for each worker so far; the first is the chain's own
	calls  []call              // of the batch under way
}

// A call is one evaluation by a worker. The chain takes in a batch's calls in order,
// as if it had made them itself.
type call struct {
	x       []float64
	audited bool

	guard    watch.Guard
	logProb  float64
	took     time.Duration
	err      error
	failure  watch.Failure
	exited   bool // by a panic or by runtime.Goexit
	panicked *errs.Panic
}

// employ gives s so many workers in all.
func (s *State) employ(workers int) {
	if _, derived := s.density.(target.Derived); derived || s.density == nil || workers < 2 {
		return
	}
	if sharded, ok := s.density.(target.Sharded); ok {
		sharded.SetWorkers(workers)
	}
	s.spare = &spareWorkers{count: workers, clones: []target.LogDensity{s.density}}
	s.spare.team = parallel.NewTeam(s.spare.evaluate)
}

// evalAtPace is [State.EvalAll] on as many workers as the batch repays.
func (s *State) evalAtPace(dst []float64, xs [][]float64) {
	pace := &s.spare.pace
	if !pace.Known() {
		s.evalTimed(dst[:1], xs[:1])
		dst, xs = dst[1:], xs[1:]
	}
	if workers := pace.Workers(len(xs), s.spare.count); workers > 1 {
		s.evalShared(dst, xs, workers)
	} else {
		s.evalTimed(dst, xs)
	}
}

func (s *State) evalTimed(dst []float64, xs [][]float64) {
	start := time.Now()
	s.evalInTurn(dst, xs)
	s.spare.pace.Record(len(xs), time.Since(start))
}

func (s *State) evalShared(dst []float64, xs [][]float64, workers int) {
	w := s.spare
	for len(w.clones) < workers {
		w.clones = append(w.clones, target.Clone(s.density))
	}
	w.calls = slices.Grow(w.calls[:0], len(xs))[:len(xs)]
	for i, x := range xs {
		w.calls[i] = call{x: x, audited: s.guard.Due(), guard: w.calls[i].guard}
	}
	w.team.Do(len(xs), workers)
	var busy time.Duration
	for i := range w.calls {
		nans := s.nans
		dst[i] = s.takeIn(&w.calls[i])
		s.noteIfNaN(xs[i], nans)
		busy += w.calls[i].took
	}
	w.pace.Record(len(xs), busy)
}

func (s *State) takeIn(c *call) float64 {
	if c.exited {
		s.guard.Begin(c.x)
		if c.panicked != nil {
			panic(c.panicked)
		}
		runtime.Goexit()
	}
	s.err = cmp.Or(s.err, c.err)
	s.failure.Update(c.failure)
	return s.screen(c.logProb)
}

// evaluate makes one call, in a worker's goroutine.
func (w *spareWorkers) evaluate(worker, task int) {
	c, density := &w.calls[task], w.clones[worker]
	c.exited = true
	defer func() {
		if value := recover(); value != nil {
			c.panicked = errs.Caught(value)
		}
	}()
	start := time.Now()
	if c.audited {
		c.logProb = c.guard.Audit(density.LogProb, c.x, &c.err)
	} else {
		c.logProb = density.LogProb(c.x)
	}
	if math.IsNaN(c.logProb) {
		c.failure.Take(density)
	}
	c.took, c.exited = time.Since(start), false
}
