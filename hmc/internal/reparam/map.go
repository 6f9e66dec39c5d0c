// Package reparam straightens the funnels of a hierarchical target, by a change of
// coordinates that warm-up learns.
//
// Take an effect θ with location μ and scale τ, and let the log likelihood be about
// b(θ - c) - I(θ - c)²/2. Given μ and τ, the standard value u = (θ - μ)/τ is then
// normal with the precision p = 1 + Iτ² and the mean τ(b - I(μ - c))/p, and the
// kernel samples
//
//	z = (u - mean) √p.
//
// With no information I that is the non-centred form, and with much the centred one;
// in between it moves from one to the other as τ does. The slope b may follow other
// coordinates, as it must where an intercept or a crossed effect competes for the
// same data. The map is one to one whatever I ≥ 0 and b are, so a poor fit costs speed
// and never exactness.
//
// See Kleppe, "Dynamically rescaled Hamiltonian Monte Carlo for Bayesian hierarchical
// models" (2019), and Gorinova, Moore and Hoffman, "Automatic reparameterisation of
// probabilistic programs" (2020).
package reparam

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// Map takes the kernel's coordinates z to the target's x. It leaves those that are no
// effects as they are.
type Map struct {
	dim    int
	others []int // the coordinates that are no effects
	all    []*group

	// What is fitted. Forward applies the skews, the spreads and the groups, in order.
	skews   []skew
	spreads []spread
	groups  []*group  // all, or none
	centre  []float64 // the mean of z

	slopes []float64 // the Jacobian's diagonal: the effects', and then the others'
}

// New returns a map that is the identity until it is fitted, or nil if there is no effect.
func New(dim int, effects []target.Effects) (*Map, error) {
	if len(effects) == 0 {
		return nil, nil
	}
	m, taken := &Map{dim: dim, slopes: make([]float64, 0, dim+maxCandidates)}, make([]bool, dim)
	for i, e := range effects {
		if len(e.Coords) == 0 || e.LocationScale == nil || e.AddGrad == nil {
			return nil, errs.Invalidf("hmc: group %d of the target's Effects lacks its Coords, LocationScale or AddGrad", i)
		}
		for _, coord := range e.Coords {
			if coord < 0 || coord >= dim || taken[coord] {
				return nil, errs.Invalidf("hmc: group %d of the target's Effects has the coordinate %d; each must be from 0 to %d, and in one group only", i, coord, dim-1)
			}
			taken[coord] = true
		}
		start := len(m.slopes)
		m.slopes = m.slopes[:start+len(e.Coords)]
		m.all = append(m.all, newGroup(e, m.slopes[start:]))
	}
	for coord, isEffect := range taken {
		if !isEffect {
			m.others = append(m.others, coord)
		}
	}
	return m, nil
}

// Forward sets x to the image of z, and returns the log Jacobian determinant.
func (m *Map) Forward(x, z []float64) (logJacobian float64) {
	copy(x, z)
	for i := range m.skews {
		s := &m.skews[i]
		x[s.coord] = s.forward(z[s.coord])
	}
	for i := range m.spreads {
		m.spreads[i].forward(x)
	}
	for _, g := range m.groups {
		g.forward(x)
	}
	return m.logJacobian()
}

// Inverse sets z to the point whose image is x, and returns what Forward would.
func (m *Map) Inverse(z, x []float64) (logJacobian float64) {
	copy(z, x)
	for i := len(m.spreads) - 1; i >= 0; i-- {
		m.spreads[i].inverse(z)
	}
	for i := range m.skews {
		s := &m.skews[i]
		z[s.coord] = s.inverse(z[s.coord])
	}
	for _, g := range m.groups {
		g.inverse(z, x)
	}
	return m.logJacobian()
}

func (m *Map) logJacobian() float64 {
	if m.groups == nil {
		return 0
	}
	slopes := m.slopes
	for i := range m.skews {
		slopes = append(slopes, m.skews[i].slope)
	}
	for i := range m.spreads {
		slopes = append(slopes, m.spreads[i].slope)
	}
	return vec.SumLog(slopes)
}

// PullBack turns the gradient of a log density of x into that of z's, at the point of
// the last Forward or Inverse.
func (m *Map) PullBack(dst, grad []float64) {
	copy(dst, grad)
	for i := len(m.groups) - 1; i >= 0; i-- {
		m.groups[i].pullBack(dst)
	}
	for i := len(m.spreads) - 1; i >= 0; i-- {
		m.spreads[i].pullBack(dst)
	}
	for i := range m.skews {
		s := &m.skews[i]
		dst[s.coord] = s.pullBack(dst[s.coord])
	}
}

// Reset makes the map the identity.
func (m *Map) Reset() { m.skews, m.spreads, m.groups = nil, nil, nil }

// Centre returns a typical z, or nil if the map is the identity.
func (m *Map) Centre() []float64 {
	if m.groups == nil {
		return nil
	}
	return m.centre
}

// Check refuses effects that would not give a one-to-one map, as far as x can show that.
func (m *Map) Check(x []float64) error {
	moved := slices.Clone(x)
	for i, g := range slices.Backward(m.all) {
		location, scale := g.LocationScale(x)
		if n := len(g.Coords); len(location) != 1 && len(location) != n || len(scale) != 1 && len(scale) != n {
			return errs.Invalidf("hmc: group %d of the target's Effects gives %d locations and %d scales for %d coordinates; give one, or one for each", i, len(location), len(scale), n)
		}
		if slices.Min(scale) < 0 {
			return errs.Invalidf("hmc: group %d of the target's Effects gives the scale %g at %s; a scale must be positive", i, slices.Min(scale), errs.Point(x))
		}
		before := slices.Concat(location, scale)
		for _, coord := range g.Coords {
			moved[coord] += 1 + math.Abs(x[coord])/2
		}
		if !floats.Same(before, slices.Concat(g.LocationScale(moved))) {
			return errs.Invalidf("hmc: the location or scale of group %d of the target's Effects depends on a coordinate of that group or a later one; list each group after those that it depends on", i)
		}
	}
	return nil
}
