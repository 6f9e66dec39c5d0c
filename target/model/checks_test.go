package model_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

func TestMatrixOfParametersHasItsForm(t *testing.T) {
	y := []float64{1, 2}
	for want, use := range map[string]func(m *model.Model, s expr){
		`"y"|lower triangular|row 0, column 1`: func(m *model.Model, s expr) { m.Observe("y", y, model.MultiNormalCholesky(0, s.T())) },
		`"y"|not symmetric`:                    func(m *model.Model, s expr) { m.Observe("y", y, model.MultiNormal(0, s)) },
		`"b"|lower triangular`: func(m *model.Model, s expr) {
			m.Vector("b", 2, model.MultiNormalCholesky(0, model.MatMul(s, s.T())))
		},
		`"f"|Cholesky|not symmetric`: func(m *model.Model, s expr) { m.Factor("f", model.Sum(model.Cholesky(s))) },
		`"d"|not symmetric`:          func(m *model.Model, s expr) { m.Derive("d", model.Cholesky(s)) },
		`"f"|lower triangular`: func(m *model.Model, s expr) {
			m.Factor("f", model.LogProb(model.Mixture(0.5, model.MultiNormalCholesky(0, s), model.MultiNormalCholesky(0, s.T())), y))
		},
		`"f"|sum to 1`: func(m *model.Model, s expr) {
			m.Factor("f", model.LogProb(model.Dirichlet(2), model.Logistic(s.At(1))))
		},
	} {
		m := model.New()
		use(m, model.MatMul(model.Diag(m.Vector("tau", 2, model.Exponential(1))), m.Matrix("L", 2, 2, model.LKJCholesky(2))))
		_, err := m.Build()
		mctest.Error(t, err, model.ErrInvalid, strings.Split(want, "|")...)
	}
}

func TestPredictionNamesTheDrawWithAnInvalidArgument(t *testing.T) {
	var x expr
	posterior := build(func(m *model.Model) { x = m.Param("x", model.Normal(0, 1)) })
	pair := func(a, b expr) expr { return model.Concat(a, b) }
	one, zero := model.Const(1), model.Const(0)
	for want, d := range map[string]model.Dist{
		"Exponential: rate is -1":   model.Exponential(x),
		"Normal: sigma":             model.Normal(0, x),
		"Cauchy: sigma":             model.Cauchy(0, x),
		"Laplace: sigma":            model.Laplace(0, x),
		"LogNormal: sigma":          model.LogNormal(0, x),
		"mu is NaN":                 model.Normal(model.Log(x), 1),
		"sigma is 0":                model.Normal(0, model.Add(x, 1)),
		"StudentT: nu":              model.StudentT(x, 0, 1),
		"Gamma: rate":               model.Gamma(1, x),
		"InverseGamma: shape":       model.InverseGamma(x, 1),
		"Beta: beta":                model.Beta(1, x),
		"Uniform: the lower bound":  model.Uniform(0, x),
		"Normal: the lower bound":   model.Bounded(model.Normal(0, 1), 0, x),
		"sigma is -1":               model.HalfNormal(x),
		"Bernoulli: p is 2":         model.Bernoulli(model.Sub(1, x)),
		"Binomial: p":               model.Binomial(3, x),
		"Poisson: rate":             model.Poisson(x),
		"NegativeBinomial: mu":      model.NegativeBinomial(x, 1),
		"weights is -1 at index 1":  model.Categorical(pair(one, x)),
		"weights sum to 0":          model.Categorical(model.Mul(model.Add(x, 1), []int{1, 2})),
		"Dirichlet: alpha":          model.Dirichlet(pair(one, x)),
		"Mixture: weights is 2":     model.Mixture(model.Sub(1, x), model.Poisson(1), model.Poisson(2)),
		"Gamma: shape":              model.Mixture(0.999, model.Normal(0, 1), model.Gamma(x, 1)),
		"not positive definite":     model.MultiNormal(0, model.Diag(pair(one, x))),
		"with a positive diagonal":  model.MultiNormalCholesky(0, model.Diag(pair(one, x))),
		"is -1 at row 0, column 1":  model.MultiNormalCholesky(0, model.Concat(one, model.Min(x, 0), zero, one).Reshape(2, 2)),
		"Cholesky: the matrix is n": model.MultiNormal(0, model.Concat(one, model.Min(x, 0), zero, one).Reshape(2, 2)),
	} {
		_, err := posterior.PredictNew(mat.NewDense(3, 1, []float64{0.5, 0.5, -1}), d, rng.New(1))
		mctest.Error(t, err, model.ErrInvalid, "draw 2", want)
	}
}

func TestDrawsLieInTheSupport(t *testing.T) {
	for want, c := range map[string]struct {
		prior     model.Dist
		good, bad []float64
	}{
		"p[1,2] is -5":  {model.Exponential(1), []float64{1, 0, 2, 3}, []float64{1, -5, 2, 3}},
		"p[2,1] is NaN": {model.Normal(0, 1), []float64{1, 2, 3, 4}, []float64{1, 2, math.NaN(), 4}},
		"and 6.28":      {model.Uniform(0, 2*math.Pi), []float64{0, 6.28319, 1, 1}, []float64{0, 6.29, 1, 1}},
		"1.7e+12":       {model.Bounded(model.Flat(), 1.7e12, inf), []float64{2e12, 2e12, 2e12, 1.7e12}, []float64{2e12, 2e12, 2e12, 1.7e12 - 1}},
		"sum to 1":      {model.Dirichlet(1), []float64{0.333333, 0.666666, 1, 0}, []float64{0.3, 0.7, 0.3, 0.3}},
		"length 1":      {model.LKJCholesky(1), []float64{1, 0, -0.6, 0.8}, []float64{1, -0.6, 0, 0.8}},
	} {
		posterior := build(func(m *model.Model) {
			m.Observe("y", []float64{1}, model.Normal(model.Sum(m.Matrix("p", 2, 2, c.prior)), 1))
		})
		mctest.Must(posterior.Predict(mat.NewDense(1, 4, c.good), "y", rng.New(1)))
		_, err := posterior.LogLikelihood(mat.NewDense(2, 4, append(c.good, c.bad...)))
		mctest.Error(t, err, model.ErrInvalid, "draw 1", `"p"`, want)
	}
	posterior := build(func(m *model.Model) {
		mu := m.Vector("mu", 2, model.Ordered(model.Normal(0, 10)))
		m.Observe("y", []float64{1, 2}, model.Normal(mu, m.Param("sigma", model.Exponential(1))))
	})
	for want, draw := range map[string][]float64{"sigma is -5": {1.07, 2, -5}, "mu[2] is 1": {2, 1, 1}} {
		_, err := posterior.Predict(mat.NewDense(1, 3, draw), "y", rng.New(1))
		mctest.Error(t, err, model.ErrInvalid, "draw 0", want, "in that order")
	}
}
