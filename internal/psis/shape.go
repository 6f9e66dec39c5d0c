package psis

import (
	"math"
)

// Shape returns the Pareto k of the terms that are not zero, given their
// logarithms, as [Smooth] would for independent draws. It is -Inf if the largest
// are all equal, and NaN if they are too few or too tied for a fit.
func Shape(logTerms []float64) float64 {
	// Terms that differ by rounding alone would give the shape of that noise.
	const rounding = 1e-7
	positive := 0
	for _, v := range logTerms {
		if v > math.Inf(-1) {
			positive++
		}
	}
	n := TailLength(positive, 1)
	if n < minTail {
		return math.NaN()
	}
	order := largest(logTerms, n+1)
	cutoff, top := logTerms[order[0]], logTerms[order[n]]
	if top-logTerms[order[1]] < rounding {
		return math.Inf(-1)
	}
	excess := make([]float64, n)
	for i, index := range order[1:] {
		if logTerms[index]-cutoff >= rounding {
			excess[i] = math.Exp(logTerms[index]-top) - math.Exp(cutoff-top)
		}
	}
	fit, ok := fitPareto(excess)
	if !ok {
		return math.NaN()
	}
	return fit.k
}
