package variate

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// scan lays a grid on the finite part of the interval and a ladder on each
// infinite side, and tightens them until a probe has a positive density.
func (s *survey) scan(f logFunc, lower, upper float64, hints []float64) error {
	first, last := max(lower+inset(lower), -horizon), min(upper-inset(upper), horizon)
	*s = survey{
		probes: s.probes[:0], spare: s.spare, discarded: s.discarded, singular: s.singular[:0], laws: s.laws[:0],
		first: first, last: last, top: math.Inf(-1),
	}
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
	s.sortProbes()

	withinReach := func(gap int) bool { return s.probes[gap].x < b+reach && s.probes[gap+1].x > a-reach }
	for grew := true; grew && math.IsInf(s.top, -1) && s.calls < supportCalls; {
		grew = s.split(f, withinReach, mean)
	}
	if math.IsInf(s.top, -1) && s.err == nil {
		if len(s.singular) > 0 {
			return errInfinite(s.singular[0].x)
		}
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
