package target

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
)

// Periodic returns the bound of an angle or a phase, whose two ends are one point:
// Periodic(0, 2*math.Pi), say, or Periodic(0, 24) for the hour of the day. A peak
// may then lie across the ends, under any method.
//
// [Bounded] samples the value as the direction of a point near the unit circle, so it
// adds a coordinate for each such bound, in their order, after all the others. The
// draws and the marginal likelihood show nothing of it, but a Gibbs block should hold
// both of the pair. The mean of draws that lie across the ends is meaningless, as a chain's
// summary mostly remarks: put the ends away from the peak, or summarise the sine and cosine.
func Periodic(lower, upper float64) Bound {
	return Bound{lower: lower, upper: upper, set: true, periodic: true}
}

// The squared radius is Gamma(ringShape, ringShape), so the radius is about 1 ± 0.14. A
// thinner ring is slow to go round, and a thicker one fans a sharp peak out into a wedge.
const ringShape = 12

// logRingConstant normalises the ring's density on the plane.
var logRingConstant = func() float64 {
	logGamma, _ := math.Lgamma(ringShape)
	return ringShape*math.Log(ringShape) - logGamma - math.Log(math.Pi)
}()

// onCircle is a periodic bound's map from the plane, evaluated at one point.
type onCircle struct {
	value      float64
	logDensity float64 // of the ring, times the period: what stands in for the log Jacobian
}

// direction maps (u, v). The middle of the interval lies at (1, 0).
func (b Bound) direction(u, v float64) onCircle {
	period, squared := b.upper-b.lower, u*u+v*v
	m := onCircle{value: b.lower + period/2 + period*math.Atan2(v, u)/(2*math.Pi), logDensity: math.Inf(-1)}
	if m.value >= b.upper || m.value < b.lower {
		m.value = b.lower
	}
	if squared <= math.MaxFloat64 {
		m.logDensity = math.Log(period) + logRingConstant + (ringShape-1)*math.Log(squared) - ringShape*squared
	}
	return m
}

// planeGradient turns the slope in the value into those in u and v, and adds the ring's by its weight.
func (b Bound) planeGradient(slope, ringWeight, u, v float64) (byU, byV float64) {
	squared := u*u + v*v
	around, outward := slope*(b.upper-b.lower)/(2*math.Pi*squared), 2*ringWeight*((ringShape-1)/squared-ringShape)
	return outward*u - around*v, outward*v + around*u
}

// onPlane returns a point in the direction of value: on the unit circle if r is nil,
// and otherwise at a random radius of the ring.
func (b Bound) onPlane(value float64, r *rng.Rand) (u, v float64) {
	radius := 1.0
	if r != nil {
		sum := 0.0
		for range ringShape {
			sum += r.ExpFloat64()
		}
		radius = math.Sqrt(sum / ringShape)
	}
	sin, cos := math.Sincos(2 * math.Pi * ((value-b.lower)/(b.upper-b.lower) - 0.5))
	return radius * cos, radius * sin
}
