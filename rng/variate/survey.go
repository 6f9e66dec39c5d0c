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
		s.err = errs.Invalidf("variate: the log density is +Inf at %g; make a pole an end of the interval, and keep an overflow outside it", x)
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
	s.ladders(f, [2]float64{a, b}, [2]float64{first, last}, reach)
	slices.SortFunc(s.probes, func(p, q probe) int { return cmp.Compare(p.x, q.x) })
	s.probes = slices.Compact(s.probes)

	withinReach := func(gap int) bool { return s.probes[gap].x < b+reach && s.probes[gap+1].x > a-reach }
	for grew := true; grew && math.IsInf(s.top, -1) && s.calls < supportCalls; {
		grew = s.split(f, withinReach, mean)
	}
	if math.IsInf(s.top, -1) && s.err == nil {
		return errs.Invalidf("variate: the log density is -Inf or NaN at all %d points tried from %g to %g; narrow the interval, or give a point of the support as a hint", s.calls, lower, upper)
	}
	return s.err
}

// inset is how far from a finite end the density is first called: far enough
// that a pole there does not overflow.
func inset(end float64) float64 {
	return max(min(math.Abs(end), horizon)*2*epsilon, 1e-300)
}

func mean(a, b float64) float64 { return a + (b-a)/2 }

// ladders probes from each origin towards its end, in steps that double. It goes
// at least as far as reach, and a good way past the last mass on either side.
func (s *survey) ladders(f logFunc, origins, ends [2]float64, reach float64) {
	at, most := origins, math.Inf(-1)
	for step := 0.25; at != ends && (step <= reach || math.IsInf(s.top, -1)); step *= 2 {
		for side, direction := range [2]float64{-1, 1} {
			x := min(max(origins[side]+direction*step, ends[0]), ends[1])
			if x == at[side] { // at its end, or the step is lost in rounding
				if x != ends[side] {
					reach = max(reach, overshoot*step)
				}
				continue
			}
			at[side] = x
			logMass := s.add(f, x).logP + math.Log(step)
			most = max(most, logMass)
			if logMass-most > logNegligible {
				reach = max(reach, overshoot*step)
			}
		}
	}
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
