package target

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Func returns the target on dim coordinates whose log density is f. Chains call
// f from several goroutines at once, and f must neither keep nor change x.
func Func(dim int, f func(x []float64) float64) LogDensity {
	if f == nil {
		return invalid(errs.Invalidf("target: the function given to Func is nil"))
	}
	return &adapter{dim: dim, logProb: f}
}

// GradFunc returns the target on dim coordinates for which f returns the log
// density and adds its gradient to grad, which arrives zeroed. Chains call f from
// several goroutines at once, and f must neither keep nor change x.
func GradFunc(dim int, f func(grad, x []float64) float64) Differentiable {
	a := &adapter{dim: dim}
	if f == nil {
		a.err = errs.Invalidf("target: the function given to GradFunc is nil")
		f = func(_, x []float64) float64 { return undefined(x) }
	}
	a.logProbGrad = func(grad, x []float64) float64 {
		clear(grad)
		return f(grad, x)
	}
	// The original stays safe to share, at the price of an allocation. A clone
	// has one caller, so it keeps the unwanted gradient's memory.
	a.logProb = func(x []float64) float64 { return f(make([]float64, len(x)), x) }
	a.clone = func() LogDensity {
		clone, unwanted := *a, make([]float64, max(dim, 0))
		clone.logProb = func(x []float64) float64 { return a.logProbGrad(unwanted, x) }
		return clone.expose()
	}
	return a.expose().(Differentiable)
}

// Space returns a target that has dim coordinates and no density, for a Gibbs
// sampler made of conditionals alone. A run on it needs a start.
func Space(dim int) LogDensity {
	return &adapter{dim: dim, logProb: undefined, noDensity: true}
}

func undefined([]float64) float64 { return math.NaN() }

// WithNames returns t with a name for each column of its draws, and with every
// other ability that t has. A [Simulator]'s outputs may be left out, and then keep
// their names. [Validate], and so any sampler, reports a wrong number of names.
func WithNames(t LogDensity, names ...string) LogDensity {
	names = slices.Clone(names)
	a := forward(t, func(clone LogDensity) LogDensity { return WithNames(clone, names...) })
	if a.err != nil {
		return a
	}
	switch want := len(Names(t)) - len(a.outputNames); len(names) {
	case want:
		a.names = names
	case want + len(a.outputNames):
		a.names, a.outputNames = names[:want], names[want:]
	default:
		return invalid(errs.Invalidf("target: WithNames got %d names for %d values", len(names), want))
	}
	return a.expose()
}
