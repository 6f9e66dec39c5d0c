package variate

import (
	"cmp"
	"math"
	"slices"
)

const (
	// resolvedDrop is the most that the log density falls beside a resolved peak.
	resolvedDrop = 4
	// finestShare is the narrowest gap in which a hidden peak is sought, as a
	// share of its distance from the highest probe.
	finestShare = 1.0 / 8
	// maxRounds is several times the 64 halvings that isolate any one peak.
	maxRounds = 256
)

// climb halves the gaps that may hold a peak until none is left. It works
// because the logarithm of even a narrow mode slopes towards it from far away.
func (s *survey) climb(f logFunc) {
	for round, grew := 0, true; round < maxRounds && grew && s.err == nil; round++ {
		summit := s.summit()
		grew = s.split(f, func(gap int) bool {
			return s.isSharpPeak(gap) || s.isSharpPeak(gap+1) || s.mayHidePeak(gap, summit)
		}, midpoint)
	}
}

// summit returns the place of the highest probe.
func (s *survey) summit() float64 {
	return slices.MaxFunc(s.probes, func(p, q probe) int { return cmp.Compare(p.logP, q.logP) }).x
}

// isSharpPeak reports whether probe i is a local maximum with a cliff beside it.
func (s *survey) isSharpPeak(i int) bool {
	p, left, right := s.probes[i], s.probes[max(i-1, 0)], s.probes[min(i+1, len(s.probes)-1)]
	if p.logP < max(left.logP, right.logP) {
		return false
	}
	// A drop that is slight beside the peak's depth is a ripple or rounding.
	least := max(resolvedDrop, (s.top-p.logP)/1000, 1000*epsilon*math.Abs(p.logP))
	cliff := func(side probe) bool {
		return p.logP-side.logP > least && math.Abs(p.x-side.x) > inset(p.x)
	}
	return cliff(left) || cliff(right)
}

// mayHidePeak reports whether a gap's low end could be the flank of an unseen
// mode. The line through that end and the probe beyond it bounds any concave
// peak in the gap, so the gap is safe if the line stays negligible across it.
func (s *survey) mayHidePeak(gap int, summit float64) bool {
	high, low, next := s.probes[gap], s.probes[gap+1], gap+2
	if high.logP < low.logP {
		high, low, next = low, high, gap-1
	}
	floor := s.top + logNegligible
	if low.logP > floor || next < 0 || next == len(s.probes) ||
		math.Abs(high.x-low.x) < max(finestShare*math.Abs(high.x-summit), inset(high.x)) {
		return false
	}
	beyond := s.probes[next]
	return low.logP+(low.logP-beyond.logP)*((high.x-low.x)/(low.x-beyond.x)) > floor
}
