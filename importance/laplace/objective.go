package laplace

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// An objective is the function to maximise. It is -Inf wherever it has no finite value,
// and everywhere once the run is cancelled, which soon ends any climb.
type objective struct {
	ctx     context.Context
	target  target.LogDensity
	logProb func(x []float64) float64
	grad    optimise.Func // nil if there is none
	at      []float64     // the point that is being evaluated, or empty
	changed error         // the density wrote to its argument
}

func newObjective(ctx context.Context, t target.LogDensity) *objective {
	o := &objective{ctx: ctx, target: t, logProb: t.LogProb}
	if d, ok := t.(target.Differentiable); ok {
		o.grad = d.LogProbGrad
	}
	return o
}

// guarded calls f at a copy of x.
func (o *objective) guarded(f func(x []float64) float64, x []float64) float64 {
	if o.err() != nil || slices.ContainsFunc(x, func(v float64) bool { return !isFinite(v) }) {
		return math.Inf(-1)
	}
	o.at = append(o.at, x...)
	value := f(o.at)
	o.changed, o.at = watch.Unchanged(pkg, x, o.at), o.at[:0]
	if !isFinite(value) {
		return math.Inf(-1)
	}
	return value
}

func (o *objective) value(x []float64) float64 { return o.guarded(o.logProb, x) }

// unscreened is value, but tells NaN and +Inf from -Inf.
func (o *objective) unscreened(x []float64) float64 {
	logProb := math.Inf(-1)
	o.guarded(func(x []float64) float64 { logProb = o.logProb(x); return logProb }, x)
	return logProb
}

func (o *objective) values(dst []float64, xs [][]float64) {
	for i, x := range xs {
		dst[i] = o.value(x)
	}
}

// gradient returns nil if there is none.
func (o *objective) gradient() optimise.Func {
	if o.grad == nil {
		return nil
	}
	return func(dst, x []float64) float64 {
		return o.guarded(func(x []float64) float64 { return o.grad(dst, x) }, x)
	}
}

// err returns the reason, if any, for which the objective has stopped.
func (o *objective) err() error {
	if o.changed == nil && o.ctx.Err() != nil {
		return fmt.Errorf("laplace: stopped: %w", o.ctx.Err())
	}
	return o.changed
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
