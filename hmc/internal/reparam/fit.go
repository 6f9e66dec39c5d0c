package reparam

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/stat"
)

const (
	// maxCandidates bounds the coordinates among which covariates are sought, and
	// maxCovariates those that are taken. Both bound the cost for each effect.
	maxCandidates, maxCovariates = 32, 6
	// So many draws tell apart approximations that differ enough to matter.
	trialDraws = 40
	// The marginal approximation is the best if the two are near, so the conditional one
	// must beat it by more than the noise of those draws.
	marginalPreference = 1.5
)

// Fit learns the map from draws of the target and their gradients, and returns them in
// the new coordinates. Later groups go first, as they are part of an earlier one's data.
//
// The map stays the identity if it is not finite at the draws. A location can be NaN where
// the density makes no use of it, and a scale of 0 can have an infinite derivative.
func (m *Map) Fit(s adapt.Sample) adapt.Sample {
	mapped := s.Clone()
	m.skews, m.spreads, m.groups = nil, nil, m.all
	for i, g := range slices.Backward(m.groups) {
		g.fit(adapt.Sample{Draws: s.Draws, Grads: mapped.Grads}, m.candidates(i))
		g.apply(mapped, s)
	}
	m.fitSpreads(mapped, s)
	for _, coord := range m.others {
		if skew, ok := fitSkew(mapped, coord); ok {
			m.skews = append(m.skews, skew)
			skew.apply(mapped)
		}
	}
	if slices.ContainsFunc(mapped.Draws, notFinite) || slices.ContainsFunc(mapped.Grads, notFinite) {
		m.Reset()
		return s
	}
	m.centre = mapped.Mean()
	return mapped
}

func notFinite(values []float64) bool { return math.IsNaN(0 * vec.Sum(values)) }

// fitSpreads gives at most one to each coordinate that is neither an effect nor a scale.
func (m *Map) fitSpreads(mapped, s adapt.Sample) {
	if len(m.others) > maxCandidates {
		return
	}
	var scales []logScale
	free := slices.Clone(m.others)
	for _, g := range m.groups {
		if scale, ok := g.findLogScale(s.Thin(trialDraws), free); ok {
			scales = append(scales, scale)
			free = slices.DeleteFunc(free, func(coord int) bool { return coord == scale.parent })
		}
	}
	for _, coord := range free {
		for _, scale := range scales {
			if spread, ok := fitSpread(mapped, coord, scale); ok {
				m.spreads = append(m.spreads, spread)
				spread.apply(mapped)
				break
			}
		}
	}
}

// Apply returns the draws and their gradients in the kernel's coordinates.
func (m *Map) Apply(s adapt.Sample) adapt.Sample {
	mapped := s.Clone()
	for _, g := range slices.Backward(m.groups) {
		g.apply(mapped, s)
	}
	for _, spread := range slices.Backward(m.spreads) {
		spread.apply(mapped)
	}
	for _, skew := range m.skews {
		skew.apply(mapped)
	}
	return mapped
}

func (g *group) apply(mapped, s adapt.Sample) {
	for i, x := range s.Draws {
		g.inverse(mapped.Draws[i], x)
		g.pullBack(mapped.Grads[i])
	}
}

// candidates returns the covariates that a group may have: each earlier group of its
// size, and each coordinate that is no effect unless those are too many.
func (m *Map) candidates(group int) (all [][]int) {
	if len(m.others) <= maxCandidates {
		all = slices.Collect(slices.Chunk(m.others, 1))
	}
	for _, g := range m.groups[:group] {
		if len(g.Coords) == len(m.groups[group].Coords) {
			all = append(all, g.Coords)
		}
	}
	return all
}

// fit takes the approximation under which a change of the scale disturbs the density
// least. The conditional one wins where the data pin a few combinations of many effects,
// as of a spline's, while each alone is free.
func (g *group) fit(s adapt.Sample, candidates [][]int) {
	o, trial := g.observe(s), s.Thin(trialDraws)
	marginal := o.marginal(candidates)
	g.likelihood = marginal
	curvature := g.scaleCurvature(trial)
	g.likelihood = o.conditional()
	if !(marginalPreference*g.scaleCurvature(trial) < curvature) {
		g.likelihood = marginal
	}
}

// scaleCurvature returns the variance of the log density's derivative by the log of all
// the scales, which is its mean curvature. That is least if z says nothing of the scale.
//
// Effects that the data pin, but that are partly non-centred, shrink in z as the scale
// grows. A metric follows that ridge as far as it is straight, so that part is left out.
func (g *group) scaleCurvature(s adapt.Sample) float64 {
	n := len(s.Draws)
	scratch, derivatives := make([]float64, len(s.Draws[0])), make([]float64, n)
	ridge, grads := make([]float64, len(g.Coords)), series(n, len(g.Coords))
	for i, x := range s.Draws {
		g.inverse(scratch, x)
		copy(scratch, s.Grads[i])
		g.pullBack(scratch)
		// To the map's part it adds the density's own at a fixed x, for a normal prior.
		derivatives[i] = vec.Dot(g.scale, g.byScale[:len(g.scale)]) + vec.SumSquares(g.standard)
		for j, coord := range g.Coords {
			if g.NonCentred {
				derivatives[i] += x[coord] * s.Grads[i][coord]
			}
			grads[i][j] = scratch[coord]
		}
		vec.MulAdd(ridge, g.standard, g.sd)
	}
	alongRidge := make([]float64, n)
	for i, grad := range grads {
		alongRidge[i] = vec.Dot(grad, ridge)
	}
	straight := stat.Correlation(derivatives, alongRidge, nil)
	return stat.Variance(derivatives, nil) * (1 - straight*straight)
}
