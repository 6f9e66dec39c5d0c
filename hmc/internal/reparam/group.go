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
	byMu, byTau, centred := stride(location), stride(scale), !g.NonCentred
	for j := range n {
		tau := scale[j*byTau]
		slope[j] -= information[j] * (location[j*byMu] - centre[j])
		sd[j] = 1 / math.Sqrt(1+information[j]*tau*tau)
		jacobian[j] = sd[j]
		if centred {
			jacobian[j] *= tau
		}
	}
}

// forward replaces the group's z in x by its image.
func (g *group) forward(x []float64) {
	g.condition(x)
	n, location, scale := len(g.Coords), g.location, g.scale
	slope, sd, standard := g.slope[:n], g.sd[:n], g.standard[:n]
	byMu, byTau, centred := stride(location), stride(scale), !g.NonCentred
	for j, coord := range g.Coords[:n] {
		tau := scale[j*byTau]
		u := sd[j] * (tau*sd[j]*slope[j] + x[coord])
		standard[j] = u
		if centred {
			u = location[j*byMu] + tau*u
		}
		x[coord] = u
	}
}

func (g *group) inverse(z, x []float64) {
	g.condition(x)
	byMu, byTau := stride(g.location), stride(g.scale)
	for j, coord := range g.Coords {
		tau, sd, u := g.scale[j*byTau], g.sd[j], x[coord]
		if !g.NonCentred {
			u = (u - g.location[j*byMu]) / tau
		}
		g.standard[j], z[coord] = u, u/sd-tau*sd*g.slope[j]
	}
}

// pullBack applies the chain rule in place, and adds the log Jacobian's gradient.
func (g *group) pullBack(grad []float64) {
	byLocation, byScale := g.byLocation, g.byScale
	byTau := stride(g.scale)
	for j, coord := range g.Coords {
		tau, sd, u, information := g.scale[j*byTau], g.sd[j], g.standard[j], g.information[j]
		byU, mu, scale := grad[coord], 0.0, 0.0
		if !g.NonCentred {
			byU, mu, scale = tau*byU, byU, byU*u+1/tau
		}
		variance := sd * sd
		shrink, drift := information*tau*variance, g.slope[j]*variance // -∂ log sd / ∂τ, and the mean over τ
		grad[coord], g.bySlope[j] = byU*sd, byU*tau*variance
		byLocation[j] = mu - byU*shrink
		byScale[j] = scale + byU*(drift-shrink*(tau*drift+u)) - shrink
	}
	g.addGrad(grad, g.bySlope)
	g.AddGrad(grad, summedLike(g.location, byLocation), summedLike(g.scale, byScale))
}

// summedLike adds up the derivatives if one value served every effect.
func summedLike(values, derivatives []float64) []float64 {
	if len(values) == 1 {
		derivatives[0] = vec.Sum(derivatives)
	}
	return derivatives[:len(values)]
}
