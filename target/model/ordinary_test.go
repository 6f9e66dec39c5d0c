package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

type ordinaryModel struct {
	name    string
	declare func(m *model.Model)
}

// ordinaryModels could lose a tail or cancel at a large shape, but on their data do neither.
func ordinaryModels(n int) []ordinaryModel {
	r := rng.New(1)
	fill := func(f func() float64) []float64 {
		y := make([]float64, n)
		for i := range y {
			y[i] = f()
		}
		return y
	}
	whole := func(from, count int) []float64 { return fill(func() float64 { return float64(from + r.IntN(count)) }) }
	x, x2, waits, shares := fill(r.NormFloat64), fill(r.NormFloat64), fill(r.ExpFloat64), fill(r.OpenFloat64)
	yes, grades, counts, crowds := whole(0, 2), whole(0, 3), whole(0, 9), whole(20_000, 9000)
	free := func(m *model.Model, name string) expr { return m.Param(name, model.Normal(0, 1)) }
	positive := func(m *model.Model, name string) expr { return m.Param(name, model.Exponential(1)) }
	chance := func(m *model.Model) expr { return m.Param("p", model.Beta(1, 3)) }
	eta := func(m *model.Model) expr {
		return model.Add(free(m, "a"), model.Mul(free(m, "b"), x), model.Mul(free(m, "c"), x2))
	}
	gradeChances := func(low, high expr) []expr { return []expr{model.Sub(1, low), model.Sub(low, high), high} }
	ordinal := func(link func(expr) expr) func(m *model.Model) {
		return func(m *model.Model) {
			e := eta(m)
			m.Factor("y", model.Log(model.Sub(link(model.Add(e, positive(m, "gap"))), link(e))))
		}
	}
	gradeRows := func(use func(m *model.Model, i int, chances []expr)) func(m *model.Model) {
		return func(m *model.Model) {
			b, cuts := free(m, "b"), m.Vector("cuts", 2, model.Ordered(model.Normal(0, 1)))
			for i := range n {
				e := model.Mul(b, x[i])
				use(m, i, gradeChances(model.Logistic(model.Sub(e, cuts.At(0))), model.Logistic(model.Sub(e, cuts.At(1)))))
			}
		}
	}
	recursion := func(first expr, next func(last expr, i int) expr) expr {
		all := []expr{first}
		for i := range n - 1 {
			all = append(all, next(all[i], i))
		}
		return model.Concat(all...)
	}
	return []ordinaryModel{
		{"Gamma", func(m *model.Model) { m.Observe("y", waits, model.Gamma(positive(m, "a"), positive(m, "b"))) }},
		{"Beta", func(m *model.Model) { m.Observe("y", shares, model.Beta(positive(m, "a"), positive(m, "b"))) }},
		{"GammaRegression", func(m *model.Model) {
			k := positive(m, "k")
			m.Observe("y", waits, model.Gamma(k, model.Div(k, model.Exp(eta(m)))))
		}},
		{"BetaRegression", func(m *model.Model) {
			k, p := positive(m, "k"), model.Logistic(eta(m))
			m.Observe("y", shares, model.Beta(model.Mul(k, p), model.Mul(k, model.Sub(1, p))))
		}},
		{"HierarchicalBeta", func(m *model.Model) {
			m.Observe("y", counts, model.Binomial(10, m.Vector("p", n, model.Beta(positive(m, "a"), positive(m, "b")))))
		}},
		{"HierarchicalGamma", func(m *model.Model) {
			m.Observe("y", counts, model.Poisson(model.Mul(waits, m.Vector("rate", n, model.Gamma(positive(m, "a"), positive(m, "b"))))))
		}},
		{"Dirichlet", func(m *model.Model) { m.Matrix("p", n/5, 5, model.Dirichlet(positive(m, "a"))) }},
		{"LargeCounts", func(m *model.Model) { m.Observe("y", crowds, model.PoissonLog(eta(m))) }},
		{"Guessing", func(m *model.Model) {
			p := chance(m)
			m.Observe("y", yes, model.Bernoulli(model.Add(p, model.Mul(model.Sub(1, p), model.Logistic(eta(m))))))
		}},
		{"Product", func(m *model.Model) {
			m.Observe("y", yes, model.Bernoulli(model.Mul(chance(m), model.Logistic(eta(m)))))
		}},
		{"BinomialProduct", func(m *model.Model) {
			m.Observe("y", counts, model.Binomial(10, model.Mul(chance(m), model.Logistic(eta(m)))))
		}},
		{"OrdinalLogit", ordinal(model.Logistic[expr])},
		{"OrdinalProbit", ordinal(model.Phi[expr])},
		{"OrdinalFactorRows", gradeRows(func(m *model.Model, i int, chances []expr) {
			m.Factor(fmt.Sprint(i), model.Log(chances[int(grades[i])]))
		})},
		{"OrdinalCategoricalRows", gradeRows(func(m *model.Model, i int, chances []expr) {
			m.Observe(fmt.Sprint(i), grades[i:i+1], model.Categorical(model.Concat(chances...)))
		})},
		{"Volatility", func(m *model.Model) {
			a, p := positive(m, "a"), chance(m)
			m.Observe("y", x, model.Normal(0, recursion(a, func(last expr, i int) expr {
				return model.Sqrt(model.Add(model.Mul(a, 1+x[i]*x[i]), model.Mul(p, model.Square(last))))
			})))
		}},
		{"Learning", func(m *model.Model) {
			p := chance(m)
			m.Observe("y", yes, model.Bernoulli(recursion(p, func(last expr, i int) expr {
				return model.Add(last, model.Mul(p, model.Sub(yes[i], last)))
			})))
		}},
	}
}

func ordinaryPoint(dim int) []float64 {
	x := make([]float64, dim)
	for i := range x {
		x[i] = 0.3 * math.Sin(float64(i+1))
	}
	return x
}

// BenchmarkOrdinary times the models that have a careful form, where they do not need it.
func BenchmarkOrdinary(b *testing.B) {
	for _, c := range ordinaryModels(1000) {
		b.Run(c.name+"/build", func(b *testing.B) {
			for b.Loop() {
				build(c.declare)
			}
		})
		b.Run(c.name+"/gradient", func(b *testing.B) {
			posterior := build(c.declare)
			x, grad := ordinaryPoint(posterior.Dim()), make([]float64, posterior.Dim())
			for b.Loop() {
				posterior.LogProbGrad(grad, x)
			}
		})
	}
}

func TestAShortcutTakesNoProbabilityOutsideItsRange(t *testing.T) {
	for _, n := range []int{1, 3, 50} {
		for _, y := range []float64{0, 1} {
			posterior := build(func(m *model.Model) {
				base, extra := m.Param("base", model.Beta(1, 1)), m.Param("extra", model.Beta(1, 1))
				p := model.Add(base, model.Mul(extra, slices.Repeat([]float64{2*y - 1}, n)))
				m.Observe("y", slices.Repeat([]float64{y}, n), model.Bernoulli(p))
			})
			inside, outside := []float64{0, -2}, []float64{0, 2}
			if got := posterior.LogProb(outside); got > math.Inf(-1) || !(posterior.LogProb(inside) < 0) {
				t.Errorf("%d times %g: the log density is %g outside, and %g inside", n, y, got, posterior.LogProb(inside))
			}
		}
	}
}
