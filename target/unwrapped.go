package target

import "github.com/ergodic-go/ergodic/rng"

// Unwrapped returns the functions behind LogProb, Draw and Natural, for the
// library's tightest loops. draw is nil if there is none, and natural if it copies.
func (a *adapter) Unwrapped() (logProb func([]float64) float64, draw func([]float64, *rng.Rand), natural func(dst, x []float64)) {
	if a.outputs != nil {
		return a.logProb, a.draw, a.Natural
	}
	return a.logProb, a.draw, a.natural
}

// WithoutOutputs returns the same target less a simulator's outputs, for the library's
// checks and messages, or nil if it has none. The two share their scratch space.
func (a *adapter) WithoutOutputs() LogDensity {
	if a.outputs == nil {
		return nil
	}
	plain := *a
	plain.outputNames, plain.outputs = nil, nil
	plain.clone = func() LogDensity { return a.Clone().(adapted).base().WithoutOutputs() }
	return plain.expose()
}

// WithoutJacobian returns the log density at x as the user wrote it, before
// [Bounded] added to it, for the library's checks.
func (a *adapter) WithoutJacobian(x []float64) float64 {
	if a.bare == nil {
		return a.logProb(x)
	}
	return a.bare(x)
}
