package target

import "github.com/ergodic-go/ergodic/rng"

// Unwrapped returns the functions behind LogProb, Draw and Natural, for the
// library's tightest loops. draw is nil if there is none, and natural if it copies.
func (a *adapter) Unwrapped() (logProb func([]float64) float64, draw func([]float64, *rng.Rand), natural func(dst, x []float64)) {
	return a.logProb, a.draw, a.natural
}

// WithoutJacobian returns the log density at x as the user wrote it, before
// [Bounded] added to it, for the library's checks.
func (a *adapter) WithoutJacobian(x []float64) float64 {
	if a.bare == nil {
		return a.logProb(x)
	}
	return a.bare(x)
}
