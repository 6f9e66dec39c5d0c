package honesty

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// A form is a way to write a problem down.
type form string

const (
	plain    form = "one function"
	split    form = "a normal prior and a likelihood"
	modelled form = "a model"
)

// written is a problem as a user would give it.
type written struct {
	target      target.LogDensity
	unconstrain func(x []float64) ([]float64, error)
	// hasReference is set if tempering needs none, since there is a proper prior or a box.
	hasReference bool
}

// write returns p in its form. Each evaluation calls tick, and draws are exact ones.
func (p *problem) write(draws [][]float64, tick func()) (written, error) {
	if p.form == modelled {
		return p.model(tick)
	}
	dim, bounds := len(p.axes), target.Bounds{}
	for i, a := range p.axes {
		if a.bounds != line {
			bounds[i] = target.Interval(a.bounds.from, a.bounds.to)
		}
	}
	w := written{unconstrain: bounds.Unconstrain}
	if p.form == split {
		centre, spread := locate(draws, 3)
		w.target = target.NewPosterior(target.Normal(centre, spread...), target.GradFunc(dim, p.density(tick, centre, spread)))
		w.hasReference = len(bounds) == 0
	} else {
		w.target = target.GradFunc(dim, p.density(tick, nil, nil))
		w.hasReference = !slices.ContainsFunc(p.axes, func(a axis) bool { return !a.bounds.finite() })
	}
	if len(bounds) > 0 {
		w.target = target.Bounded(w.target, bounds)
	}
	return w, nil
}

// density returns p's log density, less that of a normal prior if one is given.
func (p *problem) density(tick func(), priorMean, priorSD []float64) func(grad, x []float64) float64 {
	constant := 0.0
	for i, a := range p.axes {
		z := a.Quantile(0.6)
		value, _ := a.kernel(z)
		constant += a.LogProb(z) - value + p.logSlope(i)
	}
	for _, sd := range priorSD {
		constant += math.Log(sd * math.Sqrt(2*math.Pi))
	}
	return func(grad, x []float64) float64 {
		tick()
		clear(grad)
		logProb, works := constant, true
		for i := range p.axes {
			a, z := &p.axes[i], p.latent(x, i)
			if z <= a.lower || z >= a.upper {
				return -inf
			}
			value, slope := a.kernel(z)
			logProb, works = logProb+value, works && a.works.has(z)
			if i >= len(p.mixing) {
				grad[i] = slope / a.unit
				continue
			}
			for j, weight := range p.mixing[i] {
				grad[j] += slope * weight / p.axes[j].unit
			}
		}
		for i, sd := range priorSD {
			const reach = 1e4 // further out, rounding is all that is left once the prior is added again
			y := (x[i] - priorMean[i]) / sd
			if math.Abs(y) > reach {
				return -inf
			}
			logProb, grad[i] = logProb+y*y/2, grad[i]+y/sd
		}
		if !works && p.fault.value != nil {
			clear(grad)
			return p.fault.value(x, logProb+p.constant)
		}
		return logProb + p.constant
	}
}

// model gives each axis its family as a prior where it can, and else as a factor.
func (p *problem) model(tick func()) (written, error) {
	m, w, constant := model.New(), written{hasReference: true}, 0.0
	var scaled []model.Expr
	var factors []int
	for i, a := range p.axes {
		prior, ok := a.dist(a.offset, a.unit)
		isCut := a.bounds != a.natural(span{a.lower, a.upper})
		switch {
		case ok && i >= len(p.mixing) && !isCut:
		case ok && i >= len(p.mixing):
			prior, constant = model.Bounded(prior, a.bounds.from, a.bounds.to), constant+math.Log(a.mass())
		case a.bounds.finite():
			prior, factors = model.Uniform(a.bounds.from, a.bounds.to), append(factors, i)
			constant += math.Log(a.bounds.to - a.bounds.from)
		default:
			prior, factors = model.Bounded(model.Flat(), a.bounds.from, a.bounds.to), append(factors, i)
			w.hasReference = false
		}
		scaled = append(scaled, model.Div(model.Sub(m.Param(fmt.Sprint("x", i), prior), a.offset), a.unit))
	}
	for _, i := range factors {
		z := scaled[i]
		if i < len(p.mixing) {
			z = model.Dot(p.mixing[i], model.Concat(scaled[:len(p.mixing)]...))
		}
		standard, _ := p.axes[i].dist(0, 1)
		m.Factor(fmt.Sprint("z", i), model.LogProb(standard, z))
		constant += p.logSlope(i)
	}
	m.Factor("constant", model.Func(func(grad, _ []float64) float64 {
		tick()
		clear(grad)
		return constant + p.constant
	}, scaled...))
	built, err := m.Build()
	w.target = built
	w.unconstrain = func(x []float64) ([]float64, error) {
		values := map[string][]float64{}
		for i := range x {
			values[fmt.Sprint("x", i)] = x[i : i+1]
		}
		return built.Start(values)
	}
	return w, err
}
