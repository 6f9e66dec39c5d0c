package reparam

import (
	"math"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/codec"
	"gonum.org/v1/gonum/stat"
)

// skewWidth is the number of standard deviations over which a skew's slope changes.
const skewWidth = 1.8

// skew is the map of a coordinate that is no effect. Where the data allow a scale near 0,
// its logarithm has a long tail, which trajectories fitted to the rest cross slowly. With
// w = (z - centre)/width,
//
//	x = centre + width (w + strength (1 - √(1 + w²))),
//
// whose slope falls from 1 + strength on the left to 1 - strength on the right.
type skew struct {
	coord                   int
	centre, width, strength float64
	slope, logSlopeGrad     float64 // at the last point
}

func (s *skew) at(w float64) (root float64) {
	root = math.Sqrt(1 + w*w)
	inverse := 1 / root
	s.slope = 1 - s.strength*w*inverse
	s.logSlopeGrad = -s.strength * inverse * inverse * inverse / (s.slope * s.width)
	return root
}

func (s *skew) forward(z float64) (x float64) {
	w := (z - s.centre) / s.width
	return z + s.width*s.strength*(1-s.at(w))
}

func (s *skew) inverse(x float64) (z float64) {
	y, rest := (x-s.centre)/s.width-s.strength, 1-s.strength*s.strength
	w := (y + s.strength*math.Sqrt(y*y+rest)) / rest
	s.at(w)
	return s.centre + s.width*w
}

func (s *skew) pullBack(grad float64) float64 { return grad*s.slope + s.logSlopeGrad }

func (s *skew) apply(mapped adapt.Sample) {
	for i, z := range mapped.Draws {
		z[s.coord] = s.inverse(z[s.coord])
		mapped.Grads[i][s.coord] = s.pullBack(mapped.Grads[i][s.coord])
	}
}

// fitSkew returns the skew that brings a coordinate nearest to a normal in Fisher
// divergence, and whether that is worth having.
func fitSkew(sample adapt.Sample, coord int) (best skew, ok bool) {
	x, grad := column(sample.Draws, coord), column(sample.Grads, coord)
	mean, sd := stat.MeanStdDev(x, nil)
	s, sign := skew{coord: coord, centre: mean, width: skewWidth * sd}, math.Copysign(1, -stat.Skew(x, nil))
	divergence := func(strength float64) float64 {
		s.strength = sign * strength
		var z, byZ variance
		for i := range x {
			z.add(s.inverse(x[i]) - mean)
			byZ.add(s.pullBack(grad[i]))
		}
		return z.of(len(x)) * byZ.of(len(x))
	}
	// At 0.8, one tail is stretched 9 times as much as the other.
	strength, ok := leastOf(divergence, len(x), 0.2, 0.4, 0.6, 0.8)
	s.strength = sign * strength
	return s, ok
}

func (s *skew) fields(c *codec.Codec, dim int) {
	c.Int(&s.coord)
	c.Float(&s.centre, &s.width, &s.strength)
	c.Require(s.coord >= 0 && s.coord < dim && s.width > 0 && math.Abs(s.strength) < 1, "a skew is out of range")
}
