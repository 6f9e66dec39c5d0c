package importance

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/psis"
)

// spread returns [Estimate.ESS] and [Estimate.ParetoK] for the terms w·|value - m|,
// where m is the values' weighted median. A constant added to the values would
// otherwise hide a rare or a heavy-tailed part. Nil logWeights are all equal.
func spread(logWeights, values []float64) (ess, k float64) {
	// Values that are this close, relative to their size, differ by rounding alone.
	const rounding = 0x1p-48
	if len(values) == 0 {
		return 0, math.NaN()
	}
	centre, logTerms := median(logWeights, values), make([]float64, len(values))
	for i, v := range values {
		logTerms[i] = math.Inf(-1)
		if half := math.Abs(v/2 - centre/2); half > rounding*math.Abs(centre) {
			logTerms[i] = math.Log(half)
		}
		if logWeights != nil {
			logTerms[i] += logWeights[i]
		}
	}
	if allZero(logTerms) {
		return 0, math.NaN()
	}
	return ESS(logTerms), psis.Shape(logTerms)
}

// median returns the weighted median of evenly spaced values. Any central value
// would serve, provided that it follows a + b·value, and is the common value if
// nearly all are the same.
func median(logWeights, values []float64) float64 {
	const enough = 1001
	type weighted struct{ value, weight float64 }
	sample, total := make([]weighted, 0, 2*enough), 0.0
	top, last := 0.0, len(values)-1
	if logWeights != nil {
		top = slices.Max(logWeights)
		last = slices.Index(logWeights, top) // so that the sample has some weight
	}
	stride := max(len(values)/enough, 1)
	for i := last % stride; i < len(values); i += stride {
		weight := 1.0
		if logWeights != nil {
			weight = math.Exp(logWeights[i] - top)
		}
		sample, total = append(sample, weighted{values[i], weight}), total+weight
	}
	slices.SortFunc(sample, func(a, b weighted) int { return cmp.Compare(a.value, b.value) })
	i, below := 0, sample[0].weight
	for ; below < total/2 && i+1 < len(sample); i++ {
		below += sample[i+1].weight
	}
	if below == total/2 {
		return sample[i].value/2 + sample[i+1].value/2
	}
	return sample[i].value
}
