package diagnostics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// rankNormalised replaces each draw in the halves by the normal score of its
// rank in ordered. Ties share their mean rank.
func (s *sample) rankNormalised(ordered []entry) *halves {
	if len(s.scores) != 2*s.split+1 {
		s.scores = make([]float64, 2*s.split+1)
	}
	z, scores := s.scratch(), s.scores
	if len(ordered) > len(z) {
		// The middle draws of chains of odd length take no rank.
		s.ranked = append(s.ranked[:0], ordered...)
		ordered = slices.DeleteFunc(s.ranked, func(e entry) bool { return int(e.index) >= len(z) })
	}
	first := 0
	for last, e := range ordered {
		if last+1 < len(ordered) && ordered[last+1].value == e.value {
			continue
		}
		twiceRank := first + last + 2
		if scores[twiceRank] == 0 {
			s.fillScore(twiceRank)
		}
		for ; first <= last; first++ {
			z[ordered[first].index] = scores[twiceRank]
		}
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
// median is infinite. Merging inwards from both ends saves a second sort.
func (s *sample) fold() []entry {
	sorted := s.ascending()
	median := quantile(sorted, 0.5)
	if math.IsInf(median, 0) || math.IsNaN(median) {
		return nil
	}
	s.folded = resize(s.folded, len(sorted))
	folded, left := s.folded, 0
	for i := len(folded) - 1; i >= 0; i-- {
		// Which end is farther is a coin toss, so arithmetic beats a branch.
		fromLeft := 0
		if median-sorted[left].value > sorted[left+i].value-median {
			fromLeft = 1
		}
		e := sorted[left+i*(1-fromLeft)]
		folded[i] = entry{value: math.Abs(e.value - median), index: e.index}
		left += fromLeft
	}
	return folded
}
