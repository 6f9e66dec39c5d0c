package model_test

import (
	"fmt"
	"hash/crc32"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// gumbel has only the least that censoring needs, and pareto a support that moves.
var (
	gumbel = model.Custom{
		Name: "Gumbel",
		LogProb: func(x expr, a []expr) expr {
			z := model.Div(model.Sub(a[0], x), a[1])
			return model.Sub(z, model.Add(model.Exp(z), model.Log(a[1])))
		},
		LogCDF: func(x expr, a []expr) expr { return model.Neg(model.Exp(model.Div(model.Sub(a[0], x), a[1]))) },
	}
	pareto = model.Custom{
		LogProb: func(x expr, a []expr) expr {
			return model.Add(model.Log(model.Div(a[1], x)), model.Mul(a[1], model.Log(model.Div(a[0], x))))
		},
		LogCCDF: func(x expr, a []expr) expr { return model.Mul(a[1], model.Log(model.Div(a[0], x))) },
		Draw:    func(a []float64, r *rng.Rand) float64 { return a[0] * math.Exp(r.ExpFloat64()/a[1]) },
		Support: func(a []expr) (lower, upper expr) { return a[0], model.Const(inf) },
	}
	geometric = model.Custom{
		Discrete: true,
		LogProb: func(k expr, a []expr) expr {
			return model.Add(model.Log(a[0]), model.Mul(k, model.Log1p(model.Neg(a[0]))))
		},
		LogCCDF: func(k expr, a []expr) expr { return model.Mul(model.Add(k, 1), model.Log1p(model.Neg(a[0]))) },
	}
)

func plainGumbel(a, b float64) plain { return plainOf(distuv.GumbelRight{Mu: a, Beta: b}, -inf, inf) }

func plainGeometric(p float64) plain {
	return plainCounts(200, func(k float64) float64 { return p * math.Pow(1-p, k) })
}

// A composition takes three arguments from 0.2 to 0.9, and two limits that are data.
type composition struct {
	dist  func(a, b, c, lo, hi expr) model.Dist
	plain func(a, b, c, lo, hi float64) plain
}

type family struct {
	dist     func(a, b, c expr) model.Dist
	plain    func(a, b, c float64) plain
	discrete bool
}

func times(k float64, x expr) expr { return model.Mul(k, x) }

var families = map[string]family{
	"Normal":  {func(a, b, _ expr) model.Dist { return model.Normal(a, b) }, func(a, b, _ float64) plain { return plainNormal(a, b) }, false},
	"Cauchy":  {func(a, b, _ expr) model.Dist { return model.Cauchy(a, b) }, func(a, b, _ float64) plain { return plainOf(student(1, a, b), -inf, inf) }, false},
	"Laplace": {func(a, b, _ expr) model.Dist { return model.Laplace(a, b) }, func(a, b, _ float64) plain { return plainOf(distuv.Laplace{Mu: a, Scale: b}, -inf, inf) }, false},
	"StudentT": {func(a, b, c expr) model.Dist { return model.StudentT(times(9, c), a, b) },
		func(a, b, c float64) plain { return plainOf(student(9*c, a, b), -inf, inf) }, false},
	"LogNormal": {func(a, b, _ expr) model.Dist { return model.LogNormal(model.Log(a), b) },
		func(a, b, _ float64) plain { return plainOf(distuv.LogNormal{Mu: math.Log(a), Sigma: b}, 0, inf) }, false},
	"Exponential": {func(a, _, _ expr) model.Dist { return model.Exponential(a) }, func(a, _, _ float64) plain { return plainGamma(1, a) }, false},
	"Weibull":     {func(a, b, _ expr) model.Dist { return model.Weibull(times(2, a), b) }, func(a, b, _ float64) plain { return plainWeibull(2*a, b) }, false},
	"Gamma":       {func(a, b, _ expr) model.Dist { return model.Gamma(times(3, a), times(4, b)) }, func(a, b, _ float64) plain { return plainGamma(3*a, 4*b) }, false},
	"InverseGamma": {func(a, b, _ expr) model.Dist { return model.InverseGamma(times(3, a), b) },
		func(a, b, _ float64) plain { return plainOf(distuv.InverseGamma{Alpha: 3 * a, Beta: b}, 0, inf) }, false},
	"Beta": {func(a, b, _ expr) model.Dist { return model.Beta(times(3, a), times(4, b)) },
		func(a, b, _ float64) plain { return plainOf(distuv.Beta{Alpha: 3 * a, Beta: 4 * b}, 0, 1) }, false},
	"Uniform": {func(a, b, _ expr) model.Dist { return model.Uniform(model.Neg(a), model.Add(b, 1)) },
		func(a, b, _ float64) plain { return plainOf(distuv.Uniform{Min: -a, Max: b + 1}, -a, b+1) }, false},
	"Gumbel": {func(a, b, _ expr) model.Dist { return gumbel.Dist(times(0.5, a), b) }, func(a, b, _ float64) plain { return plainGumbel(a/2, b) }, false},
	"Pareto": {func(a, b, _ expr) model.Dist { return pareto.Dist(times(0.5, a), b) },
		func(a, b, _ float64) plain { return plainOf(distuv.Pareto{Xm: a / 2, Alpha: b}, a/2, inf) }, false},
	"Mixture": {func(a, b, c expr) model.Dist {
		return model.Mixture(c, model.Normal(a, b), model.Gamma(times(3, a), 2))
	},
		func(a, b, c float64) plain { return plainNormal(a, b).mixed(c, plainGamma(3*a, 2)) }, false},
	"Hurdle": {func(a, b, c expr) model.Dist { return model.Hurdle(c, model.Weibull(times(2, a), b)) },
		func(a, b, c float64) plain { return plainWeibull(2*a, b).hurdle(c) }, false},
	"spike": {func(a, b, c expr) model.Dist { return model.Hurdle(c, model.Normal(a, b)) }, func(a, b, c float64) plain { return plainNormal(a, b).hurdle(c) }, false},
	"Mixture with masses": {func(a, b, c expr) model.Dist {
		return model.Mixture(c, model.Censored(model.Normal(a, b), 0.25, 0.75), model.Normal(0, a))
	}, func(a, b, c float64) plain { return plainNormal(a, b).censored(0.25, 0.75).mixed(c, plainNormal(0, a)) }, false},
	"moving bounds": {func(a, b, c expr) model.Dist {
		return model.Bounded(model.Gamma(times(3, a), 1), times(0.3, b), model.Add(c, 1))
	},
		func(a, b, c float64) plain { return plainGamma(3*a, 1).bounded(0.3*b, c+1) }, false},

	"Binomial": {func(a, _, _ expr) model.Dist { return model.Binomial(6, a) },
		func(a, _, _ float64) plain { return plainCounts(6, distuv.Binomial{N: 6, P: a}.Prob) }, true},
	"Poisson": {func(a, _, _ expr) model.Dist { return model.Poisson(times(4, a)) }, func(a, _, _ float64) plain { return plainPoisson(4 * a) }, true},
	"NegativeBinomial": {func(a, b, _ expr) model.Dist { return model.NegativeBinomial(times(3, a), times(5, b)) },
		func(a, b, _ float64) plain { return plainNegativeBinomial(3*a, 5*b) }, true},
	"BetaBinomial": {func(a, b, _ expr) model.Dist { return model.BetaBinomial(7, times(3, a), times(4, b)) },
		func(a, b, _ float64) plain { return plainBetaBinomial(7, 3*a, 4*b) }, true},
	"OrderedLogistic": {func(a, b, _ expr) model.Dist {
		return model.OrderedLogistic(a, outer(b, -3, -1, 0.5, 1, 4))
	}, func(a, b, _ float64) plain { return plainOrdinal(a, -3*b, -b, b/2, b, 4*b) }, true},
	"Categorical": {func(a, _, _ expr) model.Dist { return model.Categorical(model.Exp(outer(a, 0, 1, -1, 2, 0.5, 0))) },
		func(a, _, _ float64) plain {
			return plainCounts(5, distuv.NewCategorical([]float64{1, math.Exp(a), math.Exp(-a), math.Exp(2 * a), math.Exp(a / 2), 1}, nil).Prob)
		}, true},
	"geometric": {func(a, _, _ expr) model.Dist { return geometric.Dist(a) }, func(a, _, _ float64) plain { return plainGeometric(a) }, true},
	"zero-inflated": {func(a, _, c expr) model.Dist { return model.Mixture(c, model.Poisson(0), model.Poisson(times(4, a))) },
		func(a, _, c float64) plain {
			return plainPoisson(4*a).mixed(1-c, plainCounts(0, func(float64) float64 { return 1 }))
		}, true},
	"Hurdle of counts": {func(a, b, c expr) model.Dist {
		return model.Hurdle(c, model.NegativeBinomial(times(3, a), times(5, b)))
	},
		func(a, b, c float64) plain { return plainNegativeBinomial(3*a, 5*b).hurdle(c) }, true},
}

// outer returns the row times x, or a matrix with such a row for each element of x.
func outer(x expr, row ...float64) expr {
	if x.Len() == 1 {
		return model.Mul(x, row)
	}
	return model.MatMul(x.Reshape(x.Len(), 1), [][]float64{row})
}

func (f family) compositions() map[string]composition {
	return map[string]composition{
		"whole": {func(a, b, c, _, _ expr) model.Dist { return f.dist(a, b, c) }, func(a, b, c, _, _ float64) plain { return f.plain(a, b, c) }},
		"Bounded": {func(a, b, c, lo, hi expr) model.Dist { return model.Bounded(f.dist(a, b, c), lo, hi) },
			func(a, b, c, lo, hi float64) plain { return f.plain(a, b, c).bounded(lo, hi) }},
		"Censored": {func(a, b, c, lo, hi expr) model.Dist { return model.Censored(f.dist(a, b, c), lo, hi) },
			func(a, b, c, lo, hi float64) plain { return f.plain(a, b, c).censored(lo, hi) }},
		"late entry": {func(a, b, c, lo, hi expr) model.Dist {
			return model.Censored(model.Bounded(f.dist(a, b, c), lo, inf), -inf, hi)
		},
			func(a, b, c, lo, hi float64) plain { return f.plain(a, b, c).bounded(lo, inf).censored(-inf, hi) }},
	}
}

// limits returns a lower and an upper limit for each of n rows, some of them infinite.
func (f family) limits(n int, r *rng.Rand) (lower, upper []float64) {
	lows, highs := []float64{-inf, 0, 0.25, 0.4}, []float64{0.6, 0.75, 1.125, inf}
	if f.discrete {
		lows, highs = []float64{-inf, 0, 1, 2}, []float64{3, 4, 9, inf}
	}
	for range n {
		lower, upper = append(lower, lows[r.IntN(4)]), append(upper, highs[r.IntN(4)])
	}
	return lower, upper
}

func dataOf(values []float64) expr {
	if len(values) == 1 {
		return model.Const(values[0])
	}
	return model.Const(values)
}

func eachComposition(t *testing.T, test func(t *testing.T, f family, c composition)) {
	for name, f := range families {
		for form, c := range f.compositions() {
			t.Run(name+"/"+form, func(t *testing.T) { test(t, f, c) })
		}
	}
}

// The observations are the model's own predictions, so they lie on limits and at zeros.
func TestComposedDensitiesAndTails(t *testing.T) {
	const n = 9

	eachComposition(t, func(t *testing.T, f family, c composition) {
		r := rng.New(mctest.Seed(uint64(crc32.ChecksumIEEE([]byte(t.Name())))))
		for range max(1, longTrials()/100) {
			var size [4]int // of each argument, and of the limits
			for j := range size {
				size[j] = 1 + (n-1)*r.IntN(2)
			}
			x := uniforms(4*n, 0.2, 0.9, r)
			lower, upper := f.limits(size[3], r)
			dist := func(v expr) model.Dist {
				return c.dist(part(v, 0, size[0]), part(v, n, size[1]), part(v, 2*n, size[2]), dataOf(lower), dataOf(upper))
			}
			y := evalAtRandom(model.Draw(dist(model.Const(x)), n), 1, r)[0]
			logProb, at := make([]float64, n), make([]plain, n)
			for i := range at {
				at[i] = c.plain(x[i%size[0]], x[n+i%size[1]], x[2*n+i%size[2]], lower[i%size[3]], upper[i%size[3]])
				logProb[i] = math.Log(at[i].likelihood(y[i]))
			}
			observed := build(func(m *model.Model) { m.Observe("y", y, dist(m.Vector("x", 4*n, model.Flat()))) })
			mctest.Close(t, "log likelihood", observed.LogProb(x), floats.Sum(logProb), 1e-8)
			closeAll(t, fmt.Sprint("pointwise at ", y), mctest.Must(observed.LogLikelihood(mat.NewDense(1, 4*n, x)))[0], logProb, 1e-8)
			checkGradient(t, observed, x)
			checkTails(t, dist, at, x, []float64{-inf, -0.1, 0, 0.25, 0.5, 0.75, 2, 3.5, inf})
		}
	})
}

// checkTails tries both tails at the points, and at the last of x, which are parameters.
func checkTails(t *testing.T, dist func(v expr) model.Dist, at []plain, x, points []float64) {
	t.Helper()
	n := len(at)
	for _, moving := range []bool{false, true} {
		posterior := build(func(m *model.Model) {
			v, where := m.Vector("x", len(x), model.Flat()), model.Const(points)
			if moving {
				where, points = v.Slice(3*n, 4*n), x[3*n:]
			}
			below, above := m.Derive("below", model.Exp(model.LogCDF(dist(v), where))), m.Derive("above", model.Exp(model.LogCCDF(dist(v), where)))
			m.Factor("f", model.Sub(below, model.Square(above)))
		})
		got := natural(posterior, x)[len(x):]
		for i, p := range at {
			closeAll(t, fmt.Sprint("tails at ", points[i]), []float64{got[i], got[n+i]}, []float64{p.cdf(points[i]), 1 - p.cdf(points[i])}, 1e-9)
		}
		checkGradient(t, posterior, x)
	}
}

func evalAtRandom(x expr, n int, r *rng.Rand) [][]float64 {
	posterior := build(func(m *model.Model) { m.Param("unused", model.Normal(0, 1)) })
	return mctest.Must(mctest.Must(posterior.Prior(n, r)).Eval(x, r))
}

// Each draw is turned into a uniform by the reference, spread at random over any point mass.
func TestComposedDraws(t *testing.T) {
	const n = 8
	eachComposition(t, func(t *testing.T, f family, c composition) {
		r := rng.New(mctest.Seed(42))
		a, b, w := uniforms(n, 0.2, 0.9, r), uniforms(n, 0.2, 0.9, r), uniforms(n, 0.2, 0.9, r)
		lower, upper := f.limits(n, r)
		table := evalAtRandom(model.Draw(c.dist(dataOf(a), dataOf(b), dataOf(w), dataOf(lower), dataOf(upper))), max(2000, 20*longTrials())/n, r)
		var ranks []float64
		for i := range n {
			p := c.plain(a[i], b[i], w[i], lower[i], upper[i])
			for _, y := range column(table, i) {
				if !(p.likelihood(y) > 0) {
					t.Fatalf("row %d drew %g, which is impossible", i, y)
				}
				ranks = append(ranks, p.cdf(y)-r.Float64()*p.mass(y))
			}
		}
		gof.Continuous(t, "ranks", ranks, distuv.UnitUniform.CDF)
	})
}
