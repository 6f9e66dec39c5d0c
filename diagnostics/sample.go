package diagnostics

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// A sample holds the draws of one quantity, with the scratch space that their
// statistics need. Loading another quantity reuses the space.
type sample struct {
	// values holds both halves of every chain, and after them the middle draws
	// of chains of odd length, which belong to neither half.
	values []float64
	half   int // draws in a half
	split  int // draws in all halves together

	lo, hi float64

	// centred is (values - mean) / unit. The unit is a power of two near the
	// largest draw, so that fourth powers neither overflow nor vanish.
	centred        []float64
	mean, sd, unit float64

	sorted []entry // filled on demand, by ascending
	folded []entry
	ranked []entry
	sorter sorter
	scores []float64 // normal scores by twice the rank, filled on demand
	series halves
}

// measure returns a statistic of chains, or NaN if they are empty or ragged or
// hold a NaN.
func measure(chains [][]float64, statistic func(*sample) float64) float64 {
	var s sample
	if !s.load(chains) {
		return math.NaN()
	}
	return statistic(&s)
}

// drawsPerChain returns the length that all chains share, or 0 if there is none.
func drawsPerChain[T any](chains [][]T) int {
	if len(chains) == 0 {
		return 0
	}
	for _, chain := range chains {
		if len(chain) != len(chains[0]) {
			return 0
		}
	}
	return len(chains[0])
}

// load reports false if chains are empty or ragged or hold a NaN.
func (s *sample) load(chains [][]float64) bool {
	n := drawsPerChain(chains)
	if n == 0 {
		return false
	}
	s.half = n / 2
	s.split = 2 * s.half * len(chains)
	s.sorted = s.sorted[:0]
	s.values = slices.Grow(s.values[:0], n*len(chains))
	for _, chain := range chains {
		s.values = append(s.values, chain[:s.half]...)
		s.values = append(s.values, chain[n-s.half:]...)
	}
	if n%2 == 1 {
		for _, chain := range chains {
			s.values = append(s.values, chain[s.half])
		}
	}
	s.lo, s.hi = bounds(s.values)
	if math.IsNaN(s.lo) {
		return false
	}
	s.centred = resize(s.centred, len(s.values))
	if !s.finite() {
		s.mean, s.sd = s.lo+s.hi, math.NaN()
		return true
	}
	s.unit = unitOf(s.lo, s.hi)
	s.mean = s.unit * centre(s.centred, s.values, 1/s.unit)
	s.sd = s.unit * math.Sqrt(vec.Dot(s.centred, s.centred)/float64(len(s.values)-1))
	return true
}

func (s *sample) finite() bool { return !math.IsInf(s.lo, 0) && !math.IsInf(s.hi, 0) }

// ascending returns the draws in order, sorting them at most once.
func (s *sample) ascending() []entry {
	if len(s.sorted) == 0 {
		s.sorted = resize(s.sorted, len(s.values))
		for i, v := range s.values {
			s.sorted[i] = entry{value: v, index: uint32(i)}
		}
		s.sorter.sort(s.sorted, s.lo, s.hi)
	}
	return s.sorted
}

// scratch returns room for one number for each draw in the halves. What is
// written there is the series that s.series.load then takes.
func (s *sample) scratch() []float64 { return s.series.reset(s.split, s.half) }
