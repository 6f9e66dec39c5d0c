package model

import (
	"math"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// locationScale returns the centre and the spread of the prior of single values, on
// the unconstrained scale. They are exact for a location-scale family on the whole
// line, and near the mode and the curvature there otherwise. It returns nil if the
// prior has no such form.
func (d Dist) locationScale() (location, scale *graph.Node) {
	log, args := graph.Log, d.args
	switch d.family {
	case logNormal:
		location, scale = args[0], args[1]
	case normal, studentT, cauchy, laplace:
		location, scale = args[0], args[1]
		if d.cut[0] && !d.cut[1] && !d.lower.MayBeInfinite() {
			return logOfExcess(graph.Sub(location, d.lower), scale)
		}
	case exponential:
		location, scale = graph.Scale(-1, log(args[0])), one
	case weibull:
		location, scale = log(args[1]), graph.Div(one, args[0])
	case gamma:
		location, scale = graph.Sub(log(args[0]), log(args[1])), graph.Sqrt(logGammaVariance(args[0]))
	case inverseGamma:
		location, scale = graph.Sub(log(args[1]), log(args[0])), graph.Sqrt(logGammaVariance(args[0]))
	case betaFamily:
		location, scale = graph.Sub(log(args[0]), log(args[1])), graph.Sqrt(graph.Add(logGammaVariance(args[0]), logGammaVariance(args[1])))
	}
	if d.cut[0] || d.cut[1] {
		return nil, nil
	}
	return location, scale
}

// logOfExcess describes log x, for a normal x that is cut off at 0.
func logOfExcess(mu, sigma *graph.Node) (location, scale *graph.Node) {
	if mu.Is(0) {
		return graph.Log(sigma), one
	}
	// The mode of log x is where x / sigma solves t² - (mu / sigma) t = 1.
	logRatio := graph.Map(asinh, graph.Scale(0.5, graph.Div(mu, sigma)))
	return graph.Add(graph.Log(sigma), logRatio), graph.Exp(graph.Scale(-0.5, graph.Softplus(graph.Scale(2, logRatio))))
}

// logGammaVariance is within a few percent of the trigamma function.
func logGammaVariance(shape *graph.Node) *graph.Node {
	return graph.Add(graph.Div(one, graph.Square(shape)), graph.Div(one, graph.Shift(shape, 0.5)))
}

// isStandard reports whether d is on the whole line, with location 0 and scale 1.
func (d Dist) isStandard() bool {
	if !d.lower.Is(math.Inf(-1)) || !d.upper.Is(math.Inf(1)) {
		return false
	}
	location, scale := d.locationScale()
	return location != nil && location.Is(0) && scale.Is(1)
}

// columnEffects describes multivariate normal rows one column at a time, each given
// those before it.
func (p *parameter) columnEffects(coords []int) (groups []effects) {
	k, rows := p.prior.width, p.prior.events()
	mean, factor := graph.Tile(p.prior.args[0], p.prior.n), p.prior.args[1]
	var standard []*graph.Node
	for j := range k {
		g := effects{location: graph.Column(mean, j, k), scale: graph.Slice(factor, j*k+j, 1)}
		for l, z := range standard {
			g.location = graph.Add(g.location, graph.Mul(z, graph.Slice(factor, j*k+l, 1)))
		}
		for i := range rows {
			g.coords = append(g.coords, coords[i*k+j])
		}
		standard = append(standard, graph.Div(graph.Sub(graph.Column(p.free, j, k), g.location), g.scale))
		groups = append(groups, g)
	}
	return groups
}
