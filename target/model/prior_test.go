package model_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

type drawablePrior interface {
	target.Differentiable
	target.Distribution
}

func priorOf(posterior *model.Target) drawablePrior {
	prior, _, err := posterior.Split()
	return mctest.Must(prior, err).(target.Cloner).Clone().(drawablePrior)
}

func param(d model.Dist) func(*model.Model) { return func(m *model.Model) { m.Param("x", d) } }

func vector(n int, d model.Dist) func(*model.Model) {
	return func(m *model.Model) { m.Vector("x", n, d) }
}

var priors = map[string]func(*model.Model){
	"half-Cauchy":    param(model.Positive(model.Cauchy(0, 5))),
	"upper bound":    param(model.Bounded(model.Normal(1, 2), -inf, 0)),
	"two bounds":     vector(2, model.Bounded(model.Normal(0, 1), []float64{-1, 2}, 3)),
	"some bounds":    vector(4, model.Bounded(model.Normal(0, 1), []float64{-inf, -inf, 1, 1}, []float64{inf, 0, inf, 2})),
	"Weibull":        param(model.Weibull(0.7, 3)),
	"Custom":         param(gumbel.Dist(model.Const(1), model.Const(2))),
	"Custom support": param(pareto.Dist(model.Const(2), model.Const(3))),
	"cut Mixture":    param(model.Positive(model.Mixture(0.4, model.Normal(-1, 1), model.Normal(2, 1)))),
	"cut with a random shape": func(m *model.Model) {
		shape := m.Param("shape", model.Gamma(20, 10))
		m.Vector("x", 2, model.Bounded(model.Gamma(shape, 1), 0.5, model.Concat(model.Add(shape, 1), model.Const(inf))))
	},
	"Uniform":          param(model.Uniform(-2, 5)),
	"Beta":             param(model.Beta(0.5, 3)),
	"vague Gamma":      param(model.Gamma(0.01, 0.01)),
	"InverseGamma":     param(model.InverseGamma(2, 3)),
	"LogNormal":        param(model.LogNormal(1, 2)),
	"Mixture":          param(model.Mixture(0.4, model.Exponential(1), model.Gamma(3, 1))),
	"ordered":          vector(3, model.Ordered(model.Normal(0, 2))),
	"positive ordered": vector(3, model.Ordered(model.Positive(model.Normal(0, 2)))),
	"bounded ordered":  vector(3, model.Ordered(model.Beta(2, 3))),
	"simplex":          vector(4, model.Dirichlet([]float64{0.5, 1, 2, 3})),
	"sparse simplex":   vector(2, model.Dirichlet(0.01)),
	"simplex rows":     func(m *model.Model) { m.Matrix("x", 2, 3, model.Dirichlet(1)) },
	"LKJ 2":            func(m *model.Model) { m.Matrix("x", 2, 2, model.LKJCholesky(1)) },
	"LKJ 4":            func(m *model.Model) { m.Matrix("x", 4, 4, model.LKJCholesky(1.5)) },
	"MultiNormal rows": func(m *model.Model) {
		m.Matrix("x", 2, 2, model.MultiNormal([]float64{1, 2}, [][]float64{{2, 0.6}, {0.6, 1}}))
	},
	"bound by a parameter": func(m *model.Model) {
		m.Param("b", model.Uniform(0, model.Sub(1, m.Param("a", model.Beta(2, 2)))))
	},
	"cut hierarchy": func(m *model.Model) {
		mu := m.Param("mu", model.Normal(0, 0.5))
		m.Vector("x", 2, model.Ordered(model.Positive(model.Normal(mu, m.Param("sigma", model.Gamma(20, 20))))))
	},
	"random eta": func(m *model.Model) { m.Matrix("x", 3, 3, model.LKJCholesky(m.Param("eta", model.Gamma(20, 10)))) },
}

