package variate

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

const (
	// horizon stands for infinity. Its square is finite, so a formula's overflow
	// is not taken for the end of a tail.
	horizon = 1e100
	// An infinite side is searched for further modes out to leastReach, and to
	// overshoot times the distance of the last mass seen.
	leastReach, overshoot = 1 << 16, 1 << 13
	// gridCells is the number of cells into which a finite interval is first cut.
	gridCells = 16
	// supportCalls bounds the search for a first point of the support.
	supportCalls = 5000
	// maxCalls bounds the time and memory that a rough density can take.
	maxCalls = 500_000
)

// logFunc is a log density. It is passed down and never stored, so that a
// caller's closure need not move to the heap.
type logFunc func(x float64) float64

// A probe is a point and the log density there.
type probe struct{ x, logP float64 }

// A survey finds where a density's mass lies. It ends with probes so placed that
// between two neighbours the density is taken to have no sharp peak.
type survey struct {
	probes, spare []probe
	discarded     []probe // the nodes of panels that were halved
	singular      []singular
	fitted        int // how many of those have been given their laws
	laws          []powerLaw
	first, last   float64 // the outermost points at which the density may be called
	top           float64 // the highest log density seen
	calls         int
	err           error // ends the work; no call follows it
}

func (s *survey) at(f logFunc, x float64) probe {
	s.calls++
	if s.calls > maxCalls && s.err == nil {
		s.err = errs.Invalidf("variate: the density is too rough to integrate in %d calls, near %g; it must be piecewise smooth and free of noise", maxCalls, x)
	}
	if s.err != nil {
		return probe{x, math.Inf(-1)}
	}
	logP := f(x)
	if math.IsInf(logP, 1) {
		s.markSingular(x, true)
	}
	if !isFinite(logP) {
		logP = math.Inf(-1)
	}
	s.top = max(s.top, logP)
	return probe{x, logP}
}

func (s *survey) add(f logFunc, x float64) probe {
	p := s.at(f, x)
	s.probes = append(s.probes, p)
	return p
}

// sortProbes puts the probes in order, and leaves a power law none but its ends.
func (s *survey) sortProbes() {
	for _, law := range s.laws {
		s.probes = slices.DeleteFunc(s.probes, func(p probe) bool { return law.covers(p.x) && p.x != law.pole && p.x != law.rim.x })
	}
	slices.SortFunc(s.probes, func(p, q probe) int { return cmp.Compare(p.x, q.x) })
	s.probes = slices.CompactFunc(s.probes, func(p, q probe) bool { return p.x == q.x })
}

// lawBetween returns the power law that covers a gap, or nil.
func (s *survey) lawBetween(left, right float64) *powerLaw {
	for i := range s.laws {
		if law := &s.laws[i]; law.covers(left) && law.covers(right) {
			return law
		}
	}
	return nil
}

// split adds a probe within each chosen gap, and reports whether it added any.
func (s *survey) split(f logFunc, chosen func(gap int) bool, within func(a, b float64) float64) bool {
	next := append(s.spare[:0], s.probes[0])
	for gap, right := range s.probes[1:] {
		if left := s.probes[gap]; chosen(gap) && s.lawBetween(left.x, right.x) == nil {
			if x := within(left.x, right.x); left.x < x && x < right.x {
				next = append(next, s.at(f, x))
			}
		}
		next = append(next, right)
	}
	s.probes, s.spare = next, s.probes
	return len(s.probes) > len(s.spare)
}

// roughLogMass returns the logarithm of a low estimate of the integral: the
// largest box under two neighbouring probes, or under one and its rounding.
func (s *survey) roughLogMass() float64 {
	summit := s.summit()
	most := summit.logP + math.Log(inset(summit.x))
	for i, right := range s.probes[1:] {
		left := s.probes[i]
		most = max(most, min(left.logP, right.logP)+math.Log(right.x-left.x))
	}
	return most
}
