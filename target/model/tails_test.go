package model_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target/model"
)

func logOfWide(f func(x wide) wide, x float64) float64 { return f(widen(x)).log().float() }

func TestProbabilitiesKeepTheirTails(t *testing.T) {
	phiTail := logOfWide(wide.phi, -9)
	mctest.Close(t, "the exact tail", phiTail, -43.628, 1e-5)
	phiBetween := logOfWide(func(x wide) wide { return x.shift(1).phi().sub(x.phi()) }, 9)
	farBetween := -40*40/2 - math.Log(2*math.Pi)/2 + math.Log(quad.Fixed(func(s float64) float64 { return math.Exp(-40*s - s*s/2) }, 0, 0.125, 20, nil, 0))
	both := func(x expr) expr { return model.Concat(x, model.Add(x, 1)) }
	categories := func(link func(expr) expr, x expr) expr {
		cdf := model.Concat(model.Const(0), link(both(x)), model.Const(1))
		return model.Sub(cdf.Slice(1, 4), cdf.Slice(0, 3))
	}
	for name, c := range map[string]struct {
		p       func(x expr) expr
		x, want float64
	}{
		"complement": {func(x expr) expr { return model.Sub(1, model.Phi(x)) }, 9, phiTail},
		"difference": {func(x expr) expr { return model.Sub(model.Phi(model.Add(x, 1)), model.Phi(x)) }, 9, phiBetween},
		"lower tail": {func(x expr) expr { return model.Sub(model.Phi(x), model.Phi(model.Sub(x, 1))) }, -9, phiBetween},
		"logistic":   {func(x expr) expr { return model.Sub(1, model.Logistic(x)) }, 900, -900},
		"gathered":   {func(x expr) expr { return model.Sub(1, model.Logistic(both(x)).Gather([]int{1, 1, 0})).At(2) }, 40, -40},
		"transposed": {func(x expr) expr {
			return model.Sub(1, model.Logistic(model.Concat(both(x), both(x))).Reshape(2, 2).T().Col(1).At(0))
		}, 40, -40},
		"joined": {func(x expr) expr {
			return model.Sub(1, model.Concat(model.Logistic(x), model.Phi(x), model.Const(0.5))).Gather([]int{1, 2, 0}).At(0)
		}, 9, phiTail},
		"categories":     {func(x expr) expr { return categories(model.Phi[expr], x).At(1) }, 9, phiBetween},
		"last category":  {func(x expr) expr { return categories(model.Logistic[expr], x).At(2) }, 40, -41},
		"cloglog":        {func(x expr) expr { return model.Neg(model.Expm1(model.Neg(model.Exp(x)))) }, -900, -900},
		"survival":       {func(x expr) expr { return model.Sub(model.Exp(model.Neg(x)), model.Exp(model.Mul(-2, x))) }, 900, -900},
		"far difference": {func(x expr) expr { return model.Sub(model.Phi(model.Add(x, 0.125)), model.Phi(x)) }, 40, farBetween},
		"power":          {func(x expr) expr { return model.Pow(model.Sub(1, model.Phi(x)), 3) }, 9, 3 * phiTail},
		"root":           {func(x expr) expr { return model.Sqrt(model.Sub(1, model.Phi(x))) }, 9, phiTail / 2},
		"tanh":           {func(x expr) expr { return model.Sub(1, model.Square(model.Tanh(x))) }, 30, math.Log(4) - 60},
		"written out":    {func(x expr) expr { return model.Sub(1, model.Div(1, model.Add(1, model.Exp(model.Neg(x))))) }, 900, -900},
		"softmax":        {func(x expr) expr { return model.Sub(1, model.Softmax(model.Mul(x, []int{1, 0, 0})).At(0)) }, 40, math.Ln2 - 40},
		"decimals":       {func(x expr) expr { return model.Sub(1, model.Add(0.7, model.Mul(0.3, model.Logistic(x)))) }, 60, math.Log(0.3) - 60},
		"product":        {func(x expr) expr { return model.Sub(1, model.Mul(model.Logistic(x), model.Logistic(x))) }, 60, math.Ln2 - 60},
		"sum":            {func(x expr) expr { return model.Mean(model.Logistic(model.Concat(x, x))) }, -900, -900},
		"chosen":         {func(x expr) expr { return model.Sub(1, model.Where(model.Less(0, x), model.Phi(x), 0.5)) }, 9, phiTail},
		"ratio":          {func(x expr) expr { return model.Sub(1, model.Div(model.Phi(x), model.Phi(model.Add(x, 1)))) }, 9, phiBetween},
	} {
		for use, logProb := range map[string]func(p expr) expr{
			"Log":         model.Log[expr],
			"Log1p":       func(p expr) expr { return model.Log1p(model.Sub(p, 1)) },
			"Bernoulli":   func(p expr) expr { return model.LogProb(model.Bernoulli(p), 1) },
			"Binomial":    func(p expr) expr { return model.LogProb(model.Binomial(1, model.Sub(1, p)), 0) },
			"Categorical": func(p expr) expr { return model.LogProb(model.Categorical(model.Concat(p, model.Sub(1, p))), 0) },
		} {
			t.Run(name+" in "+use, func(t *testing.T) {
				posterior := build(func(m *model.Model) { m.Factor("f", logProb(c.p(m.Param("x", model.Flat())))) })
				mctest.Close(t, "log probability", posterior.LogProb([]float64{c.x}), c.want, 1e-12)
				checkGradient(t, posterior, []float64{c.x})
				constant := build(func(m *model.Model) {
					m.Factor("f", model.Add(m.Param("x", model.Flat()), logProb(c.p(model.Const(c.x)))))
				})
				mctest.Close(t, "of a constant", constant.LogProb([]float64{0}), c.want, 1e-12)
			})
		}
	}
}

