package rejection

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// A density that rounds its argument, as one on a logit's scale does near a bound,
// is a staircase or a saw at close range, and so not concave. A true dent or a
// heavy tail is continuous, which tells them apart.

// maxMisplaced is the share of the mass that a forgiven breach may put in doubt. The
// measure is high: a beta density with a shape of 0.2 is within it.
const maxMisplaced = 3e-3

// A flaw is a breach that jumps in the density explain.
type flaw struct{ x, size, logMass float64 }

// forgive returns the error of a breach, unless the density has jumps of about its
// size beside its knots. Whether they matter is left to checkForgiven, since the
// total mass may be still unknown.
func (a *Adaptive) forgive(b breach) error {
	// Each knot is off by up to a jump, and the jumps differ from place to place.
	least, span := b.size/8, max(b.to.x-b.from.x, math.Abs(b.at.x-b.from.x))
	if b.ofTangent() {
		least /= max(1, span) // a slope's error grows with distance
	}
	low, high := &b.from, &b.to
	if low.logProb > high.logProb {
		low, high = high, low
	}
	for _, way := range [...][2]*knot{{low, &b.at}, {&b.at, low}, {high, &b.at}} {
		top, size := a.firstJump(way[0], way[1].x, least)
		if size == 0 {
			continue
		}
		logMass := max(top.logProb, way[0].logProb) + math.Log(span*-math.Expm1(-max(size, b.size)))
		if a.forgiven.size == 0 || logMass > a.forgiven.logMass {
			a.forgiven = flaw{top.x, size, logMass}
		}
		return nil
	}
	return b.err()
}

// checkForgiven reports jumps where the density has too much mass to ignore them.
func (a *Adaptive) checkForgiven() error {
	f, h := a.forgiven, &a.hull
	if f.size == 0 || f.logMass <= h.top+math.Log(maxMisplaced*h.area) {
		return nil
	}
	return errs.Newf(ErrNotLogConcave, "rejection: the density is not log-concave: its logarithm jumps by %.2g near %g, where it has mass; if that is from rounding beside a bound, sample the distance from the bound, or else %s", f.size, f.x, otherMethods)
}

// firstJump goes from k towards end until the log density has left its slope at k
// by least. If it did so at a discontinuity, it returns the higher side and the
// size of that, and otherwise a size of 0.
func (a *Adaptive) firstJump(k *knot, end, least float64) (top knot, size float64) {
	const halvings = 30 // they leave nothing of a continuous change
	at := func(x float64) float64 { return a.call(x) - k.logProb }
	way := end - k.x
	step := math.Copysign(max(math.Ldexp(math.Abs(way), -halvings), 4*rounding*math.Abs(k.x)), way)
	if math.Abs(step) >= math.Abs(way) {
		return top, 0
	}
	slope := at(k.x+step) / (k.x + step - k.x)
	departure := func(x float64) float64 { return at(x) - slope*(x-k.x) }
	near, far := knot{x: k.x}, knot{x: k.x}
	for math.Abs(far.logProb) < least && far.x != end {
		step *= 4
		far.x = k.x + step
		if math.Abs(step) >= math.Abs(way) {
			far.x = end
		}
		far.logProb = departure(far.x)
	}
	gap := func() float64 { return math.Abs(far.logProb - near.logProb) }
	for i := 0; i < halvings && gap() >= least; i++ {
		middle := knot{x: near.x/2 + far.x/2}
		middle.logProb = departure(middle.x)
		if math.Abs(middle.logProb-near.logProb) > math.Abs(far.logProb-middle.logProb) {
			far = middle
		} else {
			near = middle
		}
	}
	if !(gap() >= least) || math.IsInf(gap(), 1) {
		return top, 0
	}
	return knot{x: far.x, logProb: k.logProb + slope*(far.x-k.x) + max(near.logProb, far.logProb)}, gap()
}
