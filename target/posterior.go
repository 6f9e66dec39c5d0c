package target

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"gonum.org/v1/gonum/floats"
)

// NewPosterior returns the target whose log density is the sum of prior's and
// likelihood's, both as functions of the same x. It is [Differentiable] if both
// are, and takes its names from the prior, and then from a [Simulator]'s outputs.
// The likelihood is never called
// outside the prior's support. To bound coordinates, apply [Bounded] to the result,
// not to its parts.
//
// To estimate the evidence, give a [Distribution] as the prior, and keep the
// likelihood's normalising constants.
func NewPosterior(prior, likelihood LogDensity) Posterior {
	a := forward(prior, func(clone LogDensity) LogDensity { return NewPosterior(clone, Clone(likelihood)) })
	if a.err != nil {
		return invalid(fmt.Errorf("the prior: %w", a.err))
	}
	if err := Validate(likelihood); err != nil {
		return invalid(fmt.Errorf("the likelihood: %w", err))
	}
	if likelihood.Dim() != a.dim {
		return invalid(errs.Invalidf("target: the prior has %d coordinates and the likelihood %d", a.dim, likelihood.Dim()))
	}
	if l, ok := likelihood.(adapted); ok && l.base().hasJacobian {
		return invalid(errs.Invalidf("target: the likelihood given to NewPosterior is Bounded, so it has a Jacobian that belongs to the prior alone; use Bounded(NewPosterior(prior, likelihood), bounds)"))
	}
	a.draw, a.mean, a.bare = nil, nil, nil
	a.noDensity = a.noDensity || !HasDensity(likelihood)
	a.split = func() (LogDensity, LogDensity, error) { return prior, likelihood, nil }
	a.logProb = func(x []float64) float64 {
		logPrior := prior.LogProb(x)
		if !(logPrior > math.Inf(-1)) {
			return logPrior
		}
		return logPrior + likelihood.LogProb(x)
	}
	a.logProbGrad = sumOfGradients(prior, likelihood)
	if s, ok := likelihood.(Sharded); ok {
		a.setWorkers = s.SetWorkers
	}
	a.addResultsOf(likelihood, prior)
	return a.shared().expose().(Posterior)
}

// addResultsOf gives a, which has the prior's failures and outputs, the likelihood's too.
func (a *adapter) addResultsOf(likelihood, prior LogDensity) {
	own := *a
	if fallible, ok := likelihood.(Fallible); ok {
		a.takeFailure = func() ([]float64, error) {
			at, err := fallible.TakeFailure()
			if err == nil {
				return own.TakeFailure()
			}
			if len(at) != a.dim {
				return at, err
			}
			values := make([]float64, len(own.Names())-len(own.outputNames))
			own.transform(values, at)
			return values, err
		}
	}
	l, ok := likelihood.(adapted)
	if !ok || l.base().outputs == nil {
		return
	}
	first := len(own.outputNames)
	a.names, a.outputNames = own.Names()[:len(own.Names())-first], slices.Concat(own.outputNames, l.base().outputNames)
	a.outputs = func(dst, x []float64) {
		if own.outputs != nil {
			own.outputs(dst[:first], x)
		}
		if !HasDensity(prior) || prior.LogProb(x) > math.Inf(-1) {
			l.base().outputs(dst[first:], x)
		} else {
			noDraw(dst[first:], nil)
		}
	}
}

// sumOfGradients returns nil unless both parts have a gradient.
func sumOfGradients(prior, likelihood LogDensity) func(grad, x []float64) float64 {
	first, ok1 := prior.(Differentiable)
	second, ok2 := likelihood.(Differentiable)
	if !ok1 || !ok2 {
		return nil
	}
	scratch := make([]float64, prior.Dim())
	return func(grad, x []float64) float64 {
		logProb := first.LogProbGrad(grad, x)
		if logProb > math.Inf(-1) {
			logProb += second.LogProbGrad(scratch, x)
			floats.Add(grad, scratch)
		}
		return logProb
	}
}
