package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
	"github.com/ergodic-go/ergodic/target"
)

// asKernel keeps a nil pointer out of the interface.
func asKernel[K chain.Kernel](k K, err error) (chain.Kernel, error) {
	if err != nil {
		return nil, err
	}
	return k, nil
}

// needDensity refuses a target whose LogProb cannot be called.
func needDensity(method string, t target.LogDensity) error {
	if err := target.Validate(t); err != nil {
		return err
	}
	if !target.HasDensity(t) {
		return errs.Newf(target.ErrNoDensity, "mh: %s needs a density, and the target has none; use target.Func, or mh.PCN for a prior that has only a sampler", method)
	}
	return nil
}

func needGradient(method string, t target.LogDensity) error {
	if err := needDensity(method, t); err != nil {
		return err
	}
	if _, ok := t.(target.Differentiable); !ok {
		return errs.Newf(target.ErrNoGradient, "mh: %s needs a gradient, and the target has none; use target.GradFunc or target.FiniteDiff, or sample with mh.Metropolis{}", method)
	}
	return nil
}

// checkPositive checks a field for which 0 means the default.
func checkPositive(field string, v float64) error {
	if v >= 0 && v <= math.MaxFloat64 {
		return nil
	}
	return errs.Invalidf("mh: %s is %g; it must be positive and finite, or 0 for the default", field, v)
}

// checkFraction checks a field for which 0 means the default.
func checkFraction(field string, v float64) error {
	if v >= 0 && v < 1 {
		return nil
	}
	return errs.Invalidf("mh: %s is %g; it must lie between 0 and 1, or be 0 for the default", field, v)
}

// checkTargetAccept also refuses a rate that a fixed step would ignore.
func checkTargetAccept(method string, rate, stepSize float64) error {
	if rate != 0 && stepSize != 0 {
		return errs.Invalidf("mh: %s has a TargetAccept of %g, but its StepSize fixes the step; leave out one of them", method, rate)
	}
	return checkFraction(method+".TargetAccept", rate)
}

// walkAccept returns the acceptance rate of the best random walk on a normal
// (Gelman, Roberts and Gilks, "Efficient Metropolis jumping rules", 1996).
func walkAccept(dim int) float64 {
	rates := [...]float64{shape.LineAccept, 0.35, 0.32, 0.28, 0.234}
	return rates[min(dim, len(rates))-1]
}

// walkScale returns that walk's scale, in the target's standard deviations.
func walkScale(dim int) float64 { return 2.38 / math.Sqrt(float64(dim)) }
