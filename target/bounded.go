package target

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Bounded returns t with some coordinates mapped to the whole line, by a
// logarithm for one bound and a logit for two, or to the plane if [Periodic], so
// that a sampler meets no wall.
// Write t on the natural scale, with no Jacobian: Bounded adds it, carries the
// gradient through, never calls t out of bounds, and reports draws on t's scale.
// It keeps t's names, and its split into prior and likelihood. A start is
// given on the mapped scale; [Bounds.Unconstrain] makes one from natural values.
//
// If every coordinate has a finite interval and t has no prior to draw from,
// tempering and sequential Monte Carlo start from the uniform distribution on the box.
func Bounded(t LogDensity, bounds Bounds) LogDensity {
	return bounded(t, maps.Clone(bounds), 1).shared().expose()
}

// bounded weights the log Jacobian by 1 for a density, and 0 for a likelihood.
func bounded(t LogDensity, bounds Bounds, jacobian float64) *adapter {
	a := forward(t, func(clone LogDensity) LogDensity { return bounded(clone, bounds, jacobian).expose() })
	a.effects = nil // they are described in other coordinates
	if a.err != nil {
		return a
	}
	list, err := bounds.list(a.dim)
	if err != nil {
		return invalid(err)
	}
	c := &change{inner: *a, list: list, jacobian: jacobian, point: make([]float64, a.dim), maps: make([]mapped, len(list))}
	if list.circles() > 0 {
		a.names, a.dim = a.Names()[:len(a.Names())-len(a.outputNames)], a.dim+list.circles()
	}
	a.logProb, a.natural, a.draw, a.mean = c.logProb, c.natural, nil, nil
	a.coordinates, a.bare = c.coordinates, c.bare
	if a.outputs != nil {
		a.outputs = c.outputs
	}
	a.hasJacobian = a.hasJacobian || jacobian != 0 && len(list) > 0
	if a.logProbGrad != nil {
		a.logProbGrad = c.logProbGrad
	}
	if a.split != nil {
		a.split = func() (prior, likelihood LogDensity, err error) {
			if prior, likelihood, err = Split(t); err != nil {
				return nil, nil, err
			}
			if prior, err = boundedPrior(prior, bounds, list); err != nil {
				return nil, nil, err
			}
			return prior, bounded(likelihood, bounds, 0).shared().expose(), nil
		}
	}
	return a
}

// InBox reports whether every coordinate is from a finite interval or a circle, and
// the box may stand in for a prior. It may not for one that the bounds cut.
func (a *adapter) InBox() bool {
	coordinates := a.Coordinates()
	if !a.hasJacobian || coordinates == nil || slices.ContainsFunc(coordinates, func(c Coordinate) bool { return c.Scale != LogitScale && c.Scale != CircleScale }) {
		return false
	}
	_, _, err := a.Split()
	return err == nil || errors.Is(err, errNoSplit)
}

// change is the change of variables, with its scratch space.
type change struct {
	inner    adapter
	list     boundList
	jacobian float64
	point    []float64 // on the inner target's scale
	maps     []mapped
}

// moveTo maps u and returns the log Jacobian, which is -Inf where rounding puts
// the point on a bound.
func (c *change) moveTo(u []float64) (logJacobian float64) {
	copy(c.point, u)
	for k, b := range c.list {
		if b.periodic {
			m := b.direction(u[b.index], u[b.partner])
			c.point[b.index] = m.value
			if !(m.logDensity > math.Inf(-1)) {
				logJacobian = math.Inf(-1)
			} else {
				logJacobian += c.jacobian * m.logDensity
			}
			continue
		}
		m := b.constrain(u[b.index])
		c.point[b.index], c.maps[k] = m.value, m
		logJacobian += c.jacobian * m.logSlope
		if !b.contains(m.value) {
			logJacobian = math.Inf(-1)
		}
	}
	return logJacobian
}

func (c *change) logProb(u []float64) float64 {
	logJacobian := c.moveTo(u)
	if !(logJacobian > math.Inf(-1)) {
		return logJacobian
	}
	return c.inner.logProb(c.point) + logJacobian
}

func (c *change) bare(u []float64) float64 {
	if logJacobian := c.moveTo(u); !(logJacobian > math.Inf(-1)) {
		return logJacobian
	}
	return c.inner.WithoutJacobian(c.point)
}

func (c *change) logProbGrad(grad, u []float64) float64 {
	logJacobian := c.moveTo(u)
	if !(logJacobian > math.Inf(-1)) {
		clear(grad)
		return logJacobian
	}
	logProb := c.inner.logProbGrad(grad[:len(c.point)], c.point)
	for k, b := range c.list {
		if b.periodic {
			grad[b.index], grad[b.partner] = b.planeGradient(grad[b.index], c.jacobian, u[b.index], u[b.partner])
			continue
		}
		grad[b.index] = grad[b.index]*c.maps[k].slope + c.jacobian*c.maps[k].logSlopeSlope
	}
	return logProb + logJacobian
}

func (c *change) natural(dst, u []float64) {
	c.moveTo(u)
	c.inner.transform(dst, c.point)
}

func (c *change) outputs(dst, u []float64) {
	if c.moveTo(u) > math.Inf(-1) {
		c.inner.outputs(dst, c.point)
	} else {
		noDraw(dst, nil)
	}
}

// boundedPrior keeps a prior's draws if it lies within the bounds. One that the
// bounds cut would lose its normalisation, and give a wrong evidence.
func boundedPrior(prior LogDensity, bounds Bounds, list boundList) (LogDensity, error) {
	d, ok := prior.(Distribution)
	if !ok {
		return Bounded(prior, bounds), nil
	}
	const probes = 2000
	x, r := make([]float64, d.Dim()+list.circles()), rng.New(0)
	for range probes {
		d.Draw(x[:d.Dim()], r)
		if i := list.unconstrain(x, nil); i >= 0 {
			return nil, errs.Newf(ErrNoPrior, "target: the prior drew %g for coordinate %d, outside its bound; give a prior that is normalised within the bounds", x[i], i)
		}
	}
	return withinBounds(d, bounds, list), nil
}

func withinBounds(d Distribution, bounds Bounds, list boundList) LogDensity {
	a := bounded(d, bounds, 1)
	a.clone = func() LogDensity { return withinBounds(Clone(d).(Distribution), bounds, list) }
	a.draw = func(dst []float64, r *rng.Rand) {
		for d.Draw(dst[:d.Dim()], r); list.unconstrain(dst, r) >= 0; {
			d.Draw(dst[:d.Dim()], r)
		}
	}
	return a.shared().expose()
}
