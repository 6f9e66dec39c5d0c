package hmc

import (
	"cmp"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// warmup is a schedule and three adaptors, which observe the kernel's transitions and
// know nothing of each other. constants.go has their settings.
type warmup struct {
	schedule
	step     stepAdaptor
	metric   metricAdaptor
	length   lengthAdaptor
	position []float64 // after the last step
}

func (k *kernel) newWarmup(steps int) *warmup {
	return &warmup{
		schedule: k.newSchedule(steps),
		step:     stepAdaptor{target: cmp.Or(k.targetAccept, k.defaultAccept)},
		metric:   newMetricAdaptor(k.form, k.dim(), steps),
		position: make([]float64, k.dim()),
	}
}

// DefaultWarmup implements [chain.Adapter].
func (k *kernel) DefaultWarmup() int {
	if k.form == Dense {
		return max(defaultWarmup, denseWarmupPerDim*k.dim())
	}
	return defaultWarmup
}

// BeginWarmup implements [chain.Adapter].
func (k *kernel) BeginWarmup(steps int) { k.warmup = k.newWarmup(steps) }

// EndWarmup implements [chain.Adapter].
func (k *kernel) EndWarmup() {
	if k.warmup != nil && k.warmup.done > 0 && k.tunesStep() {
		k.step = k.warmup.step.average.Final()
	}
	k.warmup = nil
}

// warmStep is a transition that the kernel learns from.
func (k *kernel) warmStep(r *rng.Rand) error {
	w := k.warmup
	w.done++
	if w.done > w.lastTuned && slices.Equal(w.position, k.state.X()) { // warm-up has ended early
		k.last = outcome{}
		return nil
	}
	if w.done == 1 {
		if err := k.reachTypicalSet(r); err != nil {
			return err
		}
	}
	k.transition(w.depthLimit(), r)
	k.observe()
	switch {
	case k.fitsMetric() && w.fitDue():
		return k.refit(r)
	case w.done == w.lastFit:
		w.step.restart(w.step.average.Final(), true)
	}
	return nil
}

// reachTypicalSet begins warm-up. A kernel that was tuned before keeps its tuning,
// unless that shows the state to be very far out.
func (k *kernel) reachTypicalSet(r *rng.Rand) error {
	if k.fitsMetric() && (k.step == 0 || !k.tunesStep() || k.isFarOut()) {
		k.forgetTuning()
		k.optimise(r)
		if k.form == Diagonal {
			k.metric = metric{scale: k.metric.scale}
		}
	}
	k.minLength = 0
	err := k.needStep(r)
	k.warmup.step.restart(k.step, false)
	return err
}

func (k *kernel) isFarOut() bool {
	z := k.newPoint()
	k.locate(z)
	return !(vec.SumSquares(z.force) <= farOutFactor*k.atypicalDistance())
}

// observe shows the last transition to the adaptors.
func (k *kernel) observe() {
	w, s := k.warmup, k.state
	w.length.observe(float64(k.last.steps)*k.lastStep, w.done)
	if k.tunesStep() {
		k.step = w.step.observe(&k.last, k.lastStep, k.targetAccept == 0 && w.done > transientSteps)
	}
	if k.fitsMetric() && w.done <= w.lastFit && !slices.Equal(w.position, s.X()) {
		w.metric.window.Add(s.X(), s.Grad(), s.LogProb())
	}
	copy(w.position, s.X())
}

// refit fits the coordinates and the metric, and restarts the step's tuning on them.
func (k *kernel) refit(r *rng.Rand) error {
	w := k.warmup
	w.planFit()
	f := w.metric.refit(&k.dynamics, k.form)
	if err := k.checkFlat(f.flat); err != nil || !k.tunesStep() {
		return err
	}
	if k.mayFinishEarly() {
		w.finishIfEasy(f)
	}
	if w.settling() {
		k.minLength = w.length.leastLength(f.sample)
	}
	tuned := w.step.average.Final()
	found, err := k.searchStep(tuned, r)
	k.step = max(searchBelow*found, min(tuned, searchAbove*found))
	w.step.restart(k.step, w.settling())
	return err
}

// mayFinishEarly is false for a length that the user chose, and for a target that may
// still change.
func (k *kernel) mayFinishEarly() bool {
	_, changes := k.target.(target.Derived)
	return k.warmup.total == k.DefaultWarmup() && !changes && !k.warmup.settling()
}
