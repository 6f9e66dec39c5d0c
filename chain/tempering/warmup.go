package tempering

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/rng"
)

// warmup is the tuning's progress. It goes in rounds that double in length, and
// each after the first starts on a ladder fitted to the one before.
type warmup struct {
	total, done int // total is 0 outside warm-up
	roundEnd    int
	tuningEnd   int       // the rungs' kernels adapt until this step; 0 if they don't
	visited     []float64 // the top rung's positions, thinned, one after another
	ended       bool      // and the modes are still to be fitted
}

// visitsKept is about the most positions to which modes are fitted.
const visitsKept = 2000

// maxStarts limits the search for modes, which optimises from one start for each
// step of warm-up.
const maxStarts = 20_000

// nextRoundEnd halves the total for as long as a round can measure swap rates.
func (w *warmup) nextRoundEnd() int {
	const halvings, leastRound = 5, 20
	end := w.total
	for i := 0; i < halvings && end/2 > w.done && end/2 >= leastRound; i++ {
		end /= 2
	}
	return end
}

// DefaultWarmup implements [chain.Adapter]. The last round is half of it.
func (k *kernel) DefaultWarmup() int {
	return max(defaultWarmup, 2*min(k.innerWarmup, math.MaxInt/2))
}

// BeginWarmup implements [chain.Adapter].
func (k *kernel) BeginWarmup(steps int) {
	k.freezeRungs()
	k.warmup, k.lookout = warmup{total: max(steps, 1)}, lookout{}
}

// EndWarmup implements [chain.Adapter].
func (k *kernel) EndWarmup() {
	k.freezeRungs()
	k.warmup = warmup{visited: k.warmup.visited, ended: true}
	k.forgetCounts()
}

// schedule does whatever tuning is due before a step.
func (k *kernel) schedule(r *rng.Rand) error {
	w := &k.warmup
	if w.ended {
		k.findModes()
		*w = warmup{}
		return k.setJump()
	}
	if w.done >= w.total {
		return nil
	}
	if w.done == w.tuningEnd {
		k.freezeRungs()
	}
	if w.done == w.roundEnd {
		if err := k.startRound(r); err != nil {
			return err
		}
	}
	// The first eighth may be on its way to the target.
	w.done++
	if k.jumps && w.done > w.total/8 && w.done%(1+w.total/visitsKept) == 0 {
		w.visited = append(w.visited, k.top().X()...)
	}
	return nil
}

func (k *kernel) startRound(r *rng.Rand) error {
	w := &k.warmup
	w.roundEnd = w.nextRoundEnd()
	steps := min(w.roundEnd-w.done, k.innerWarmup)
	if w.done == 0 && k.jumps {
		// An optimisation's cost grows as the square of the dimension, at the least.
		dim := k.path.Dim()
		w.visited, k.searchGradients = k.path.Multistart(min(w.total, maxStarts)*100/max(100, dim*dim), r)
	}
	if w.done > 0 {
		k.findModes()
		// Given the time, a kernel starts anew: one that goes on from its tuning may
		// fit itself to the distance between modes, not to their shape.
		if err := k.rebuild(k.tunedLadder(), steps < k.innerWarmup, r); err != nil {
			return err
		}
	}
	if steps > 0 {
		w.tuningEnd = w.done + steps
		k.parts().BeginWarmup(steps)
	}
	return nil
}

func (k *kernel) freezeRungs() {
	if k.warmup.tuningEnd == 0 {
		return
	}
	k.warmup.tuningEnd = 0
	k.parts().EndWarmup()
}

func (k *kernel) findModes() {
	var sample []tempered.Draw
	for x := range slices.Chunk(k.warmup.visited, k.path.Dim()) {
		sample = append(sample, tempered.Draw{X: x, Point: k.path.Eval(x)})
	}
	if len(sample) > 0 {
		k.modes = k.top().FindModes(sample)
		if k.warmup.ended {
			k.lookout = newLookout(sample, k.modes)
		}
	}
}
