package diagnostics

import "math"

// Quantile returns the p-quantile of all the draws, for p in [0, 1]. It
// interpolates between neighbours, as R and NumPy do by default.
func Quantile(chains [][]float64, p float64) float64 {
	if !isProbability(p) {
		return math.NaN()
	}
	return measure(chains, func(s *sample) float64 { return quantile(s.ascending(), p) })
}

// HDI returns the highest-density interval: the shortest one that holds the
// share prob of all the draws, for prob in (0, 1]. For a skewed posterior it is
// shorter than the interval between two quantiles. It is one interval even if
// there are several modes. It equals HPDinterval in R's package coda.
func HDI(chains [][]float64, prob float64) (lo, hi float64) {
	var s sample
	if !(prob > 0 && prob <= 1) || !s.load(chains) || len(s.values) < 2 {
		return math.NaN(), math.NaN()
	}
	sorted := s.ascending()
	span := max(1, min(len(sorted)-1, int(math.RoundToEven(float64(len(sorted))*prob))))
	lo, hi = sorted[0].value, sorted[span].value
	for i, upper := range sorted[span:] {
		if upper.value-sorted[i].value < hi-lo {
			lo, hi = sorted[i].value, upper.value
		}
	}
	return lo, hi
}

func isProbability(p float64) bool { return p >= 0 && p <= 1 }

// quantile is Hyndman and Fan's type 7. It rounds at the same steps as R, with
// no fused multiply-add, because the last bit decides ties among folded draws.
func quantile(sorted []entry, p float64) float64 {
	position := 1 + float64(float64(len(sorted)-1)*p)
	whole, fraction := math.Modf(position)
	below := sorted[int(whole)-1].value
	if fraction == 0 || sorted[int(whole)].value == below {
		return below
	}
	return float64((1-fraction)*below) + float64(fraction*sorted[int(whole)].value)
}
