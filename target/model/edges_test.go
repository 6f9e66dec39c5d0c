package model_test

import (
	"fmt"
	"math"
	"sync"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

func TestStartWithAnElementAsBound(t *testing.T) {
	for i := range 3 {
		posterior := build(func(m *model.Model) {
			m.Param("w", model.Bounded(model.Normal(0, 1), m.Vector("v", 3, model.Normal(0, 1)).At(i), inf))
		})
		x := mctest.Must(posterior.Start(map[string][]float64{"v": {-1, -2, -3}, "w": {3}}))
		closeAll(t, "start", natural(posterior, x), []float64{-1, -2, -3, 3}, 1e-12)
	}
}

// A first row whose dose is 0 and whose outcome is certain must change nothing.
func TestZeroInTheData(t *testing.T) {
	for name, d := range map[string]func(a, b expr, dose []float64) model.Dist{
		"power": func(a, b expr, dose []float64) model.Dist { return model.Poisson(model.Pow(model.Div(dose, a), b)) },
		"root": func(a, b expr, dose []float64) model.Dist {
			return model.Poisson(model.Mul(b, model.Sqrt(model.Mul(a, dose))))
		},
		"offset": func(a, b expr, dose []float64) model.Dist { return model.PoissonLog(model.Add(a, model.Log(dose), b)) },
		"logit": func(a, b expr, dose []float64) model.Dist {
			return model.BinomialLogit(3, model.Add(a, model.Mul(b, model.Log(dose))))
		},
	} {
		t.Run(name, func(t *testing.T) {
			var grads [2][3]float64
			for skip := range grads {
				posterior := build(func(m *model.Model) {
					a, b := m.Param("a", model.LogNormal(0, 1)), m.Param("b", model.LogNormal(0, 1))
					m.Observe("y", []float64{0, 1, 2}[skip:], d(a, b, []float64{0, 0.5, 2}[skip:]))
				})
				grads[skip][2] = posterior.LogProbGrad(grads[skip][:2], []float64{0.1, -0.3})
				checkGradient(t, posterior, []float64{0.1, -0.3})
			}
			closeAll(t, "gradient and value", grads[0][:], grads[1][:], 1e-12)
		})
	}
}

func TestNaNDerivativeOfOwnFunctionShows(t *testing.T) {
	posterior, grad := build(func(m *model.Model) {
		m.Factor("f", model.Map(func(x float64) (_, _ float64) { return x, math.NaN() }, m.Param("x", model.Flat())))
	}), []float64{0}
	posterior.LogProbGrad(grad, []float64{1})
	if !math.IsNaN(grad[0]) {
		t.Errorf("the gradient is %g", grad[0])
	}
}

func TestEffectThatNoRowPicksMayBeNaN(t *testing.T) {
	const n = 100
	group := make([]int, n)
	for i := range group {
		group[i] = i % 2
	}
	posterior := build(func(m *model.Model) {
		m.Observe("y", make([]float64, n), model.Normal(model.Log(m.Vector("x", 3, model.Flat())).Gather(group), 1))
	})
	x := []float64{1, math.E, -1}
	mctest.Close(t, "log density", posterior.LogProb(x), -n/4-n*math.Log(2*math.Pi)/2, 1e-12)
	checkGradient(t, posterior, x)
}

func TestLogLikelihoodOfDrawsRoundedToAnEdge(t *testing.T) {
	for name, c := range map[string]struct {
		d    func(m *model.Model) model.Dist
		y    float64
		draw []float64
	}{
		"rate 0": {func(m *model.Model) model.Dist { return model.Poisson(m.Param("p", model.Gamma(0.001, 0.001))) }, 0, []float64{0}},
		"p 1":    {func(m *model.Model) model.Dist { return model.Binomial(5, m.Param("p", model.Beta(0.05, 0.05))) }, 5, []float64{1}},
		"corner": {func(m *model.Model) model.Dist { return model.Categorical(m.Vector("p", 3, model.Dirichlet(0.001))) }, 0, []float64{1, 0, 0}},
	} {
		posterior := build(func(m *model.Model) { m.Observe("y", []float64{c.y, c.y}, c.d(m)) })
		closeAll(t, name, mctest.Must(fitAt(posterior, c.draw).LogLikelihood())[0], []float64{0, 0}, 1e-12)
	}
}

// As the scale grows, a distribution cut to (0, 1) becomes uniform.
func TestCutFarNarrowerThanTheScale(t *testing.T) {
	posterior := build(func(m *model.Model) {
		scale := m.Param("scale", model.Flat())
		m.Observe("t", []float64{0.3}, model.Bounded(model.StudentT(3, 0, scale), 0, 1))
		m.Observe("normal", []float64{0.3}, model.Bounded(model.Normal(0, scale), 0, 1))
	})
	for _, scale := range []float64{500, 2000, 1e6, 1e8, 1e17} {
		want := (2.0/3 + 1.0/2) * (1.0/3 - 0.09) / (scale * scale)
		mctest.Close(t, fmt.Sprint("at the scale ", scale), posterior.LogProb([]float64{scale}), want, 1e-9)
	}
}

func TestOriginalsServeSeveralGoroutines(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Observe("y", make([]float64, 5000), model.Cauchy(m.Param("mu", model.Normal(0, 1)), 1))
	})
	prior, likelihood, err := posterior.Split()
	if err != nil {
		t.Fatal(err)
	}
	var all sync.WaitGroup
	for k := range uint64(4) {
		all.Go(func() {
			x, got, r, twin := []float64{0}, []float64{0}, rng.New(k), rng.New(k)
			for range 300 {
				prior.(target.Distribution).Draw(x, r)
				posterior.Natural(got, x)
				want := -5000 * math.Log(math.Pi*(1+x[0]*x[0]))
				var z [1]float64
				twin.FillNorm(z[:])
				mctest.Close(t, "draw", got[0], z[0], 1e-12)
				mctest.Close(t, "likelihood", likelihood.LogProb(x), want, 1e-9)
				mctest.Close(t, "posterior", posterior.LogProbGrad(got, x)-prior.LogProb(x), want, 1e-9)
			}
		})
	}
	all.Wait()
}

func TestMistakesNameTheirCure(t *testing.T) {
	rows := [][]float64{{1, 2}, {3, 4}, {5, 6}}
	for cure, d := range map[string]func(v expr) model.Dist{
		"use Gather":     func(v expr) model.Dist { return model.Normal(model.Add(v, []int{1, 2, 3}), 1) },
		"is MatMul":      func(v expr) model.Dist { return model.Normal(model.Mul(rows, v), 1) },
		"trials, then p": func(v expr) model.Dist { return model.Binomial(v.At(0), 1000) },
	} {
		m := model.New()
		m.Observe("y", []float64{1, 2, 3}, d(m.Vector("v", 2, model.Flat())))
		_, err := m.Build()
		mctest.Error(t, err, model.ErrInvalid, cure)
	}
}
