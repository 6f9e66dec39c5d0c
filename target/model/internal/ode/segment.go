package ode

import (
	"cmp"
	"math"
	"slices"
)

// A segment is a stretch of time, counted from Start, in which the slope is smooth.
type segment struct {
	from, to  float64
	start     float64
	lo, hi    float64 // the times that the system may be given
	opener    int     // the index of the switch at from, or -1
	firstStep int
}

// margin is how far inside its segment a stage stays, as a share of the times' size, so
// that no rounding in the system puts it on the far side of a switch.
const margin = 0x1p-50

// clock returns the time to give the system.
func (g *segment) clock(t float64) float64 { return clamp(g.start+t, g.lo, g.hi) }

// divide cuts the span at the switches.
func (s *Solver) divide(switches []float64) {
	span := s.span()
	s.segments = s.segments[:0]
	if span == 0 {
		return
	}
	s.segments = append(s.segments, segment{opener: -1})
	for i, time := range switches {
		if t := time - s.Start; t > 0 && t < span {
			s.segments = append(s.segments, segment{from: t, opener: i})
		}
	}
	slices.SortFunc(s.segments, func(a, b segment) int { return cmp.Compare(a.from, b.from) })
	s.segments = slices.CompactFunc(s.segments, func(a, b segment) bool { return a.from == b.from })
	inset := 0.0
	if len(switches) > 0 {
		inset = margin * (math.Abs(s.Start) + span)
	}
	to := span
	for i := len(s.segments) - 1; i >= 0; i-- {
		g := &s.segments[i]
		g.start, g.to, g.lo, g.hi = s.Start, to, s.Start+g.from+inset, s.Start+to-inset
		to = g.from
	}
}
