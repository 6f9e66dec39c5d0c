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
	// leastReach is how far an infinite side is searched for further modes.
	leastReach = 1 << 16
	// gridCells is the number of cells into which a finite interval is first cut.
	gridCells = 16
	// resolvedDrop is the most that the log density falls beside a resolved peak.
	resolvedDrop = 4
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
	top           float64 // the highest log density seen
	calls         int
	err           error // ends the work; no call follows it
}

func (s *survey) at(f logFunc, x float64) probe {
	if s.calls++; s.calls > maxCalls && s.err == nil {
		s.err = errs.Invalidf("variate: the density is too rough to integrate in %d calls, near %g; it must be piecewise smooth and free of noise", maxCalls, x)
	}
	if s.err != nil {
		return probe{x, math.Inf(-1)}
	}
	logP := f(x)
	if math.IsInf(logP, 1) {
		s.err = errs.Invalidf("variate: the log density is +Inf at %g; a pole must be an end of the interval, and an overflow needs the log scale", x)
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

// scan lays a grid on the finite part of the interval and a ladder on each
// infinite side, and tightens them until a probe has a positive density.
func (s *survey) scan(f logFunc, lower, upper float64, hints []float64) error {
	*s = survey{probes: s.probes[:0], spare: s.spare, top: math.Inf(-1)}
	first, last := max(lower+inset(lower), -horizon), min(upper-inset(upper), horizon)
	if !(first < last) {
		return errs.Invalidf("variate: the interval from %g to %g is too narrow or too far out to integrate over; shift or rescale the variable", lower, upper)
	}
	reach := float64(leastReach)
	for _, x := range hints {
		if first < x && x < last {
			s.add(f, x)
			reach = max(reach, 2*math.Abs(x))
		}
	}
	a, b := first, last
	if first == -horizon {
		a = min(0, last)
	}
	if last == horizon {
		b = max(0, first)
	}
	s.add(f, b)
	for i := 0.0; i < gridCells && a < b; i++ {
		s.add(f, a+(b-a)*i/gridCells)
	}
	s.ladder(f, b, last, reach)
	s.ladder(f, a, first, reach)
	slices.SortFunc(s.probes, func(p, q probe) int { return cmp.Compare(p.x, q.x) })
	s.probes = slices.Compact(s.probes)

	for round := 0; round < 8 && math.IsInf(s.top, -1); round++ {
		s.split(f, func(int) bool { return true }, mean)
	}
	if math.IsInf(s.top, -1) && s.err == nil {
		return errs.Invalidf("variate: the log density is -Inf or NaN at all %d points tried from %g to %g; narrow the interval, or give a point of the support as a hint", s.calls, lower, upper)
	}
	return s.err
}

// inset is how far from a finite end the density is first called: far enough
// that a pole there does not overflow.
func inset(end float64) float64 {
	return max(min(math.Abs(end), horizon)*0x1p-51, 1e-300)
}

func mean(a, b float64) float64 { return a + (b-a)/2 }

// ladder probes from origin towards end in steps that double, at least as far as
// reach, until the mass at a step's scale is negligible.
func (s *survey) ladder(f logFunc, origin, end, reach float64) {
	most := math.Inf(-1)
	for x, step := origin, max(0.25, inset(origin)); x != end; step *= 2 {
		x = min(max(origin+math.Copysign(step, end), -horizon), horizon)
		logMass := s.add(f, x).logP + math.Log(step)
		most = max(most, logMass)
		if step >= reach && isFinite(s.top) && logMass <= most+logNegligible {
			return
		}
	}
}

// climb halves the gaps on both sides of every sharp peak until none is left.
// In the log density a narrow mode shows as such a peak from far away.
func (s *survey) climb(f logFunc) {
	besideSharpPeak := func(gap int) bool { return s.isSharpPeak(gap) || s.isSharpPeak(gap+1) }
	for grew := true; grew && s.err == nil; {
		grew = s.split(f, besideSharpPeak, midpoint)
	}
}

func (s *survey) isSharpPeak(i int) bool {
	p, left, right := s.probes[i], s.probes[max(i-1, 0)], s.probes[min(i+1, len(s.probes)-1)]
	if p.logP < max(left.logP, right.logP) {
		return false
	}
	// A drop that is slight beside the peak's depth is a ripple or rounding.
	least := max(resolvedDrop, (s.top-p.logP)/1000)
	sharp := func(side probe) bool {
		return p.logP-side.logP > least && math.Abs(p.x-side.x) > inset(p.x)
	}
	return sharp(left) || sharp(right)
}

// split adds a probe within each chosen gap, and reports whether it added any.
func (s *survey) split(f logFunc, chosen func(gap int) bool, within func(a, b float64) float64) bool {
	next := append(s.spare[:0], s.probes[0])
	for gap, right := range s.probes[1:] {
		if chosen(gap) {
			left := s.probes[gap]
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
	most := math.Inf(-1)
	for i, p := range s.probes {
		if p.logP == s.top {
			most = max(most, p.logP+math.Log(inset(p.x)))
		}
		if left := s.probes[max(i-1, 0)]; i > 0 {
			most = max(most, min(left.logP, p.logP)+math.Log(p.x-left.x))
		}
	}
	return most
}
