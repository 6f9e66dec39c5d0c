package rejection

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// call returns the log density at x, and keeps count.
func (a *Adaptive) call(x float64) float64 {
	a.evaluations++
	a.latest = x
	logProb := a.logProb(x)
	if math.IsNaN(logProb) {
		a.nans++
	}
	return logProb
}

// evaluate returns the knot at x, whose log density is finite or -Inf.
func (a *Adaptive) evaluate(x float64) (knot, error) {
	k := knot{x: x, logProb: a.call(x)}
	switch {
	case math.IsInf(k.logProb, 1):
		return k, errs.Newf(ErrNotLogConcave, "rejection: the log density is +Inf at %g, so it is not log-concave or has no finite integral", x)
	case !(k.logProb > math.Inf(-1)):
		k.logProb, k.wasNaN = math.Inf(-1), math.IsNaN(k.logProb)
	case a.derivative != nil:
		slope := a.derivative(x)
		if math.IsNaN(slope) {
			return k, errs.Invalidf("rejection: the derivative is NaN at %g, where the log density is %g", x, k.logProb)
		}
		// An infinite slope is an overflow, which proves no more than a steep fall.
		k.left, k.right = min(slope, math.MaxFloat64), max(slope, -math.MaxFloat64)
	}
	return k, nil
}
