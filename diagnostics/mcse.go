package diagnostics

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/vec"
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

// MCSEBatch returns the Monte Carlo standard error of the mean by batch means.
// It cuts each chain into batches of batchSize draws, leaving out a shorter last
// one, and divides the standard deviation of the batches' means by the root of
// the number of batches that all the draws would fill.
//
// A batchSize of 0 means the root of a chain's length. The error comes out too
// small unless a batch is many times the [CorrelationLength], so prefer
// [MCSEMean]. It is NaN if batchSize is negative or gives under two batches, and
// otherwise equals batchSE in R's package coda.
func MCSEBatch(chains [][]float64, batchSize int) float64 {
	n := drawsPerChain(chains)
	if batchSize == 0 {
		batchSize = int(math.Sqrt(float64(n)))
	}
	if batchSize < 1 {
		return math.NaN()
	}
	return measure(chains, func(s *sample) float64 {
		if !s.finite() || s.lo == s.hi {
			return math.NaN()
		}
		var sums []float64
		for _, chain := range chains {
			for ; len(chain) >= batchSize; chain = chain[batchSize:] {
				sums = append(sums, vec.Sum(chain[:batchSize]))
			}
		}
		return SD([][]float64{sums}) / math.Sqrt(float64(batchSize)*float64(len(s.values)))
	})
}

func (s *sample) mcseMean() float64 { return s.sd / math.Sqrt(s.essMean()) }

// mcseSD carries the error of the mean square through the square root.
func (s *sample) mcseSD() float64 {
	if !s.finite() {
		return math.NaN()
	}
	n := float64(len(s.centred))
	variance := vec.Dot(s.centred, s.centred) / n
	excess := s.scratch()
	for i, v := range s.centred[:len(excess)] {
		excess[i] = v*v - variance
	}
	spread := vec.Dot(excess, excess)
	for _, middle := range s.centred[len(excess):] {
		e := middle*middle - variance
		spread += e * e
	}
	return s.unit * math.Sqrt(spread/n/s.series.load().ess()/variance) / 2
}
