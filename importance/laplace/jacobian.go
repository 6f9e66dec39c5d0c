package laplace

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// withJacobian is a target that tells its Jacobian, as a model's does.
type withJacobian interface{ LogJacobian() target.Differentiable }

// dropJacobian makes the objective the density on the natural scale.
func (o *objective) dropJacobian() error {
	coordinates := target.Coordinates(o.target)
	has := func(test func(target.Scale) bool) bool {
		return slices.ContainsFunc(coordinates, func(c target.Coordinate) bool { return test(c.Scale) })
	}
	if coordinates != nil && !has(func(s target.Scale) bool { return s != target.NaturalScale }) {
		return nil
	}
	if has(func(s target.Scale) bool { return s == target.CircleScale }) {
		return errs.Invalidf("laplace: Config.NoJacobian does not work with a Periodic bound, whose two coordinates need their own density; leave that bound out")
	}
	switch t := o.target.(type) {
	case withJacobian:
		jacobian, logProb, grad := t.LogJacobian(), o.logProb, o.grad
		o.logProb = func(x []float64) float64 { return logProb(x) - jacobian.LogProb(x) }
		if slope := make([]float64, o.target.Dim()); grad != nil {
			o.grad = func(dst, x []float64) float64 {
				value := grad(dst, x) - jacobian.LogProbGrad(slope, x)
				floats.Sub(dst, slope)
				return value
			}
		}
		return nil
	case interface{ WithoutJacobian(x []float64) float64 }:
		o.logProb, o.grad = t.WithoutJacobian, nil
		return nil
	}
	return errNoJacobian
}

var errNoJacobian = errs.Invalidf("laplace: Config.NoJacobian is set, but the target does not tell its Jacobian; pass a model's target as Build gives it, or make target.Bounded the outermost call")

// checkDropped refuses an objective that still holds the Jacobian of some coordinate at x.
// Package target's adapters drop only that of Bounded, and may wrap another.
func (o *objective) checkDropped(x []float64) error {
	if _, ok := o.target.(withJacobian); ok {
		return nil
	}
	coordinates := target.Coordinates(o.target)
	if coordinates == nil {
		return errNoJacobian
	}
	dropped := func(x []float64) float64 { return o.guarded(o.target.LogProb, x) - o.value(x) }
	for i, c := range coordinates {
		if c.Scale == target.NaturalScale {
			continue
		}
		const step, rounding = 0.01, 1e-9
		moved := slices.Clone(x)
		moved[i] -= math.Copysign(step, x[i]) // away from the bounds
		if math.Abs(dropped(moved)-dropped(x)) < rounding {
			return errNoJacobian
		}
	}
	return nil
}