// Each p is a distance e^-40 from 1, or some multiple of it.
func TestTransformsKeepTheirTails(t *testing.T) {
	for name, c := range map[string]struct {
		prior model.Dist
		x     []float64
		want  float64
	}{
		"Beta":        {model.Beta(2, 2), []float64{0, 40}, -40},
		"Uniform":     {model.Uniform(0.2, 1), []float64{0, 40}, math.Log(0.8) - 40},
		"upper bound": {model.Bounded(model.Normal(0, 1), -inf, 1), []float64{0, -40}, -40},
		"Ordered":     {model.Ordered(model.Uniform(0, 1)), []float64{0, 40}, -math.Ln2 - 40},
		"Dirichlet":   {model.Dirichlet(1), []float64{-40}, -40},
	} {
		for _, rows := range []int{1, 20} {
			posterior := build(func(m *model.Model) {
				p := m.Vector("p", 2, c.prior)
				m.Observe("gathered", []float64{0, 0, 0}, model.Bernoulli(p.Gather([]int{1, 1, 1})))
				for i := range rows {
					m.Observe(fmt.Sprint("row ", i), []float64{0}, model.Bernoulli(p.At(1)))
				}
			})
			_, likelihood, _ := posterior.Split()
			mctest.Close(t, name, likelihood.LogProb(c.x), float64(3+rows)*c.want, 1e-12)
			checkGradient(t, posterior, c.x)
		}
	}
}

func TestGapBetweenLargeOrderedValues(t *testing.T) {
	posterior := build(func(m *model.Model) {
		x := m.Vector("x", 2, model.Ordered(model.Flat()))
		m.Factor("gap", model.Log(model.Sub(x.At(1), x.At(0))))
		m.Factor("first", model.Concat(x.At(0), x.At(0)))
	})
	table := mctest.Must(fitAt(posterior, []float64{1e6, 1e6 + 2}).LogLikelihood("gap", "first"))
	closeAll(t, "pointwise", table[0], []float64{math.Ln2, 1e6, 1e6}, 1e-12)
}

func TestSmallComplementsKeepTheirDigits(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Observe("y", []float64{0}, model.Binomial(1e15, model.Mul(2e-15, model.Logistic(m.Param("x", model.Flat())))))
	})
	mctest.Close(t, "log density", posterior.LogProb([]float64{0}), -1, 1e-12)
	checkFunction(t, func(x expr) expr { return model.Log(model.Tanh(model.Mul(x, 1e-12))) }, []float64{1}, []float64{math.Log(1e-12)})
}
