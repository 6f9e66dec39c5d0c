package hmc

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// The dampings of dual averaging, before and after the metric's last fit. The
// paper's 0.05 swings so widely that the averaged step comes out too small.
const exploringDamping, settlingDamping = 0.15, 0.3

// transientSteps is the number of steps before which trajectories say little of the target.
const transientSteps = 40

// warmup is the state of a kernel's tuning.
type warmup struct {
	schedule
	acceptTarget
	stepSize   adapt.StepSize
	window     *adapt.Window
	seen       int       // draws that the window had at the last fit
	length     float64   // a running mean of the trajectories' lengths
	position   []float64 // after the last step
	lastStable []float64 // the last position that the tuned step is known to suit, if any
}

func newWarmup(s settings, dim, steps int) *warmup {
	capacity := min(steps, 40+4_000_000/dim) // in many dimensions, a few draws fit the diagonal
	if s.form == Dense {
		capacity = min(steps, capacity+4*dim)
	}
	return &warmup{
		schedule:     newSchedule(steps, dim),
		acceptTarget: acceptTarget{accept: cmp.Or(s.targetAccept, s.defaultAccept)},
		window:       adapt.NewWindow(dim, max(capacity, 1)),
		position:     make([]float64, dim),
	}
}

// DefaultWarmup implements [chain.Adapter].
func (k *kernel) DefaultWarmup() int {
	if k.form == Dense {
		return max(500, 5*k.dim())
	}
	return 500
}

// BeginWarmup implements [chain.Adapter].
func (k *kernel) BeginWarmup(steps int) { k.warmup = newWarmup(k.settings, k.dim(), steps) }

// EndWarmup implements [chain.Adapter].
func (k *kernel) EndWarmup() {
	if k.warmup != nil && k.warmup.done > 0 && k.tunesStep() {
		k.step = k.warmup.stepSize.Final()
	}
	k.warmup = nil
}

// warmStep is a transition that the kernel learns from.
func (k *kernel) warmStep(r *rng.Rand) error {
	w := k.warmup
	w.done++
	if w.done > w.lastTuned && slices.Equal(w.position, k.state.X()) {
		k.last = outcome{}
		return nil
	}
	if w.done == 1 {
		if err := k.reachTypicalSet(r); err != nil {
			return err
		}
	}
	k.transition(w.depthLimit(), r)
	w.spent += k.last.steps
	w.length += (float64(k.last.steps)*k.lastStep - w.length) / float64(min(w.done, 50))
	if k.tunesStep() {
		k.tuneStep()
	}
	if k.fitsMetric() && w.done <= w.lastFit && !slices.Equal(w.position, k.state.X()) {
		w.window.Add(k.state.X(), k.state.Grad(), k.state.LogProb())
	}
	if k.tunesStep() && w.done > w.lastFit {
		k.endAtStablePosition()
	}
	copy(w.position, k.state.X())
	if k.fitsMetric() && w.fitDue(w.window.Added()-w.seen, k.dim()) {
		return k.refit(r)
	}
	if w.done == w.lastFit && k.tunesStep() {
		w.stepSize.Restart(w.stepSize.Final(), settlingDamping)
	}
	return nil
}

// reachTypicalSet begins warm-up. A kernel that was tuned before keeps its tuning,
// unless that shows the state to be very far out.
func (k *kernel) reachTypicalSet(r *rng.Rand) error {
	if k.fitsMetric() && (k.step == 0 || !k.tunesStep() || k.distance() > 10*k.atypicalDistance()) {
		k.optimise(r)
		if k.form == Diagonal {
			k.metric = metric{scale: k.metric.scale}
		}
		k.step = k.stepSize
	}
	k.minLength = 0
	err := k.needStep(r)
	k.warmup.stepSize.Restart(k.step, exploringDamping)
	return err
}

func (k *kernel) tuneStep() {
	w, last := k.warmup, &k.last
	typicalStep := k.lastStep < 1.2*w.stepSize.Final()
	if k.targetAccept == 0 && w.done > transientSteps && typicalStep && !last.atWall {
		w.observe(last.worstError)
	}
	k.step = w.stepSize.Observe(w.gain() * (w.accept - last.stepAccept))
}

