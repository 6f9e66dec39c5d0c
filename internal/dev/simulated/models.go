package simulated

import (
	"slices"

	"github.com/ergodic-go/ergodic/target/model"
)

var models = map[string]func(m *model.Model, d Data){
	"linear": func(m *model.Model, d Data) {
		beta := m.Vector("beta", len(d.X[0]), model.Flat())
		m.Observe("y", d.Y, model.Normal(model.MatMul(d.X, beta), m.Param("sigma", model.Positive(model.Flat()))))
	},
	"logistic": func(m *model.Model, d Data) {
		beta := m.Vector("beta", len(d.X[0]), model.Normal(0, 2.5))
		m.Observe("y", d.Y, model.BernoulliLogit(model.MatMul(d.X, beta)))
	},
	"robust": func(m *model.Model, d Data) {
		beta := m.Vector("beta", len(d.X[0]), model.Cauchy(0, 10))
		nu := m.Param("nu", model.Gamma(2, 0.1))
		m.Observe("y", d.Y, model.StudentT(nu, model.MatMul(d.X, beta), m.Param("sigma", halfCauchy)))
	},
	"lasso": func(m *model.Model, d Data) {
		beta := m.Vector("beta", len(d.X[0]), model.Laplace(0, m.Param("tau", halfCauchy)))
		m.Observe("y", d.Y, model.Normal(model.MatMul(d.X, beta), m.Param("sigma", halfCauchy)))
	},
	"saturation": func(m *model.Model, d Data) {
		limit, gap := m.Param("limit", model.Normal(0, 1000)), m.Param("gap", model.Normal(0, 1000))
		mean := model.Sub(limit, model.Mul(gap, model.Pow(m.Param("rate", model.Beta(5, 2)), d.Time)))
		m.Observe("y", d.Y, model.Normal(mean, m.Param("sigma", halfCauchy)))
	},
	"sigmoid": func(m *model.Model, d Data) {
		height := m.Param("height", model.LogNormal(5, 2))
		middle, width := m.Param("middle", model.LogNormal(6, 1)), m.Param("width", model.LogNormal(6, 1))
		mean := model.Mul(height, model.Logistic(model.Div(model.Sub(d.Time, middle), width)))
		m.Observe("y", d.Y, model.Normal(mean, m.Param("sigma", halfCauchy)))
	},
	"arma": func(m *model.Model, d Data) {
		mu, phi, theta := m.Param("mu", model.Normal(0, 10)), m.Param("phi", model.Normal(0, 2)), m.Param("theta", model.Normal(0, 2))
		means := []model.Expr{model.Add(mu, model.Mul(phi, mu))}
		for t, y := range d.Y[:len(d.Y)-1] {
			means = append(means, model.Add(mu, model.Mul(phi, y), model.Mul(theta, model.Sub(y, means[t]))))
		}
		m.Observe("y", d.Y, model.Normal(model.Concat(means...), m.Param("sigma", halfCauchy)))
	},
	"effects": func(m *model.Model, d Data) {
		m.Observe("y", d.Y, model.Normal(nonCentred(m, d), m.Param("sigma", halfCauchy)))
	},
	"counts": func(m *model.Model, d Data) {
		m.Observe("y", d.Y, model.PoissonLog(nonCentred(m, d)))
	},
	"centred": func(m *model.Model, d Data) {
		effects := m.Vector("effect", slices.Max(d.Group)+1, model.Normal(0, m.Param("tau", halfCauchy)))
		m.Observe("y", d.Y, model.Normal(withEffects(m, d, effects), m.Param("sigma", halfCauchy)))
	},
	"volatility": func(m *model.Model, d Data) {
		steps := model.Mul(m.Param("tau", model.Exponential(5)), m.Vector("z", len(d.Y), model.Normal(0, 1)))
		level := model.Add(m.Param("start", model.Normal(0, 2)), model.CumSum(steps))
		m.Observe("y", d.Y, model.Normal(0, model.Exp(model.Div(level, 2))))
	},
}

var halfCauchy = model.Positive(model.Cauchy(0, 2.5))

func nonCentred(m *model.Model, d Data) model.Expr {
	z := m.Vector("z", slices.Max(d.Group)+1, model.Normal(0, 1))
	return withEffects(m, d, model.Mul(m.Param("tau", halfCauchy), z))
}

func withEffects(m *model.Model, d Data, effects model.Expr) model.Expr {
	beta := m.Vector("beta", len(d.X[0]), model.Normal(0, 10))
	return model.Add(model.MatMul(d.X, beta), effects.Gather(d.Group))
}
