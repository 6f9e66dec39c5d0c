package rejection

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// This file chooses the points at which an Adaptive evaluates its density
// before it draws. None of them is ever returned as a draw.

// findSupport gives the hull its first knot: start if the density is positive
// there, and otherwise the first such point on ever finer geometric grids.
func (a *Adaptive) findSupport(start float64) (err error) {
	h := &a.hull
	half := h.upper/2 - h.lower/2
	if start <= h.lower {
		start = h.lower + min(a.stepAt(h.lower), half)
	} else if start >= h.upper {
		start = h.upper - min(a.stepAt(h.upper), half)
	}
	ends := func(x float64) bool {
		if !h.contains(x) {
			return false
		}
		var k knot
		if k, err = a.evaluate(x); err == nil && k.logProb > math.Inf(-1) {
			h.add(k, 0)
		}
		return err != nil || h.n > 0
	}
	if ends(start) || ends(0) {
		return err
	}
	for _, grid := range [...]struct{ points, perDoubling float64 }{{1075, 1}, {2048, 64}} {
		for i := 0.0; i < grid.points; i++ {
			far, near := a.scale*math.Exp2(i/grid.perDoubling), a.scale*math.Exp2(-i/grid.perDoubling)
			across := h.lower + half*((2*i+1)/grid.points)
			for _, x := range [...]float64{start + far, start - far, start + near, start - near, h.lower + near, h.upper - near, across} {
				if ends(x) {
					return err
				}
			}
		}
	}
	return errs.Invalidf("rejection: the density is zero or NaN at all %d points tried in (%g, %g); set Start to a point where it is positive", a.evaluations, h.lower, h.upper)
}

// stepAt returns the scale, or if that is too small to move x, a step that does.
func (a *Adaptive) stepAt(x float64) float64 { return max(a.scale, rounding*math.Abs(x)) }

// maxLooseness bounds the envelope's area over the squeeze's, and so the mean
// number of trials for a draw.
const maxLooseness = 8

// tighten builds the envelope, and splits its heaviest gap for as long as it is
// loose. Drawing would do that too, but far from the right scale the draws pile
// up beside one knot and take nearly for ever.
func (a *Adaptive) tighten() error {
	// Enough to double or halve a step across the whole range of float64, on
	// both sides. Few knots are kept, so that a poor guess costs linear time.
	const maxSplits, keptKnots = 10_000, 12
	h := &a.hull
	room := max(h.n, keptKnots)
	for range maxSplits {
		if h.build() && h.area/maxLooseness < h.squeezeArea {
			a.stale = false
			return a.checkForgiven()
		}
		x, err := a.split(h.heaviest)
		if err != nil {
			return err
		}
		k, err := a.evaluate(x)
		if err == nil {
			err = a.check(k, h.heaviest)
		}
		if err != nil {
			return err
		}
		if h.n == room && k.logProb > math.Inf(-1) {
			h.dropFarKnot()
		}
		h.add(k, h.gapOf(x))
	}
	return errTooNarrow(h.knots[h.peak].x)
}

// split returns the middle of a gap or, in an outer gap if that is nearer, a
// step outwards of twice the last.
func (a *Adaptive) split(gap int) (float64, error) {
	h := &a.hull
	from, to := h.ends(gap)
	x := from/2 + to/2
	switch {
	case h.n == 1 && gap == 0:
		x = max(x, to-a.stepAt(to))
	case h.n == 1:
		x = min(x, from+a.stepAt(from))
	case gap == 0:
		x = max(x, to-a.stepBeyond(to, h.knots[1].x))
	case gap == h.n:
		x = min(x, from+a.stepBeyond(from, h.knots[gap-2].x))
	}
	switch {
	case math.IsInf(x, 0):
		return 0, errs.Invalidf("rejection: the density does not fall towards %g, so it has no finite integral; check its sign, or set Lower and Upper", x)
	case !(from < x && x < to):
		return 0, errTooNarrow(x)
	}
	return x, nil
}

// stepBeyond returns the step from the outer knot. The second one mirrors the
// first, so that three knots stand evenly about the start.
func (a *Adaptive) stepBeyond(outer, inner float64) float64 {
	return max(a.stepAt(outer), float64(min(a.hull.n-1, 2))*math.Abs(outer-inner))
}

func errTooNarrow(x float64) error {
	return errs.Invalidf("rejection: the density cannot be resolved in float64 near %g: it is too narrow there, or its logarithm too large; shift or rescale the variable", x)
}

// probe tests concavity on a geometric grid on either side of the mode.
func (a *Adaptive) probe() error {
	// Near the depth at which densities underflow, a logarithm taken last is noise.
	const points, ratio, maxDepth = 50, 1.3, 600
	h := &a.hull
	peak := h.knots[h.peak]
	distance := h.squeezeArea * math.Exp(h.top-peak.logProb) / 8
	for range points {
		for _, x := range [...]float64{peak.x - distance, peak.x + distance} {
			if !h.contains(x) {
				continue
			}
			k, err := a.evaluate(x)
			a.probedNaN = a.probedNaN || k.wasNaN && h.reaches(x)
			if gap := h.gapOf(x); err == nil && (k.logProb > peak.logProb-maxDepth || math.IsInf(k.logProb, -1)) {
				// No envelope will use this tangent, which far out may be mostly rounding.
				k.left, k.right = math.Inf(-1), math.Inf(1)
				err = a.check(k, gap)
			}
			if err != nil {
				return err
			}
		}
		distance *= ratio
	}
	return a.checkForgiven()
}
