package watch

import (
	"errors"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// Gradient tests the target's gradient at the draw x, along one line, if more than
// one in a hundred of the steps diverged or saturated. Without such trouble a slip
// does no harm, and a kink could pass for one. grad is the gradient at x, or nil
// if the caller does not have it. Call it after [Watch.Inspect], which may find the trouble's cause.
func (w *Watch) Gradient(x, grad []float64, troubled, steps int) []diagnostics.Finding {
	t, ok := w.target.(target.Differentiable)
	if !ok || w.random || w.rough || troubled <= steps/100 {
		return nil
	}
	direction := make([]float64, len(x))
	rng.New(0).FillNorm(direction)
	if grad == nil {
		grad = make([]float64, len(x))
		try(func(x []float64) float64 { return t.LogProbGrad(grad, x) }, x)
	}
	line := target.GradFunc(1, func(slope, along []float64) float64 {
		slope[0] = floats.Dot(grad, direction) // it is read only at the origin
		return try(t.LogProb, floats.AddScaledTo(slices.Clone(x), x, along[0], direction))
	})
	if !errors.Is(target.CheckGradient(line, []float64{0}), target.ErrGradient) {
		return nil
	}
	return []diagnostics.Finding{{
		Kind: KindGradient, Problem: "The gradient disagrees with the log density at the last draw, which would explain poor mixing.",
		Advice: "target.CheckGradient names the coordinate.",
	}}
}