// Under a density p, E[∇log p] = 0 and E[u ∇log p] = -1, which tests the draws
// against its shape. For any normalised q, the mean of q/(p+q) under p equals
// that of p/(p+q) under q only if p is normalised too.
func TestPriorsAreNormalisedAndMatchTheirDraws(t *testing.T) {
	for name, declare := range priors {
		t.Run(name, func(t *testing.T) {
			n := 40000
			if testing.Short() {
				n = 2000
			}
			posterior, r := build(declare), rng.New(mctest.Seed(9))
			prior, dim := priorOf(posterior), posterior.Dim()
			checkGradient(t, prior, uniforms(dim, -1, 1, r))
			draws, grads, logProbs := make([][]float64, n), make([][]float64, n), make([]float64, n)
			for i := range draws {
				draws[i], grads[i] = make([]float64, dim), make([]float64, dim)
				prior.Draw(draws[i], r)
				logProbs[i] = prior.LogProbGrad(grads[i], draws[i])
			}
			q := make([]distuv.Normal, dim)
			for j := range q {
				u, g := column(draws, j), column(grads, j)
				q[j].Fit(u, nil)
				meanWithin(t, fmt.Sprint("score ", j), g, 0)
				for i := range g {
					g[i] *= u[i] - q[j].Mu
				}
				meanWithin(t, fmt.Sprint("spread ", j), g, -1)
			}
			gaps, v := make([]float64, n), make([]float64, dim)
			for i, u := range draws {
				var logQU, logQV float64
				for j := range q {
					v[j] = q[j].Mu + q[j].Sigma*r.NormFloat64()
					logQU, logQV = logQU+q[j].LogProb(u[j]), logQV+q[j].LogProb(v[j])
				}
				gaps[i] = 1/(1+math.Exp(logProbs[i]-logQU)) - 1/(1+math.Exp(logQV-prior.LogProb(v)))
			}
			meanWithin(t, "imbalance", gaps, 0)
		})
	}
}

func TestStartInvertsNatural(t *testing.T) {
	for name, declare := range priors {
		t.Run(name, func(t *testing.T) {
			posterior := build(declare)
			x := uniforms(posterior.Dim(), -2, 2, rng.New(mctest.Seed(10)))
			values := map[string][]float64{}
			for i, v := range natural(posterior, x) {
				variable, _, _ := strings.Cut(posterior.Names()[i], "[")
				values[variable] = append(values[variable], v)
			}
			closeAll(t, "start", mctest.Must(posterior.Start(values)), x, 1e-9)
			closeAll(t, "default start", mctest.Must(posterior.Start(nil)), make([]float64, len(x)), 0)
		})
	}
}

// Under LKJ, each correlation is a Beta(eta-1+k/2, eta-1+k/2) stretched to (-1, 1).
func TestLKJCorrelations(t *testing.T) {
	const k, eta, n = 4, 2.0, 20000
	posterior := build(func(m *model.Model) { m.Matrix("L", k, k, model.LKJCholesky(eta)) })
	prior, x, r := priorOf(posterior), make([]float64, posterior.Dim()), rng.New(mctest.Seed(11))
	squares := make([][]float64, n)
	for i := range squares {
		prior.Draw(x, r)
		factor := mat.NewDense(k, k, natural(posterior, x))
		for _, c := range product(factor, factor.T()) {
			squares[i] = append(squares[i], c*c)
		}
	}
	for i := range k {
		mctest.Close(t, "diagonal", squares[0][i*k+i], 1, 1e-12)
		for j := range i {
			meanWithin(t, fmt.Sprint("squared correlation ", i, j), column(squares, i*k+j), 1/(2*eta+k-1))
		}
	}
}

func TestSplitSumsToThePosterior(t *testing.T) {
	posterior := build(func(m *model.Model) {
		mu, sigma := m.Param("mu", model.Normal(0, 3)), m.Param("sigma", model.Exponential(2))
		m.Observe("y", []float64{1, 2}, model.Normal(mu, sigma))
		m.Factor("extra", model.Neg(mu))
	})
	prior, likelihood, err := posterior.Split()
	if err != nil {
		t.Fatal(err)
	}
	x := []float64{0.5, math.Ln2}
	wantPrior := normal(0, 3).LogProb(0.5) + distuv.Exponential{Rate: 2}.LogProb(2) + math.Ln2
	wantLikelihood := normal(0.5, 2).LogProb(1) + normal(0.5, 2).LogProb(2) - 0.5
	mctest.Close(t, "prior", prior.LogProb(x), wantPrior, 1e-12)
	mctest.Close(t, "likelihood", likelihood.LogProb(x), wantLikelihood, 1e-12)
	mctest.Close(t, "posterior", posterior.LogProb(x), wantPrior+wantLikelihood, 1e-12)
	checkGradient(t, likelihood.(target.Cloner).Clone().(target.Differentiable), x)
}

func TestSplitRefusesWhatItCannotDraw(t *testing.T) {
	for word, prior := range map[string]model.Dist{
		"Flat":    model.Positive(model.Flat()),
		"Ordered": model.Ordered(model.Normal([]float64{3, 10}, 1)),
	} {
		_, _, err := build(func(m *model.Model) {
			m.Observe("y", []float64{1, 2}, model.Normal(m.Vector("mu", 2, prior), 1))
		}).Split()
		mctest.Error(t, err, target.ErrNoPrior, `"mu"`, word)
	}
}
