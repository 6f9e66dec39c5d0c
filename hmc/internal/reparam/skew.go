package reparam

import (
	"math"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/codec"
	"gonum.org/v1/gonum/stat"
)

const (
	// skewWidth is the number of standard deviations over which the slope changes.
	skewWidth = 1.8
	// Strengths are tried in steps of skewStep. At the last, one tail is stretched 9 times
	// as much as the other.
	skewStep, skewSteps = 0.2, 4
	// A skew must lower the divergence by this factor to be worth its cost, and by as much
	// again as so many draws' share of the sample to be more than noise.
	leastSkewGain, skewNoise = 1.05, 12
)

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
	x, grad := make([]float64, len(sample.Draws)), make([]float64, len(sample.Draws))
	for i := range x {
		x[i], grad[i] = sample.Draws[i][coord], sample.Grads[i][coord]
	}
	mean, sd := stat.MeanStdDev(x, nil)
	best = skew{coord: coord, centre: mean, width: skewWidth * sd}
	plain := best.divergence(x, grad)
	least, step := plain, math.Copysign(skewStep, -stat.Skew(x, nil))
	for range skewSteps {
		next := best
		next.strength += step
		divergence := next.divergence(x, grad)
		if !(divergence < least) {
			break
		}
		best, least = next, divergence
	}
	return best, least*(leastSkewGain+skewNoise/float64(len(x))) < plain
}

// divergence returns Var z × Var ∂log p/∂z.
func (s *skew) divergence(x, grad []float64) float64 {
	var z, zz, g, gg float64
	for i := range x {
		value, slope := s.inverse(x[i])-s.centre, s.pullBack(grad[i])
		z, zz, g, gg = z+value, zz+value*value, g+slope, gg+slope*slope
	}
	n := float64(len(x))
	return (zz - z*z/n) / n * (gg - g*g/n) / n
}

func (s *skew) fields(c *codec.Codec, dim int) {
	c.Int(&s.coord)
	c.Float(&s.centre, &s.width, &s.strength)
	c.Require(s.coord >= 0 && s.coord < dim && s.width > 0 && math.Abs(s.strength) < 1, "a skew is out of range")
}
