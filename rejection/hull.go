package rejection

import (
	"math"
)

// maxKnots leaves a few draws in a thousand in need of an evaluation.
const maxKnots = 64

// rounding bounds the relative error of a few floating-point operations.
const rounding = 0x1p-50

// A knot is a point where the log density is known. The lines through it with
// the slopes left and right lie above the log density on those sides.
type knot struct {
	x, logProb, left, right float64
	wasNaN                  bool // and so logProb is -Inf
}

// A hull is what is known of a concave log density. Its n knots, in ascending
// order, cut the support into n+1 gaps: gap i ends at knot i.
type hull struct {
	lower, upper           float64 // the density is zero at and beyond these
	lowerIsNaN, upperIsNaN bool    // it was NaN there
	tangents               bool    // the knots' slopes are derivatives, not chords
	n                      int
	knots                  [maxKnots]knot
	envelope
}

func (h *hull) reset(lower, upper float64, tangents bool) {
	h.lower, h.upper, h.tangents, h.n = lower, upper, tangents, 0
	h.lowerIsNaN, h.upperIsNaN = false, false
}

func (h *hull) contains(x float64) bool { return h.lower < x && x < h.upper }

// ends returns the ends of a gap.
func (h *hull) ends(gap int) (from, to float64) {
	from, to = h.lower, h.upper
	if gap > 0 {
		from = h.knots[gap-1].x
	}
	if gap < h.n {
		to = h.knots[gap].x
	}
	return from, to
}

// gapOf returns the gap in which x lies.
func (h *hull) gapOf(x float64) (gap int) {
	for gap < h.n && h.knots[gap].x < x {
		gap++
	}
	return gap
}

// add inserts a knot that has passed check. One of zero density ends the support
// instead, since a log-concave density has no holes.
func (h *hull) add(k knot, gap int) {
	switch from, to := h.ends(gap); {
	case !(from < k.x && k.x < to):
	case k.logProb > math.Inf(-1):
		copy(h.knots[gap+1:h.n+1], h.knots[gap:h.n])
		h.knots[gap] = k
		h.n++
	case gap == 0:
		h.lower, h.lowerIsNaN = k.x, k.wasNaN
	default:
		h.upper, h.upperIsNaN = k.x, k.wasNaN
	}
}

// dropFarKnot makes room, on the side with more knots beyond the highest.
func (h *hull) dropFarKnot() {
	i := h.n - 2
	if h.peak >= h.n/2 {
		i = 1
	}
	copy(h.knots[i:], h.knots[i+1:h.n])
	h.n--
}

// squeeze returns the lower bound at x: the chord across its gap.
func (h *hull) squeeze(gap int, x float64) float64 {
	if gap == 0 || gap == h.n {
		return math.Inf(-1)
	}
	return chord(&h.knots[gap-1], &h.knots[gap], x)
}

// chord interpolates from the higher end, which keeps the precision there.
func chord(a, b *knot, x float64) float64 {
	if a.logProb < b.logProb {
		a, b = b, a
	}
	return a.logProb + (b.logProb-a.logProb)*((x-a.x)/(b.x-a.x))
}

// slack is the difference between two log densities that rounding in the
// caller's code, such as a long sum, can explain.
func slack(a, b float64) float64 {
	return tolerance + 1e-12*math.Abs(a) + 1e-12*math.Abs(b)
}
