package model_test

import (
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// calibrateDynamics checks a model of standard normal parameters against a simulator
// that shares no code with it.
func calibrateDynamics(t *testing.T, dim int, simulate func(x []float64, r *rng.Rand) []float64, dist func(x model.Expr) model.Dist) {
	t.Helper()
	if testing.Short() {
		t.Skip("it takes hundreds of runs")
	}
	trials, err := strconv.Atoi(os.Getenv("ERGODIC_DYNAMICS_TRIALS"))
	if err != nil {
		trials = 200
	}
	err = chaintest.Calibration(t.Context(), chaintest.Model{
		Dim: dim, Prior: func(dst []float64, r *rng.Rand) { r.FillNorm(dst) }, Simulate: simulate,
		Posterior: func(data []float64) (target.LogDensity, chain.Method) {
			return build(func(m *model.Model) { m.Observe("y", data, dist(m.Vector("x", dim, model.Normal(0, 1)))) }), hmc.NUTS{}
		},
	}, chaintest.Config{Seed: mctest.Seed(1), Trials: trials, Steps: 30, Warmup: 60})
	if err != nil {
		t.Error(err)
	}
}

// Logistic growth has a closed form.
func TestODEIsCalibrated(t *testing.T) {
	times := []float64{0.5, 1, 2}
	calibrateDynamics(t, 2, func(x []float64, r *rng.Rand) []float64 {
		return mapped(times, func(t float64) float64 { return 1/(1+math.Exp(-x[1]-x[0]*t)) + 0.01*r.NormFloat64() })
	}, func(x model.Expr) model.Dist {
		growth := func(_, y model.Expr) model.Expr { return model.Mul(x.At(0), y, model.Sub(1, y)) }
		return model.Normal(model.ODE(growth, model.Logistic(x.At(1)), 0, times, model.ODEConfig{}), 0.01)
	})
}

func TestHiddenMarkovIsCalibrated(t *testing.T) {
	calibrateDynamics(t, 3, func(x []float64, r *rng.Rand) []float64 {
		y, state := make([]float64, 20), 0
		for t := range y {
			y[t] = float64(state)*(3+x[2]/2) + r.NormFloat64()
			if r.Float64() > 1/(1+math.Exp(-x[state])) {
				state = 1 - state
			}
		}
		return y
	}, func(x model.Expr) model.Dist {
		stay, leave := model.Logistic(x), model.Logistic(model.Neg(x))
		transitions := model.Concat(stay.At(0), leave.At(0), leave.At(1), stay.At(1)).Reshape(2, 2)
		return model.HiddenMarkov([]float64{1, 0}, transitions, model.Normal(0, 1), model.Normal(model.Add(3, model.Div(x.At(2), 2)), 1))
	})
}
