package model_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// Each distribution has a positive argument for each row, and there are two rows or none.
func TestComposedDistributionsServeAFit(t *testing.T) {
	exponential := model.Custom{
		LogProb: func(x expr, args []expr) expr { return model.Sub(model.Log(args[0]), model.Mul(args[0], x)) },
		LogCCDF: func(x expr, args []expr) expr { return model.Neg(model.Mul(args[0], x)) },
		Support: func([]expr) (lower, upper expr) { return model.Const(0), model.Const(inf) },
	}
	for name, family := range map[string]func(a expr) model.Dist{
		"Censored": func(a expr) model.Dist {
			return model.Censored(model.Weibull(2, a), math.Inf(-1), []float64{1, inf}[:a.Len()])
		},
		"Bounded":         func(a expr) model.Dist { return model.Bounded(model.Poisson(a), 1, inf) },
		"Hurdle":          func(a expr) model.Dist { return model.Hurdle(model.Logistic(a), model.Poisson(a)) },
		"OrderedLogistic": func(a expr) model.Dist { return model.OrderedLogistic(a, []float64{0, 1, 2}) },
		"BetaBinomial":    func(a expr) model.Dist { return model.BetaBinomial(5, a, 2) },
		"Mixture":         func(a expr) model.Dist { return model.Mixture(0.3, model.Normal(a, 1), model.Gamma(a, 1)) },
		"Custom":          func(a expr) model.Dist { return exponential.Dist(a) },
		"HiddenMarkov": func(a expr) model.Dist {
			return model.HiddenMarkov([]float64{0.5, 0.5}, [][]float64{{0.9, 0.1}, {0.2, 0.8}}, model.Poisson(a), model.Poisson(3))
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			a := m.Param("a", model.Exponential(1))
			d := family(model.Mul(a, []float64{1, 2}))
			m.Observe("y", []float64{1, 2}, d)
			m.Observe("none", nil, family(model.Mul(a, []float64{})))
			m.Factor("no tails", model.LogCCDF(model.Exponential(a), []float64{}))
			posterior := mctest.Must(m.Build())
			fit := fitAt(posterior, slices.Repeat([][]float64{{1.5}}, 30)...)
			if !reflect.DeepEqual(mctest.Must(fit.Predict("y", rng.New(1))), mctest.Must(fit.Eval(model.Draw(d), rng.New(1)))) {
				t.Error("Predict and a Draw of the same distribution differ")
			}
			// With all draws at one point, leaving out changes nothing.
			_, likelihood, _ := posterior.Split()
			mctest.Close(t, "ELPD", mctest.Must(fit.LOO()).ELPD, likelihood.LogProb([]float64{math.Log(1.5)}), 1e-12)
		})
	}
	_, err := fitAt(build(func(m *model.Model) { m.Param("a", model.Normal(0, 1)) }), []float64{0}).Eval(model.Draw(model.Custom{LogProb: exponential.LogProb}.Dist(model.Const(1))), rng.New(1))
	mctest.Error(t, err, model.ErrInvalid, "Custom", "Draw")
}