// endAtStablePosition ends warm-up where the tuned step works. Dual averaging shrinks the
// step as the chain goes down a funnel, and could leave it there, stuck for good.
func (k *kernel) endAtStablePosition() {
	w := k.warmup
	if _, changes := k.target.(target.Derived); changes {
		return
	}
	if k.last.accept > w.accept && k.lastStep > 0.9*w.stepSize.Final() {
		w.lastStable = append(w.lastStable[:0], k.state.X()...)
	} else if w.done == w.total && len(w.lastStable) > 0 {
		k.state.Set(w.lastStable)
	}
}

// refit fits the metric to the latest draws, and restarts the step's tuning.
func (k *kernel) refit(r *rng.Rand) error {
	w := k.warmup
	fresh := w.window.Last(w.window.Added() - w.seen)
	sample := w.window.Settled(max(w.window.Added()*4/5+1, k.dim()+8))
	w.seen = w.window.Added()
	w.planFit()
	if len(fresh.Draws) >= 3 {
		misfit := k.misfit(fresh)
		k.considerFinishing(misfit, sample)
		nearlyNormal := misfit < normalMisfit
		// Too few draws would replace a good full matrix by a worse diagonal.
		if !nearlyNormal || k.metric.isDiagonal() || determines(sample, k.dim()) {
			var flat []int
			k.metric, flat = fitMetric(k.form, sample, k.metric.scale, nearlyNormal)
			if err := k.checkFlat(flat); err != nil {
				return err
			}
		}
	}
	if !k.tunesStep() {
		return nil
	}
	// The search is rough, so it only overrules a step that is far off.
	tuned := w.stepSize.Final()
	found, err := k.searchStep(tuned, r)
	k.step = max(found/4, min(tuned, 2*found))
	if w.done < w.lastFit {
		w.stepSize.Restart(k.step, exploringDamping)
		return err
	}
	w.stepSize.Restart(k.step, settlingDamping)
	k.lengthen(sample)
	return err
}

// considerFinishing ends the default warm-up early on an easy target: a nearly
// normal one, or a small one that mixes fast. A length that the user chose is used
// in full, and so is any on a target that may still change.
func (k *kernel) considerFinishing(misfit float64, sample adapt.Sample) {
	w, dim := k.warmup, float64(k.dim())
	_, changes := k.target.(target.Derived)
	// A standard normal takes a step of about 1.5 / dim^¼.
	longSteps := k.tunesStep() && w.stepSize.Final()*math.Pow(dim, 0.25) > 0.8
	switch draws := len(sample.Draws); {
	case w.total != k.DefaultWarmup() || w.done >= w.lastFit || changes || !longSteps:
	case misfit < normalMisfit && w.done > transientSteps && !w.rough:
		w.finishEarly(60)
	case misfit < 0.5 && draws >= max(100, 10*k.dim()) && sample.SlowestTime() < 3 && !w.severe:
		w.finishEarly(100)
		if k.targetAccept == 0 {
			w.accept = max(w.accept, nonNormalAccept)
		}
	}
}

// lengthen sets a least length for trajectories if some coordinate lags. The
// U-turn criterion follows the majority, and stops while a hyperparameter has
// hardly moved; its progress grows as the square of the length.
func (k *kernel) lengthen(sample adapt.Sample) {
	const fewestDraws, tolerated, longest = 100, 2, 3
	if len(sample.Draws) < fewestDraws {
		return
	}
	if factor := math.Sqrt(sample.SlowestTime() / tolerated); factor > math.Sqrt2 {
		k.minLength = min(factor, longest) * k.warmup.length
		if k.targetAccept == 0 {
			k.warmup.lengthened()
		}
	}
}

func (w *warmup) fields(c *codec.Codec) {
	w.schedule.fields(c)
	w.acceptTarget.fields(c)
	w.stepSize.Fields(c)
	w.window.Fields(c)
	c.Int(&w.seen)
	c.Require(w.seen >= 0 && w.seen <= w.window.Added(), "more draws were fitted than seen")
	c.Float(&w.length)
	c.Floats(w.position)
	c.VarFloats(&w.lastStable)
	c.Require(len(w.lastStable) == 0 || len(w.lastStable) == len(w.position), "a position has the wrong size")
}
