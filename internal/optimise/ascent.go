package optimise

import (
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

const (
	// memory is the number of past steps that shape the next, beside a Hessian's axes.
	memory = 12
	// A step that promises less log density than this is not worth a gradient.
	leastGain = 0.01
)

// An ascent is limited-memory BFGS (Nocedal and Wright, "Numerical optimization",
// algorithm 7.5), whose first guess at the inverse Hessian is the squared widths.
type ascent struct {
	*gauge
	at, trial, best Point
	history         []secant // the oldest first
	direction       []float64
}

// A secant is a past step, and the fall in the gradient over it.
type secant struct {
	step, fall []float64
	curvature  float64 // their product
	weight     float64 // scratch
}

func newAscent(f Func, from Point, r *rng.Rand) *ascent {
	dim, capacity := len(from.X), memory
	if dim <= maxHessianDim {
		capacity += dim
	}
	return &ascent{
		gauge: newGauge(f, from.X, r), history: make([]secant, 0, capacity), direction: make([]float64, dim),
		at: from.clone(), trial: newPoint(dim), best: newPoint(dim),
	}
}

// step moves uphill, and reports whether it could.
func (a *ascent) step() bool {
	slope := a.aim()
	if slope/2 < leastGain {
		return false
	}
	if !a.searchLine(slope) {
		if len(a.history) == 0 {
			return false
		}
		a.history = a.history[:0] // it misled
		return a.step()
	}
	a.remember()
	a.at, a.best = a.best, a.at
	return true
}

// aim sets the direction by the two-loop recursion, and returns the slope along it.
func (a *ascent) aim() (slope float64) {
	d := a.direction
	copy(d, a.at.Grad)
	for i := len(a.history) - 1; i >= 0; i-- {
		s := &a.history[i]
		s.weight = vec.Dot(s.step, d) / s.curvature
		vec.AddScaled(d, d, -s.weight, s.fall)
	}
	vec.Mul(d, d, a.width)
	vec.Mul(d, d, a.width)
	for _, s := range a.history {
		vec.AddScaled(d, d, s.weight-vec.Dot(s.fall, d)/s.curvature, s.step)
	}
	return vec.Dot(d, a.at.Grad)
}

// remember adds the step to the best point to the history, unless the density was
// not concave along it.
func (a *ascent) remember() {
	step, fall := a.trial.X, a.trial.Grad
	vec.Sub(step, a.best.X, a.at.X)
	vec.Sub(fall, a.at.Grad, a.best.Grad)
	curvature := vec.Dot(step, fall)
	if !(curvature > 0 && isFinite(curvature)) {
		return
	}
	if len(a.history) < cap(a.history) {
		a.trial = newPoint(len(step))
	} else {
		a.trial = Point{X: a.history[0].step, Grad: a.history[0].fall}
		a.history = a.history[:copy(a.history, a.history[1:])]
	}
	a.history = append(a.history, secant{step: step, fall: fall, curvature: curvature})
}

// learnHessian replaces the history by the Hessian's axes, so that the next step is
// Newton's, and returns the gain that this promises. It finds what is left along a
// thin ridge, which the steps so far have only crossed.
func (a *ascent) learnHessian() (gain float64) {
	axes := a.axes(&a.at)
	if axes == nil {
		return 0
	}
	a.history = a.history[:0]
	for _, axis := range axes {
		s := secant{step: axis.Vector, fall: make([]float64, len(axes)), curvature: axis.Precision}
		vec.Div(s.fall, s.step, a.width)
		vec.Affine(s.fall, axis.Precision, s.fall, 0)
		vec.Mul(s.step, s.step, a.width)
		a.history = append(a.history, s)
	}
	return a.aim() / 2
}
