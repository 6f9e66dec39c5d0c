// Package simulated holds posteriors of many shapes on made-up data. They keep
// the samplers' defaults from fitting only the real posteriors of the benchmark.
package simulated

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Data holds one row of X and one element of each other slice for each
// observation. A model leaves nil what it has no use for.
type Data struct {
	Y     []float64
	X     [][]float64
	Time  []float64
	Group []int // from 0
}

// Posterior is a model with a way to make its data.
type Posterior struct {
	// Name is short, and has no spaces.
	Name string
	// Model names the model, which several posteriors may share.
	Model string

	simulate func(r *rng.Rand) Data
}

// All returns the posteriors.
func All() []Posterior {
	return []Posterior{
		{"trend", "linear", trend},
		{"largeunits", "linear", largeUnits},
		{"collinear", "linear", collinear},
		{"fewrows", "linear", fewRows},
		{"cubic", "linear", cubic},
		{"widelogit", "logistic", wideLogit},
		{"outliers", "robust", outliers},
		{"saturation", "saturation", saturation},
		{"sigmoid", "sigmoid", sigmoid},
		{"arma", "arma", movingAverage},
		{"effects", "effects", groups(1000, 5, 1)},
		{"funnel", "centred", groups(20, 5, 0.6)},
		{"counts", "counts", counts},
		{"volatility", "volatility", volatility},
		{"sparse", "lasso", sparse},
	}
}

// Data returns the posterior's data, which are the same on every call.
func (p Posterior) Data() Data { return p.simulate(rng.New(1)) }

// Build returns the posterior as a target.
func (p Posterior) Build() (*model.Target, error) {
	m := model.New()
	models[p.Model](m, p.Data())
	return m.Build()
}

// regression makes n rows of an intercept and predictors, with normal errors.
func regression(r *rng.Rand, n int, beta []float64, sigma float64, predictors func(row int, x []float64)) (d Data) {
	for i := range n {
		x := make([]float64, len(beta))
		x[0] = 1
		predictors(i, x[1:])
		d.X, d.Y = append(d.X, x), append(d.Y, floats.Dot(x, beta)+sigma*r.NormFloat64())
	}
	return d
}

// correlated gives predictors that share one factor.
func correlated(r *rng.Rand, mean, rho float64) func(int, []float64) {
	return func(_ int, x []float64) {
		shared := mean + math.Sqrt(rho)*r.NormFloat64()
		for j := range x {
			x[j] = shared + math.Sqrt(1-rho)*r.NormFloat64()
		}
	}
}

func normals(r *rng.Rand, n int, sd float64) []float64 {
	x := make([]float64, n)
	r.FillNorm(x)
	floats.Scale(sd, x)
	return x
}

func trend(r *rng.Rand) Data {
	return regression(r, 60, []float64{-50, 0.03}, 1, func(i int, x []float64) { x[0] = 1960 + float64(i) })
}

func largeUnits(r *rng.Rand) Data {
	return regression(r, 1000, []float64{-60_000, 1200, 9000}, 20_000, func(i int, x []float64) {
		x[0], x[1] = 67+4*r.NormFloat64(), float64(i%2)
	})
}

func collinear(r *rng.Rand) Data {
	return regression(r, 400, normals(r, 12, 1), 2, correlated(r, 10, 0.99))
}

func fewRows(r *rng.Rand) Data {
	return regression(r, 40, normals(r, 8, 300), 250, correlated(r, 2, 0.7))
}

func cubic(r *rng.Rand) Data {
	return regression(r, 200, []float64{20, 3, -0.05, 2e-4}, 5, func(_ int, x []float64) {
		age := 20 + 60*r.Float64()
		x[0], x[1], x[2] = age, age*age, age*age*age
	})
}

func wideLogit(r *rng.Rand) Data {
	d := regression(r, 1000, normals(r, 50, 0.2), 0, correlated(r, 0.5, 0.8))
	for i, logit := range d.Y {
		d.Y[i] = distuv.Bernoulli{P: 1 / (1 + math.Exp(-logit)), Src: r}.Rand()
	}
	return d
}

func outliers(r *rng.Rand) Data {
	d := regression(r, 150, []float64{5, 1, -2, 0.5}, 0, correlated(r, 5, 0.6))
	for i := range d.Y {
		d.Y[i] += distuv.StudentsT{Sigma: 1, Nu: 2, Src: r}.Rand()
	}
	return d
}

func sparse(r *rng.Rand) Data {
	beta := make([]float64, 40)
	copy(beta, []float64{0, 3, -2, 1})
	return regression(r, 60, beta, 1, correlated(r, 0, 0.5))
}

func curve(r *rng.Rand, n int, end, sigma float64, f func(t float64) float64) (d Data) {
	for i := range n {
		t := end * float64(i+1) / float64(n)
		d.Time, d.Y = append(d.Time, t), append(d.Y, f(t)+sigma*r.NormFloat64())
	}
	return d
}

func saturation(r *rng.Rand) Data {
	return curve(r, 30, 30, 0.1, func(t float64) float64 { return 2.7 - math.Pow(0.87, t) })
}

func sigmoid(r *rng.Rand) Data {
	return curve(r, 40, 1500, 10, func(t float64) float64 { return 200 / (1 + math.Exp((700-t)/300)) })
}

func movingAverage(r *rng.Rand) (d Data) {
	var y, shock float64
	for range 200 {
		next := 0.2 * r.NormFloat64()
		y, shock = 0.1+0.9*y+0.3*shock+next, next
		d.Y = append(d.Y, y)
	}
	return d
}

// groups makes size observations in each of count groups, whose means have the given spread.
func groups(count, size int, spread float64) func(*rng.Rand) Data {
	return func(r *rng.Rand) Data {
		effects := normals(r, count, spread)
		d := regression(r, count*size, []float64{3, 0.5}, 1, correlated(r, 2, 0))
		for i := range d.Y {
			d.Group = append(d.Group, i/size)
			d.Y[i] += effects[i/size]
		}
		return d
	}
}

func counts(r *rng.Rand) Data {
	d := groups(60, 8, 0.7)(r)
	effects := normals(r, 60, 0.7)
	for i, x := range d.X {
		d.Y[i] = distuv.Poisson{Lambda: math.Exp(1 + 0.3*x[1] + effects[d.Group[i]]), Src: r}.Rand()
	}
	return d
}

func volatility(r *rng.Rand) (d Data) {
	level := 0.0
	for range 200 {
		level += 0.2 * r.NormFloat64()
		d.Y = append(d.Y, math.Exp(level/2)*r.NormFloat64())
	}
	return d
}
