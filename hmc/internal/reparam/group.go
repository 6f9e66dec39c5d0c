package reparam

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/target"
)

// group is the map of one group of effects, with its values at the last point.
type group struct {
	target.Effects
	likelihood

	location, scale     []float64 // each with one value, or one for every effect
	byLocation, byScale []float64 // the derivatives of the log density
	slope               []float64 // of the log likelihood, at the location
	sd, standard        []float64 // 1/√p, and u
	bySlope             []float64
	jacobian            []float64 // each coordinate's derivative by its z
	// Where a location or scale is not finite the density may make no use of it, so the
	// map must not be a wall: it leaves the group as written.
	asWritten bool
}

func newGroup(e target.Effects, jacobian []float64) *group {
	vector := func() []float64 { return make([]float64, len(e.Coords)) }
	return &group{
		Effects: e, likelihood: newLikelihood(len(e.Coords)), jacobian: jacobian,
		byLocation: vector(), byScale: vector(), slope: vector(), sd: vector(), standard: vector(), bySlope: vector(),
	}
}

// stride is 0 for a value that serves every effect, and otherwise 1.
func stride[T int | float64](values []T) int { return min(len(values)-1, 1) }

// condition finds each effect's conditional distribution at x.
func (g *group) condition(x []float64) {
	g.location, g.scale = g.LocationScale(x)
	g.slopesAt(g.slope, x)
	n, location, scale := len(g.Coords), g.location, g.scale
	information, centre, slope, sd, jacobian := g.information[:n], g.centre[:n], g.slope[:n], g.sd[:n], g.jacobian[:n]
	muStep, tauStep, centred := stride(location), stride(scale), !g.NonCentred
	sum := 0.0
	for j := range n {
		tau := scale[j*tauStep]
		slope[j] -= information[j] * (location[j*muStep] - centre[j])
		sd[j] = 1 / math.Sqrt(1+information[j]*tau*tau)
		jacobian[j] = sd[j]
		if centred {
			jacobian[j] *= tau
		}
		sum += slope[j] + tau
	}
	g.asWritten = math.IsNaN(0 * sum)
	if g.asWritten {
		vec.Fill(jacobian, 1)
	}
}

// forward replaces the group's z in x by its image.
func (g *group) forward(x []float64) {
	g.condition(x)
	if g.asWritten {
		return
	}
	n, location, scale := len(g.Coords), g.location, g.scale
	slope, sd, standard := g.slope[:n], g.sd[:n], g.standard[:n]
	muStep, tauStep, centred := stride(location), stride(scale), !g.NonCentred
	for j, coord := range g.Coords[:n] {
		tau := scale[j*tauStep]
		u := sd[j] * (tau*sd[j]*slope[j] + x[coord])
		standard[j] = u
		if centred {
			u = location[j*muStep] + tau*u
		}
		x[coord] = u
	}
}

func (g *group) inverse(z, x []float64) {
	g.condition(x)
	if g.asWritten {
		return
	}
	muStep, tauStep := stride(g.location), stride(g.scale)
	for j, coord := range g.Coords {
		tau, sd, u := g.scale[j*tauStep], g.sd[j], x[coord]
		if !g.NonCentred {
			u = (u - g.location[j*muStep]) / tau
		}
		g.standard[j], z[coord] = u, u/sd-tau*sd*g.slope[j]
	}
}

// pullBack applies the chain rule in place, and adds the log Jacobian's gradient.
func (g *group) pullBack(grad []float64) {
	if g.asWritten {
		return
	}
	n, scale, tauStep, centred := len(g.Coords), g.scale, stride(g.scale), !g.NonCentred
	information, slope, sd, standard := g.information[:n], g.slope[:n], g.sd[:n], g.standard[:n]
	byLocation, byScale, bySlope := g.byLocation[:n], g.byScale[:n], g.bySlope[:n]
	var sumByMu, sumByTau float64
	for j, coord := range g.Coords[:n] {
		tau, u, variance := scale[j*tauStep], standard[j], sd[j]*sd[j]
		byU, byMu, byTau := grad[coord], 0.0, 0.0
		if centred {
			byU, byMu, byTau = tau*byU, byU, byU*u+1/tau
		}
		shrink, drift := information[j]*tau*variance, slope[j]*variance // -∂ log sd / ∂τ, and u's mean over τ
		byMu -= byU * shrink
		byTau += byU*(drift-shrink*(tau*drift+u)) - shrink
		grad[coord], bySlope[j], byLocation[j], byScale[j] = byU*sd[j], byU*tau*variance, byMu, byTau
		sumByMu, sumByTau = sumByMu+byMu, sumByTau+byTau
	}
	if len(g.location) == 1 {
		byLocation[0] = sumByMu
	}
	if len(scale) == 1 {
		byScale[0] = sumByTau
	}
	g.addGrad(grad, bySlope)
	g.AddGrad(grad, byLocation[:len(g.location)], byScale[:len(scale)])
}
