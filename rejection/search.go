package rejection

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

// A search looks for the greatest log ratio. Once err is set it evaluates nothing.
type search struct {
	*iid.Run
	ctx           context.Context
	r             *rng.Rand
	centre, scale []float64 // the proposal's, by coordinate
	best          []float64
	bestHeight    float64
	bestRatio     float64
	peakLogF      float64
	err           error
}

// findBound returns a finished search. It also maximises from hint, unless that is nil.
func findBound(ctx context.Context, run *iid.Run, hint []float64, maxTrials int, r *rng.Rand) *search {
	s := &search{Run: run, ctx: ctx, r: r, bestHeight: math.Inf(-1), peakLogF: math.Inf(-1)}
	s.Evaluating = false
	s.locate()
	if hint != nil {
		s.maximise(hint)
	}
	const batch = 500
	for trials := 0; s.err == nil && (trials < 3*batch || s.best == nil); trials += batch {
		if trials >= max(maxTrials, 3*batch) {
			s.err = errNoSupport(trials)
			return s
		}
		s.maximise(s.bestOf(batch, 1))
	}
	for _, spread := range []float64{2, 8, 64, 1e4} {
		s.maximise(s.bestOf(batch/2, spread))
	}
	s.leap()
	s.checkTail()
	s.checkPole()
	return s
}

// locate sets the centre and scale from quartiles, which heavy tails leave alone.
func (s *search) locate() {
	const n = 32
	dim := s.Proposal.Dim()
	s.centre, s.scale = make([]float64, dim), make([]float64, dim)
	draws, column := make([]float64, n*dim), make([]float64, n)
	for x := range slices.Chunk(draws, dim) {
		s.Proposal.Draw(x, s.r)
		if floats.HasNaN(x) {
			_, s.err = s.OddRatio(x, math.NaN(), math.NaN())
		}
	}
	for j := range dim {
		for i := range column {
			column[i] = draws[i*dim+j]
		}
		slices.Sort(column)
		s.centre[j], s.scale[j] = column[n/2], column[3*n/4]-column[n/4]
		if s.scale[j] == 0 {
			s.scale[j] = max(column[n-1]-column[0], math.Abs(s.centre[j]), 1)
		}
	}
}

// bestOf returns the highest of n draws that are spread about the centre, or nil
// if the target is zero at them all.
func (s *search) bestOf(n int, spread float64) (best []float64) {
	x, top := make([]float64, len(s.centre)), math.Inf(-1)
	for ; n > 0 && s.err == nil; n-- {
		s.Proposal.Draw(x, s.r)
		if spread != 1 {
			for j, c := range s.centre {
				x[j] = c + spread*(x[j]-c)
			}
		} else if logG := s.logProb(&s.G, x); math.IsNaN(logG) {
			_, s.err = s.OddRatio(x, s.logProb(&s.F, x), logG)
		}
		if height := s.height(x); height > top {
			best, top = append(best[:0], x...), height
		}
	}
	return best
}

// height returns the log ratio at x, less its rounding error: far out in the
// tails that error would pass for growth. It remembers the highest point.
func (s *search) height(x []float64) float64 {
	// A density this far below its peak may have underflowed before its logarithm.
	const underflow = 700
	if s.err == nil && s.ctx.Err() != nil {
		s.err = fmt.Errorf("rejection: stopped in the search for a bound: %w", s.ctx.Err())
	}
	if s.err != nil {
		return math.Inf(-1)
	}
	logF := s.logProb(&s.F, x)
	if !(logF > math.Inf(-1)) {
		return math.Inf(-1)
	}
	switch logG := s.logProb(&s.G, x); {
	case math.IsInf(logG, 1):
	case math.IsInf(logF, 1):
		s.err = errUnbounded(x, reasonPole)
	case !(logG > math.Inf(-1)):
		if logF > s.peakLogF-underflow && !s.onEdge(x) {
			s.err = errUnbounded(x, reasonSupport)
		}
	default:
		s.peakLogF = max(s.peakLogF, logF)
		height := logF - logG - 64*rounding*(math.Abs(logF)+math.Abs(logG))
		if height > s.bestHeight {
			s.best, s.bestHeight, s.bestRatio = append(s.best[:0], x...), height, logF-logG
		}
		return height
	}
	return math.Inf(-1)
}

// logProb evaluates the target or the proposal, so that a panic's error names x.
func (s *search) logProb(c *iid.Calls, x []float64) float64 {
	copy(s.X, x)
	s.Evaluating = true
	value := c.LogProb(s.X)
	s.Evaluating = false
	return value
}

// onEdge reports whether x is within rounding of the proposal's support. The
// target may close an interval that the proposal leaves open.
func (s *search) onEdge(x []float64) bool {
	inside := make([]float64, len(x))
	for j, c := range s.centre {
		inside[j] = x[j] + math.Copysign(s.resolution(x, j), c-x[j])
	}
	return s.Proposal.LogProb(inside) > math.Inf(-1)
}

// resolution returns the least step that the search takes in coordinate j of x.
func (s *search) resolution(x []float64, j int) float64 {
	return max(1e-12*s.scale[j], 4*rounding*math.Abs(x[j]))
}

// distance returns how many scales x lies from the centre, in its farthest coordinate.
func (s *search) distance(x []float64) (scales float64) {
	for j, c := range s.centre {
		scales = max(scales, math.Abs(x[j]-c)/s.scale[j])
	}
	return scales
}
