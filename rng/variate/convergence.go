package variate

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// check reports an integral that cannot be trusted.
func (q *quadrature) check(lower, upper float64) error {
	if q.survey.err != nil {
		return q.survey.err
	}
	probes := q.survey.probes
	for side, end := range [2]float64{lower, upper} {
		p := probes[side*(len(probes)-1)]
		// Beyond the outermost probe a power law holds a multiple of this mass.
		span := math.Abs(p.x - end)
		if math.Abs(end) >= horizon {
			span = math.Abs(p.x)
		}
		if math.Exp(p.logP+math.Log(span)-q.logUnit) > maxDoubt/100*max(q.mass, 1) {
			return errs.Invalidf("variate: the density's integral does not converge towards %g (the log density is %g at %g); it is improper, or needs a change of variable such as the logarithm",
				end, p.logP, p.x)
		}
	}
	if !(q.doubt <= maxDoubt*q.mass) || q.mass == 0 {
		return errs.Invalidf("variate: near %g the density changes too sharply for a float64, or is not continuous; centre and rescale the variable, and drop large constants from the log density", q.near)
	}
	return nil
}
