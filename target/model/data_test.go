package model_test

import (
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

func TestTypesOfData(t *testing.T) {
	x := []float64{2, 3}
	checkFunction(t, func(x expr) expr { return model.Mul(x, []bool{true, false}) }, x, []float64{2, 0})
	checkFunction(t, func(x expr) expr { return model.Mul(x, []int64{-4, 1 << 4}) }, x, []float64{-8, 48})
	checkFunction(t, func(x expr) expr { return model.Where(model.Greater([]int{2, 4}, model.Mul(x, 1.1)), x, 7) }, x, []float64{7, 3})
	checkFunction(t, func(x expr) expr { return model.Mul(x, model.Greater([]int{2, 4}, 2)) }, x, []float64{0, 3})
	closeAll(t, "Floats", model.Floats([]int64{1 << 40}), []float64{1 << 40}, 0)
}

func TestColumns(t *testing.T) {
	checkFunction(t, func(x expr) expr {
		return model.Columns(model.Const(9), x.Slice(0, 2), x.Slice(2, 6).Reshape(2, 2), model.Const([]bool{true, false}), x.At(0))
	}, []float64{1, 2, 3, 4, 5, 6}, []float64{9, 1, 3, 4, 1, 1, 9, 2, 5, 6, 0, 1})
	checkFunction(t, func(x expr) expr {
		return model.MatMul(model.Columns([]float64{1, 2, 3}, []float64{4, 5, 6}), x)
	}, []float64{1, 10}, []float64{41, 52, 63})
	refuses(t, "Columns|argument 0|argument 1", func(m *model.Model, _, v expr) { m.Factor("f", model.Columns(v, v.Slice(0, 2))) })
	refuses(t, "Columns|number of rows", func(m *model.Model, s, _ expr) { m.Factor("f", model.Columns(s, s)) })
}

// The same code serves whether or not some values are missing or censored.
func TestEmptyVectorsAddNothing(t *testing.T) {
	x, y := []float64{1, 2}, []float64{3, 5}
	var b, sigma, missing expr
	declare := func(m *model.Model) {
		b, sigma = m.Vector("b", 2, model.Normal(0, 1)), m.Param("sigma", model.Exponential(1))
	}
	plain := build(func(m *model.Model) {
		declare(m)
		m.Observe("y", y, model.Normal(model.Mul(b, x), sigma))
	})
	general := build(func(m *model.Model) {
		declare(m)
		var none []float64
		var noRows [][]float64
		missing = m.Vector("missing", 0, model.Normal(b.Gather(nil), sigma))
		m.Label("missing", nil)
		effects := m.Matrix("effects", 0, 2, model.MultiNormal(b, model.Identity(2)))
		whole := model.Concat(missing, model.Const(x), model.Exp(missing), b.Slice(1, 1), model.Concat(), effects.Col(1))
		nothing := model.Add(model.Sum(missing), model.Dot(none, missing))
		m.Observe("y", y, model.Normal(model.Add(model.Mul(b, whole), nothing), sigma))
		m.Observe("other", none, model.Normal(model.Add(model.MatMul(noRows, b), model.Dot(noRows, effects.Gather(nil))), sigma))
		m.ObserveInts("counts", nil, model.Binomial([]int{}, model.Logistic(model.MatMul(model.Columns(none, none), b))))
		m.Factor("censored", model.LogProb(model.Normal(0, sigma), none))
		m.Derive("derived", model.Where([]bool{}, missing, sigma))
	})
	point := []float64{0.3, -1, 0.5}
	mctest.Close(t, "the density", general.LogProb(point), plain.LogProb(point), 1e-14)
	if !slices.Equal(general.Names(), plain.Names()) {
		t.Errorf("the names are %v", general.Names())
	}
	fit, r := fitAt(general, point, point), rng.New(1)
	for name, values := range map[string][][]float64{
		"Eval": mctest.Must(fit.Eval(missing, nil)), "Predict": mctest.Must(fit.Predict("other", r)),
		"Draw": mctest.Must(fit.Eval(model.Draw(model.Normal(missing, 1)), r)), "no groups": mctest.Must(fit.Eval(model.Draw(model.Normal(0, 1), 0), r)),
	} {
		if len(values) != 2 || len(values[0]) != 0 {
			t.Errorf("%s gives %v, want two draws of nothing", name, values)
		}
	}
	if loo := mctest.Must(fit.LOO("y", "censored")); len(loo.Pointwise) != 2 || loo.Omitted != nil {
		t.Errorf("LOO says:\n%v", loo)
	}
}

func TestAGroupWithoutDataKeepsItsPrior(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Observe("a", []float64{0}, model.Normal(m.Param("mu_a", model.Normal(0, 1)), 1))
		m.Observe("b", nil, model.Normal(m.Param("mu_b", model.Normal(0, 1)), 1))
	})
	mctest.Close(t, "the change in density", posterior.LogProb([]float64{0, 2})-posterior.LogProb([]float64{0, 0}), -2, 1e-14)
}

func TestEmptyVectorsHideNoMistake(t *testing.T) {
	none := model.Const([]float64{})
	for want, f := range map[string]func(s, v expr) expr{
		`Add|"v"|an empty value`: func(_, v expr) expr { return model.Add(v, none) },
		`Dot|"v"|an empty value`: func(_, v expr) expr { return model.Dot(v, none) },
		`LogProb|"v"|empty`:      func(_, v expr) expr { return model.LogProb(model.Normal(none, 1), v) },
		`At|empty`:               func(_, _ expr) expr { return none.At(0) },
		`Gather|empty`:           func(_, _ expr) expr { return none.Gather([]int{0}) },
		`Mean|empty`:             func(_, _ expr) expr { return model.Mean(none) },
		`MatMul|empty`:           func(_, _ expr) expr { return model.MatMul(model.Identity(2), none) },
		`Columns|empty`:          func(_, v expr) expr { return model.Columns(v, none) },
		`ODE|empty`: func(_, _ expr) expr {
			return model.Sum(model.ODE(func(_, y expr) expr { return y }, none, 0, []float64{1}, model.ODEConfig{}))
		},
		`At|index 7`:       func(_, v expr) expr { return model.Mul(none, v.At(7)) },
		`At|index 8`:       func(_, v expr) expr { return v.At(8).Gather(nil) },
		`At|index 9`:       func(_, v expr) expr { return model.Concat(none, v.At(9)) },
		`rows of the data`: func(_, _ expr) expr { return model.Const([][]float64{{}}) },
	} {
		refuses(t, `"f"|`+want, func(m *model.Model, s, v expr) { m.Factor("f", f(s, v)) })
	}
	refuses(t, `"y"|empty|a vector of 3`, func(m *model.Model, s, v expr) { m.Observe("y", nil, model.Normal(v, s)) })
	refuses(t, `"y"|mu|empty`, func(m *model.Model, s, _ expr) { m.Observe("y", []float64{1}, model.Normal(none, s)) })
	refuses(t, `"x"|sigma is -1`, func(m *model.Model, _, _ expr) { m.Vector("x", 0, model.Normal(0, -1)) })
	refuses(t, `"v"|used twice`, func(m *model.Model, _, _ expr) { m.Vector("v", 0, model.Flat()) })

	m := model.New()
	m.Observe("y", nil, model.Poisson(m.Param("rate", model.Exponential(1))))
	_, err := m.Build()
	mctest.Error(t, err, model.ErrInvalid, `"y"`, "the data are empty")
}
