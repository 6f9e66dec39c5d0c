package rejection

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
)

// An envelope is a hull's upper bound, with two exponential pieces to a knot.
// Its areas are in units of exp(top), so that none overflows.
type envelope struct {
	pieces            [2 * maxKnots]piece
	cumulative        [2 * maxKnots]float64
	top               float64 // the envelope's greatest logarithm
	area, squeezeArea float64
	heaviest          int // the gap that holds the largest piece
	peak              int // the highest knot
}

// A piece is a line on an interval, measured from its higher end.
type piece struct {
	from, top   float64 // the higher end, and the line's value there
	direction   float64 // ±1, from that end to the other
	width, rate float64 // the line falls by rate·width
	fall        float64 // 1 - exp(-rate·width)
	gap         int
}

// build makes the envelope from the knots. If its area is infinite, only
// heaviest and peak are set, and it returns false.
func (h *hull) build() bool {
	knots := h.knots[:h.n]
	if !h.tangents {
		setChordSlopes(knots)
	}
	h.peak = 0
	for i := range knots {
		if knots[i].logProb > knots[h.peak].logProb {
			h.peak = i
		}
	}
	for i, from := 0, h.lower; i < len(knots); i++ {
		k, to := &knots[i], h.upper
		if i+1 < len(knots) {
			to = crossing(k, &knots[i+1])
		}
		h.pieces[2*i].set(k, from, -k.left, i)
		h.pieces[2*i+1].set(k, to, k.right, i+1)
		from = to
	}
	// The outer gaps go first, since a knot beyond one also bounds its neighbour.
	last := &h.pieces[2*h.n-1]
	h.top, h.heaviest = last.top, last.gap
	for i := range 2*h.n - 1 {
		if p := &h.pieces[i]; p.top > h.top {
			h.top, h.heaviest = p.top, p.gap
		}
	}
	if math.IsInf(h.top, 1) {
		return false
	}
	h.measure()
	return true
}

// setChordSlopes extends each chord beyond its ends. It is tilted up by its
// rounding error, which between close knots can be most of its slope.
func setChordSlopes(knots []knot) {
	knots[0].right, knots[len(knots)-1].left = math.Inf(1), math.Inf(-1)
	for i := 1; i < len(knots); i++ {
		a, b := &knots[i-1], &knots[i]
		rise, doubt := b.logProb-a.logProb, rounding*math.Abs(a.logProb)+rounding*math.Abs(b.logProb)
		a.left, b.right = (rise-doubt)/(b.x-a.x), (rise+doubt)/(b.x-a.x)
	}
}

// crossing returns where the lines from two neighbours meet. Each bounds the
// whole gap, so an error here costs only efficiency.
func crossing(a, b *knot) float64 {
	width := b.x - a.x
	share := (b.logProb - a.logProb - b.left*width) / (a.right - b.left) / width
	switch {
	case math.IsInf(a.right, 1):
		return a.x
	case math.IsInf(b.left, -1):
		return b.x
	case math.IsNaN(share):
		share = 0.5
	}
	// The steeper line may be so steep that its rounding error alone would
	// tower over the whole envelope, so it stops a little short.
	short := math.Copysign(4*rounding*(math.Abs(a.x)+math.Abs(b.x)), math.Abs(b.left)-math.Abs(a.right))
	return min(max(a.x+share*width+short, a.x), b.x)
}

// set makes p the line that runs from k to end, and gains rise in each unit of
// the way.
func (p *piece) set(k *knot, end, rise float64, gap int) {
	p.from, p.top, p.gap = k.x, k.logProb, gap
	p.direction, p.width, p.rate = math.Copysign(1, end-k.x), math.Abs(end-k.x), math.Abs(rise)
	switch {
	case p.width == 0 || math.IsInf(rise, -1):
		p.width, p.rate = 0, 0
	case rise >= 0 && math.IsInf(p.width, 1):
		p.top = math.Inf(1)
	case rise > 0:
		increase := rise * p.width
		p.from, p.direction = end, -p.direction
		p.top += increase*(1+rounding) + rounding*math.Abs(k.logProb)
	}
}

// measure sums the areas under the envelope and the squeeze.
func (h *hull) measure() {
	h.area, h.squeezeArea = 0, 0
	largest := -1.0
	for i := range 2 * h.n {
		p, area := &h.pieces[i], 0.0
		if p.width > 0 {
			p.fall, area = decay(p.rate, p.width)
			area *= math.Exp(p.top - h.top)
		}
		if area > largest {
			largest, h.heaviest = area, p.gap
		}
		h.area += area
		h.cumulative[i] = h.area
	}
	for i := 1; i < h.n; i++ {
		a, b := &h.knots[i-1], &h.knots[i]
		_, share := decay(math.Abs(b.logProb-a.logProb), 1)
		h.squeezeArea += share * (b.x - a.x) * math.Exp(max(a.logProb, b.logProb)-h.top)
	}
}

// decay returns 1 - exp(-rate·width), or 0 if that is lost in rounding, and the
// integral of exp(-rate·t) up to width.
func decay(rate, width float64) (fall, area float64) {
	if rate*width < rounding {
		return 0, width
	}
	fall = -math.Expm1(-rate * width)
	return fall, fall / rate
}

// draw returns a draw from the envelope, and its piece.
func (h *hull) draw(r *rng.Rand) (float64, *piece) {
	level, i := r.Float64()*h.area, 0
	for n := 2 * h.n; n > 1; n -= n / 2 {
		if h.cumulative[i+n/2-1] <= level {
			i += n / 2
		}
	}
	p, u := &h.pieces[i], r.OpenFloat64()
	distance := u * p.width
	if p.fall > 0 {
		distance = min(-math.Log1p(-u*p.fall)/p.rate, p.width)
	}
	return p.from + p.direction*distance, p
}

// at returns the line's value at x.
func (p *piece) at(x float64) float64 { return p.top - p.rate*math.Abs(x-p.from) }
