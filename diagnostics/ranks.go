package diagnostics

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"
)

// rankNormalised replaces each draw in the halves by the normal score of its
// rank in ordered. Ties share their mean rank.
func (s *sample) rankNormalised(ordered []entry) *halves {
	if len(s.scores) != 2*s.split+1 {
		s.scores = make([]float64, 2*s.split+1)
	}
	z := s.scratch()
	below := 0
	for first := 0; first < len(ordered); {
		end, tied := first, 0
		for value := ordered[first].value; end < len(ordered) && ordered[end].value == value; end++ {
			if int(ordered[end].index) < len(z) {
				tied++
			}
		}
		if tied > 0 {
			twiceRank := 2*below + tied + 1
			if s.scores[twiceRank] == 0 {
				s.fillScore(twiceRank)
			}
			score := s.scores[twiceRank]
			for _, e := range ordered[first:end] {
				if int(e.index) < len(z) {
					z[e.index] = score
				}
			}
		}
		below += tied
		first = end
	}
	return s.series.load()
}

// fillScore computes Blom's score for a rank, and for its mirror image.
func (s *sample) fillScore(twiceRank int) {
	mirror := 2*(s.split+1) - twiceRank
	lower, upper := min(twiceRank, mirror), max(twiceRank, mirror)
	score := mathext.NormalQuantile((float64(lower)/2 - 0.375) / (float64(s.split) + 0.25))
	s.scores[lower], s.scores[upper] = score, -score
}

// fold returns the draws' distances from their median in order, or nil if the
// median is infinite. Merging outwards from the median saves a second sort.
func (s *sample) fold() []entry {
	sorted := s.ascending()
	median := quantile(sorted, 0.5)
	if math.IsInf(median, 0) || math.IsNaN(median) {
		return nil
	}
	s.folded = resize(s.folded, len(sorted))
	right := sort.Search(len(sorted), func(i int) bool { return sorted[i].value >= median })
	left := right - 1
	for i := range s.folded {
		var e entry
		if right == len(sorted) || left >= 0 && median-sorted[left].value < sorted[right].value-median {
			e = sorted[left]
			left--
		} else {
			e = sorted[right]
			right++
		}
		s.folded[i] = entry{value: math.Abs(e.value - median), index: e.index}
	}
	return s.folded
}
