package reparam

import (
	"math"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/stat"
)

// A coordinate stands for a group's scale if the two have this correlation, in logs.
const leastScaleCorrelation = 0.9

// spread is the map of a coordinate whose spread grows with a group's scale τ, as that of
// the group's mean does. Given τ, J effects fix their mean with a variance of (1/I + τ²)/J,
// which is a funnel too where they are few. So
//
//	x = centre + (z - centre) √(1 - share + share (τ/τ₀)²).
type spread struct {
	coord         int
	centre, share float64
	logScale
	slope, growth, offset float64 // at the last point: ∂x/∂z, its log's derivative by the parent, and x - centre
}

// logScale gives log(τ/τ₀) as rate × (x[parent] - origin).
type logScale struct {
	parent       int
	rate, origin float64
}

func (s *spread) at(parent float64) {
	growing := s.share * math.Exp(2*s.rate*(parent-s.origin))
	variance := 1 - s.share + growing
	s.slope, s.growth = math.Sqrt(variance), s.rate*growing/variance
}

func (s *spread) forward(x []float64) {
	s.at(x[s.parent])
	s.offset = (x[s.coord] - s.centre) * s.slope
	x[s.coord] = s.centre + s.offset
}

func (s *spread) inverse(z []float64) {
	s.at(z[s.parent])
	s.offset = z[s.coord] - s.centre
	z[s.coord] = s.centre + s.offset/s.slope
}

func (s *spread) pullBack(grad []float64) {
	grad[s.parent] += (grad[s.coord]*s.offset + 1) * s.growth
	grad[s.coord] *= s.slope
}

func (s *spread) apply(mapped adapt.Sample) {
	for i, z := range mapped.Draws {
		s.inverse(z)
		s.pullBack(mapped.Grads[i])
	}
}

// findLogScale returns the coordinate, among some, that sets the group's scale.
func (g *group) findLogScale(s adapt.Sample, among []int) (found logScale, ok bool) {
	logScales := make([]float64, len(s.Draws))
	for i, x := range s.Draws {
		_, scale := g.LocationScale(x)
		logScales[i] = vec.SumLog(scale) / float64(len(scale))
	}
	best := leastScaleCorrelation
	for _, coord := range among {
		x := column(s.Draws, coord)
		if correlation := math.Abs(stat.Correlation(x, logScales, nil)); correlation > best {
			_, rate := stat.LinearRegression(x, logScales, nil, false)
			found, ok, best = logScale{coord, rate, stat.Mean(x, nil)}, true, correlation
		}
	}
	return found, ok
}

// fitSpread returns the spread that brings a coordinate and the scale's nearest to normals
// in Fisher divergence, and whether that is worth having.
func fitSpread(sample adapt.Sample, coord int, scale logScale) (best spread, ok bool) {
	x, parent := column(sample.Draws, coord), column(sample.Draws, scale.parent)
	grad, parentGrad := column(sample.Grads, coord), column(sample.Grads, scale.parent)
	s := spread{centre: stat.Mean(x, nil), logScale: logScale{1, scale.rate, scale.origin}} // on the pair alone
	divergence := func(share float64) float64 {
		s.share = share
		var z, byZ, byParent variance
		for i := range x {
			pair, grads := []float64{x[i], parent[i]}, []float64{grad[i], parentGrad[i]}
			s.inverse(pair)
			s.pullBack(grads)
			z.add(pair[0] - s.centre)
			byZ.add(grads[0])
			byParent.add(grads[1])
		}
		return z.of(len(x)) * byZ.of(len(x)) * byParent.of(len(x))
	}
	share, ok := leastOf(divergence, len(x), 0.3, 0.6, 0.8, 0.95)
	return spread{coord: coord, centre: s.centre, share: share, logScale: scale}, ok
}

func (s *spread) fields(c *codec.Codec, dim int) {
	c.Int(&s.coord)
	c.Int(&s.parent)
	c.Float(&s.centre, &s.share, &s.rate, &s.origin)
	c.Require(min(s.coord, s.parent) >= 0 && max(s.coord, s.parent) < dim && s.coord != s.parent && s.share >= 0 && s.share < 1, "a spread is out of range")
}
