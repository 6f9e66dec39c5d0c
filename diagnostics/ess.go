package diagnostics

import "math"

// ESSBulk returns the effective sample size for the centre of the distribution:
// how many independent draws would locate it as well. It works on ranks, so it
// needs no finite variance. Aim for at least 100 a chain.
//
// Like every ESS here it needs six draws a chain. For negatively correlated
// draws it exceeds their number n, but never n log₁₀ n.
func ESSBulk(chains [][]float64) float64 {
	return measure(chains, func(s *sample) float64 { return s.rankNormalised(s.ascending()).ess() })
}

// ESSTail returns the smaller of the effective sample sizes for the 5% and 95%
// quantiles, which tells how far to trust an interval. Aim for at least 100 a
// chain. It is NaN if the top 5% of the draws are all equal, as they are for
// many discrete quantities.
func ESSTail(chains [][]float64) float64 { return measure(chains, (*sample).essTail) }

// ESSMean returns the effective sample size for the mean. Unlike [ESSBulk] it
// works on the draws themselves, and means nothing if their variance is infinite.
func ESSMean(chains [][]float64) float64 { return measure(chains, (*sample).essMean) }

// ESSQuantile returns the effective sample size for the p-quantile, for p in [0, 1].
func ESSQuantile(chains [][]float64, p float64) float64 {
	return measure(chains, func(s *sample) float64 { return s.essQuantile(p) })
}

func (s *sample) essMean() float64 {
	if !s.finite() {
		return math.NaN()
	}
	return s.plain().ess()
}

func (s *sample) essTail() float64 { return min(s.essQuantile(0.05), s.essQuantile(0.95)) }

// essQuantile is the ESS of the indicator that a draw is at most the quantile.
func (s *sample) essQuantile(p float64) float64 {
	if !s.finite() || !isProbability(p) {
		return math.NaN()
	}
	if p == 1 {
		p -= 0.5 / float64(len(s.values)) // every draw is at most the largest
	}
	cut := quantile(s.ascending(), p)
	indicator := s.scratch()
	for i, v := range s.values[:len(indicator)] {
		indicator[i] = 0
		if v <= cut {
			indicator[i] = 1
		}
	}
	return s.series.load().ess()
}
