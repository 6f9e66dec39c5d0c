package hmc

import "github.com/ergodic-go/ergodic/internal/vec"

// span is all that the U-turn criterion needs of a run of consecutive points: the
// momentum at each end, and the sum of all momenta.
type span struct {
	first, last, sum []float64
	single           bool // then only first is filled in
}

func newSpan(dim int) span {
	v := vectors(3, dim)
	return span{first: v[0], last: v[1], sum: v[2]}
}

// start makes s the span of one point.
func (s *span) start(p []float64) {
	copy(s.first, p)
	s.single = true
}

func (s *span) reverse() {
	if !s.single {
		s.first, s.last = s.last, s.first
	}
}

// join extends s by next, which has as many points and is used up. It reports
// whether the joined span keeps going, without a U-turn.
//
// A span makes a U-turn when its sum points against the momentum at either end. A
// whole orbit can hide that, so each half is also tested together with the
// nearest point of the other.
func (s *span) join(next *span, scratch []float64) bool {
	if s.single {
		s.single = false
		s.last, next.first = next.first, s.last
		return advances(s.sum, s.first, s.last, s.first, s.last)
	}
	onward := advances(scratch, s.sum, next.first, s.first, next.first) &&
		advances(scratch, s.last, next.sum, s.last, next.last)
	// The sum is needed even after a U-turn, since a least depth may pass over it.
	onward = advances(s.sum, s.sum, next.sum, s.first, next.last) && onward
	s.last, next.last = next.last, s.last
	return onward
}

// advances sets sum to a + b, and reports whether that points along both ends.
func advances(sum, a, b, first, last []float64) bool {
	alongFirst, alongLast := vec.SumDots(sum, a, b, first, last)
	return alongFirst > 0 && alongLast > 0
}
