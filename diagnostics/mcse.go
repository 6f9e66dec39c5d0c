package diagnostics

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// MCSEMean returns the Monte Carlo standard error of the mean of all the draws:
// their standard deviation over the root of [ESSMean].
func MCSEMean(chains [][]float64) float64 { return measure(chains, (*sample).mcseMean) }

// MCSESD returns the Monte Carlo standard error of the standard deviation of
// all the draws. It assumes a finite fourth moment, but not normality.
func MCSESD(chains [][]float64) float64 { return measure(chains, (*sample).mcseSD) }

// MCSEQuantile returns the Monte Carlo standard error of [Quantile], for p in
// [0, 1]. It needs no finite moments.
func MCSEQuantile(chains [][]float64, p float64) float64 {
	return measure(chains, func(s *sample) float64 {
		ess := s.essQuantile(p)
		if math.IsNaN(ess) {
			return ess
		}
		// Take one standard deviation to either side in probability, to the
		// digits that R uses, and read off the draws there.
		const below, above = 0.1586553, 0.8413447
		share := distuv.Beta{Alpha: ess*p + 1, Beta: ess*(1-p) + 1}
		sorted := s.ascending()
		n := float64(len(sorted))
		lo := max(math.Floor(share.Quantile(below)*n), 1)
		hi := min(math.Ceil(share.Quantile(above)*n), n)
		return (sorted[int(hi)-1].value - sorted[int(lo)-1].value) / 2
	})
}

func (s *sample) mcseMean() float64 { return s.sd / math.Sqrt(s.essMean()) }

// mcseSD carries the error of the mean square through the square root.
func (s *sample) mcseSD() float64 {
	if !s.finite() {
		return math.NaN()
	}
	n := float64(len(s.centred))
	variance := dot(s.centred, s.centred) / n
	excess := s.scratch()
	for i, v := range s.centred[:len(excess)] {
		excess[i] = v*v - variance
	}
	spread := dot(excess, excess)
	for _, middle := range s.centred[len(excess):] {
		spread += math.Pow(middle*middle-variance, 2)
	}
	return s.unit * math.Sqrt(spread/n/s.series.load().ess()/variance) / 2
}
