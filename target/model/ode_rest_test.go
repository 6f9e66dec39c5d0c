package model_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/target/model"
)

// A response stays at its baseline until a dose, and then moves to a new level.
func TestODEGradientFromRest(t *testing.T) {
	const dose = 24.0
	times, weights := []float64{12, dose, 24.1, 25, 48}, []float64{1, -2, 3, 1, -1}
	closed := func(base, rate, effect expr) expr {
		since := mapped(times, func(t float64) float64 { return math.Min(0, dose-t) })
		return model.Mul(base, model.Add(1, model.Mul(effect, model.Sub(1, model.Exp(model.Mul(rate, since))))))
	}
	gradient := func(response func(base, rate, effect expr) expr, x []float64) []float64 {
		grad := make([]float64, len(x))
		build(func(m *model.Model) {
			p := m.Vector("p", len(x), model.Flat())
			m.Factor("f", model.Mul(response(p.At(0), p.At(1), p.At(2)), weights))
		}).LogProbGrad(grad, x)
		return grad
	}
	for _, offset := range []float64{0, 1e-12, 1e-7} {
		for _, unit := range []float64{1, 1e-30} {
			solution := func(base, rate, effect expr) expr {
				base = model.Mul(base, unit)
				return model.Div(model.ODE(func(t, y expr) expr {
					level := model.Mul(base, model.Add(1, model.Where(model.Less(dose, t), effect, 0)))
					return model.Mul(rate, model.Sub(level, y))
				}, model.Mul(base, 1+offset), 0, times, model.ODEConfig{}), unit)
			}
			for _, rate := range []float64{0.1, 3, 10, 60} {
				x := []float64{2, rate, 0.5}
				closeAll(t, fmt.Sprintf("offset %g, unit %g, rate %g: gradient", offset, unit, rate), gradient(solution, x), gradient(closed, x), 1e-3)
			}
		}
	}
}
