package model_test

import (
	"fmt"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

func TestCensoredRowsOfALoopEqualTheVector(t *testing.T) {
	y := []float64{1, 2, 3, 3, 5, 1, 4, 2}
	lower := []float64{1, -inf, 0, 3, 1, 0, -inf, 2}
	upper := []float64{4, 2, inf, 9, 5, 6, 4, 3}
	trials := model.Const([]float64{5, 2, 7, 9, 6, 1, 8, 4})
	for name, family := range map[string]func(a, b, trials expr) model.Dist{
		"Normal":       func(a, b, _ expr) model.Dist { return model.Normal(a, b) },
		"Weibull":      func(a, b, _ expr) model.Dist { return model.Weibull(b, a) },
		"shared Gamma": func(_, b, _ expr) model.Dist { return model.Gamma(b, 1) },
		"Poisson":      func(a, _, _ expr) model.Dist { return model.Poisson(a) },
		"BetaBinomial": func(a, b, n expr) model.Dist { return model.BetaBinomial(n, a, b) },
		"late entry":   func(a, b, _ expr) model.Dist { return model.Bounded(model.Weibull(b, a), 0.5, inf) },
	} {
		t.Run(name, func(t *testing.T) {
			declare := func(m *model.Model) (a, b expr) {
				return m.Derive("A", m.Vector("a", len(y), model.Exponential(1))), m.Derive("B", m.Param("b", model.Exponential(1)))
			}
			whole := build(func(m *model.Model) {
				a, b := declare(m)
				m.Observe("y", y, model.Censored(family(a, b, trials), lower, upper))
			})
			loop := build(func(m *model.Model) {
				a, b := declare(m)
				for i := range y {
					m.Observe(fmt.Sprint("y", i), y[i:i+1], model.Censored(family(a.At(i), b, trials.At(i)), lower[i], upper[i]))
				}
			})
			x := uniforms(whole.Dim(), -1, 1, rng.New(1))
			mctest.Close(t, "log density", loop.LogProb(x), whole.LogProb(x), 1e-12)
			checkGradient(t, loop, x)
		})
	}
}

func BenchmarkCensoredRowsOfALoop(b *testing.B) {
	r := rng.New(1)
	posterior := build(func(m *model.Model) {
		shape, slope := m.Param("shape", model.Exponential(1)), m.Param("slope", model.Normal(0, 1))
		for i, y := range uniforms(1000, 0, 3, r) {
			lifetime := model.Weibull(shape, model.Exp(model.Mul(slope, r.Float64())))
			m.Observe(fmt.Sprint("y", i), []float64{min(y, 2)}, model.Censored(lifetime, -inf, 2))
		}
	})
	x, grad := []float64{0.1, 0.2}, make([]float64, 2)
	for b.Loop() {
		posterior.LogProbGrad(grad, x)
	}
}
