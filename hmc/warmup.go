package hmc

import (
	"cmp"
	"math"

	"github.com/ergodic-go/ergodic/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/rng"
)

const (
	exploringDamping = 0.1
	settlingDamping  = 0.25
	unitSteps        = 20
	diagonalSteps    = 50
	earlyDepth       = 6
)

// warmup is the tuning's progress.
type warmup struct {
	total, done int
	nextFit     int
	accept      float64
	lastX       chainStamp
	stepSize    adapt.StepSize
	window      *adapt.Window
}

type chainStamp = float64

func newWarmup(s settings, dim, steps int) *warmup {
	w := &warmup{total: steps, accept: cmp.Or(s.targetAccept, s.defaultAccept)}
	w.nextFit = min(unitSteps, w.lastFit()/2)
	w.window = adapt.NewWindow(dim, max(2, min(steps, 4_000_000/dim+40)))
	return w
}

func (w *warmup) lastFit() int { return w.total - min(w.total/5, 100) }

func (w *warmup) depthLimit() int {
	if w.done < w.total*3/10 {
		return earlyDepth
	}
	return math.MaxInt
}

// DefaultWarmup implements [chain.Adapter].
func (k *kernel) DefaultWarmup() int { return 400 }

// BeginWarmup implements [chain.Adapter].
func (k *kernel) BeginWarmup(steps int) {
	k.warmup = newWarmup(k.settings, len(k.scratch), steps)
	if k.started {
		k.warmup.stepSize.Restart(k.step, exploringDamping)
	}
}

// EndWarmup implements [chain.Adapter].
func (k *kernel) EndWarmup() {
	if k.warmup != nil && k.started && k.tunesStep() {
		k.step = k.warmup.stepSize.Final()
	}
	k.warmup = nil
}

func (k *kernel) learn(r *rng.Rand) error {
	w := k.warmup
	w.done++
	if k.tunesStep() {
		k.step = w.stepSize.Observe(k.last.accept, w.accept)
	}
	if !k.fitsMetric() || w.done > w.lastFit() {
		return nil
	}
	if logProb := k.state.LogProb(); logProb != w.lastX || k.last.accept == 1 {
		w.window.Add(k.state.X(), k.state.Grad())
		w.lastX = logProb
	}
	if w.done < w.nextFit {
		return nil
	}
	if w.nextFit = w.done + max(10, w.done/3); w.nextFit+w.done/5 > w.lastFit() {
		w.nextFit = w.lastFit()
	}
	sample := w.window.Last((w.window.Added() + 1) * 3 / 5)
	if len(sample.Draws) < 3 {
		return nil
	}
	fit := adapt.FitDiagonal(sample, k.metric.scale, 100)
	for _, i := range fit.Flat[:min(len(fit.Flat), 4)] {
		if err := k.checkFlat(i); err != nil {
			return err
		}
	}
	var directions []adapt.Direction
	if n, dim := len(sample.Draws), len(fit.Scale); k.form != Diagonal && w.done >= diagonalSteps && fit.Misfit > 0.01 && (n > dim+5 || k.form != Auto) {
		for _, d := range adapt.FitDirections(sample, fit.Scale, 1e-5) {
			if k.form == Dense || d.Variance > 2 || d.Variance < 0.5 {
				directions = append(directions, d)
			}
		}
	}
	k.metric = fittedMetric(fit.Scale, directions)
	if !k.tunesStep() {
		return nil
	}
	err := k.searchStep(r)
	if w.done == w.lastFit() {
		w.stepSize.Restart(k.step, settlingDamping)
	}
	return err
}

func (w *warmup) fields(c *codec.Codec) {
	c.Int(&w.total)
	c.Int(&w.done)
	c.Int(&w.nextFit)
	c.Float(&w.accept, &w.lastX)
	w.stepSize.Fields(c)
	w.window.Fields(c)
}
