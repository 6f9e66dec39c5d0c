package variate

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Beside a pole, or a distant end of the support, float64 values are too sparse
// for quadrature. There the density is taken to be a power of the distance, and
// integrated in closed form.

// maxSingular bounds the number of such points. More infinite values than that
// are an overflow, and not poles.
const maxSingular = 32

// A singular point is one that quadrature cannot approach.
type singular struct {
	x        float64
	infinite bool // the density is; otherwise the support ends here
}

// markSingular records a singular point, unless it is known.
func (s *survey) markSingular(x float64, infinite bool) {
	if math.Abs(x) < inset(0) {
		x = 0
	}
	switch {
	case slices.ContainsFunc(s.singular, func(p singular) bool { return math.Abs(p.x-x) <= 2*inset(x) }):
	case len(s.singular) < maxSingular:
		s.singular = append(s.singular, singular{x, infinite})
	case infinite:
		s.err = cmp.Or(s.err, errInfinite(x))
	}
}

// markEnds records each finite end of the interval that has mass beyond its probe.
func (s *survey) markEnds(lower, upper float64) {
	for side, end := range [2]float64{lower, upper} {
		p := s.probes[side*(len(s.probes)-1)]
		if math.Abs(end) < horizon && p.logP+math.Log(inset(end)) > s.roughLogMass()+logNegligible {
			s.markSingular(end, false)
		}
	}
}

// markEdge records the end of the support that lies between two close points.
func (s *survey) markEdge(f logFunc, inside, outside float64) {
	for {
		x := midpoint(min(inside, outside), max(inside, outside))
		switch {
		case x == inside || x == outside:
			s.markSingular(outside, false)
			return
		case math.IsInf(s.at(f, x).logP, -1):
			outside = x
		default:
			inside = x
		}
	}
}

// seekPole tries every float64 in a gap that no polynomial fits, if they are few.
func (s *survey) seekPole(f logFunc, left, right float64) {
	const few = 256
	for x := left; uint64(rank(right)-rank(left)) <= few && x < right; x = math.Nextafter(x, right) {
		s.at(f, x)
	}
}

func errInfinite(x float64) error {
	return errs.Invalidf("variate: the log density is +Inf at %g, which is not an integrable pole; the density is improper, or overflows there and needs a narrower interval", x)
}

// fitPowerLaws fits both sides of each new singular point, and reports whether
// that changed anything.
func (s *survey) fitPowerLaws(f logFunc) bool {
	known := len(s.laws)
	for ; s.fitted < len(s.singular) && s.err == nil; s.fitted++ {
		p, isPole := s.singular[s.fitted], false
		for _, direction := range [2]float64{-1, 1} {
			law, rises := s.fitPowerLaw(f, p.x, direction)
			if law.relError < 1 {
				isPole = isPole || rises
				s.probes = append(s.probes, law.rim, probe{p.x, math.Inf(-1)})
				s.laws = append(s.laws, law)
			} else if rises && p.infinite {
				s.err = errInfinite(p.x)
			}
		}
		if p.infinite && !isPole {
			s.err = errInfinite(p.x)
		}
	}
	s.sortProbes()
	return len(s.laws) > known
}
