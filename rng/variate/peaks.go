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

// refinePeaks halves the gaps that may hold a peak until none is left. It works
// because the logarithm of even a narrow mode slopes towards it from far away.
func (s *survey) refinePeaks(f logFunc) {
	for round, grew := 0, true; round < maxRounds && grew && s.err == nil; round++ {
		summit := s.summit().x
		grew = s.split(f, func(gap int) bool {
			return s.isSharpPeak(gap) || s.isSharpPeak(gap+1) || s.mayHidePeak(gap, summit)
		}, midpoint)
	}
}

// summit returns the highest probe.
func (s *survey) summit() probe {
	return slices.MaxFunc(s.probes, func(p, q probe) int { return cmp.Compare(p.logP, q.logP) })
}

// isSharpPeak reports whether probe i is a local maximum with a cliff beside it.
func (s *survey) isSharpPeak(i int) bool {
	p, left, right := s.probes[i], s.probes[max(i-1, 0)], s.probes[min(i+1, len(s.probes)-1)]
	if p.logP < max(left.logP, right.logP) {
		return false
	}
	least := float64(resolvedDrop)
	if p.logP < s.top+logNegligible/2 {
		least /= 16 // quadrature may never look here, and a heavy-tailed mode rises gently
	}
	// A drop that is slight beside the peak's depth is a ripple or rounding.
	least = max(least, (s.top-p.logP)/1000, 1000*epsilon*math.Abs(p.logP))
	cliff := func(side probe) bool {
		return p.logP-side.logP > least && math.Abs(p.x-side.x) > inset(p.x)
	}
	return cliff(left) || cliff(right)
}

// mayHidePeak reports whether a gap that reaches negligible heights could hold
// an unseen mode, because the log density rises into it from either side.
func (s *survey) mayHidePeak(gap int, summit float64) bool {
	left, right := s.probes[gap], s.probes[gap+1]
	width, distance := right.x-left.x, min(math.Abs(left.x-summit), math.Abs(right.x-summit))
	if min(left.logP, right.logP) > s.top+logNegligible || width < max(finestShare*distance, inset(left.x)) {
		return false
	}
	return s.risesAcross(gap, -1, width) || s.risesAcross(gap+1, 1, width)
}

// risesAcross extends the line through probe i and one behind it across a gap,
// and reports whether it rises above the negligible. That line bounds any
// concave peak whose flank the two probes are on.
func (s *survey) risesAcross(i, behind int, width float64) bool {
	p := s.probes[i]
	for j := i + behind; j >= 0 && j < len(s.probes); j += behind {
		// Over a shorter run the slope would be lost in rounding.
		if run := math.Abs(p.x - s.probes[j].x); run > 1e-6*width {
			rise := (p.logP - s.probes[j].logP) * (width / run)
			return rise > resolvedDrop && isFinite(rise) && p.logP+rise > s.top+logNegligible
		}
	}
	return false
}
