package model_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// Each density is at x = 1, and each value is mpmath's at 400 digits, or exact.
func TestCompositionsFarInTheTails(t *testing.T) {
	twoModes := func(x expr) model.Dist {
		return model.Mixture(0.3, model.Normal(times(-30, x), 1), model.Normal(30, x))
	}
	for name, c := range map[string]struct {
		dist    func(x expr) model.Dist
		y, want float64
	}{
		"Gamma above":   {func(x expr) model.Dist { return model.Bounded(model.Gamma(times(2, x), 1), 1000, inf) }, 1001, -1},
		"Gamma below":   {func(x expr) model.Dist { return model.Bounded(model.Gamma(times(50, x), 1), 0, 1e-30) }, 1e-30, math.Log(50e30)},
		"Gamma between": {func(x expr) model.Dist { return model.Bounded(model.Gamma(times(2.5, x), x), 900, 901) }, 900.5, -0.041188333104926},
		"narrow Gamma":  {func(x expr) model.Dist { return model.Bounded(model.Gamma(times(2.5, x), x), 900, 900+0x1p-30) }, 900 + 0x1p-31, 30 * math.Ln2},
		"narrow kink":   {func(x expr) model.Dist { return model.Bounded(model.Laplace(0, x), -1e-4, 2e-4) }, 1e-4, -1e-4 - math.Log(-math.Expm1(-1e-4)-math.Expm1(-2e-4))},
		"between modes": {func(x expr) model.Dist { return model.Bounded(twoModes(x), -1, 1) }, 0.9, 0.10680643258676},
		"Poisson above": {func(x expr) model.Dist { return model.Bounded(model.Poisson(x), 500, inf) }, 501, -6.2186040957795},
		"Poisson below": {func(x expr) model.Dist { return model.Bounded(model.Poisson(times(2000, x)), 1, 2) }, 1, -math.Log(1001)},
		"one count":     {func(x expr) model.Dist { return model.Bounded(model.Poisson(times(50, x)), 2.5, 3.5) }, 3, 0},
		"rare Poisson":  {func(x expr) model.Dist { return model.Hurdle(0.5, model.PoissonLog(times(-900, x))) }, 2, -900 - 2*math.Ln2},
		"rare negative binomial": {func(x expr) model.Dist {
			return model.Hurdle(0.5, model.NegativeBinomial(model.Exp(times(-900, x)), 1))
		},
			2, -900 - math.Ln2},
		"high hurdle":      {func(x expr) model.Dist { return model.Hurdle(model.Logistic(times(900, x)), model.Exponential(1)) }, 1, -901},
		"low hurdle":       {func(x expr) model.Dist { return model.Hurdle(model.Logistic(times(-900, x)), model.Exponential(1)) }, 0, -900},
		"censored above":   {func(x expr) model.Dist { return model.Censored(model.Weibull(times(3, x), x), -inf, 20) }, 20, -8000},
		"censored below":   {func(x expr) model.Dist { return model.Censored(model.Weibull(times(3, x), x), 1e-200, inf) }, 1e-200, 3 * math.Log(1e-200)},
		"censored count":   {func(x expr) model.Dist { return model.Censored(model.Binomial(3000, times(0.5, x)), 0, 2999) }, 2999, math.Log(3001) - 3000*math.Ln2},
		"censored at once": {func(x expr) model.Dist { return model.Censored(model.Weibull(times(3, x), x), -inf, 0) }, 0, 0},
		"censors nothing":  {func(x expr) model.Dist { return model.Censored(model.Exponential(times(2, x)), 0, 5) }, 0, math.Ln2},
		"last category":    {func(x expr) model.Dist { return model.OrderedLogistic(times(-900, x), []int{0, 1}) }, 2, -901},
		"two categories":   {func(x expr) model.Dist { return model.OrderedLogistic(times(900, x), x) }, 0, -899},
		"many trials":      {func(x expr) model.Dist { return model.BetaBinomial(20000, times(2, x), x) }, 7000, math.Log(2 * 7001.0 / (20001 * 20002))},
		"every trial":      {func(x expr) model.Dist { return model.BetaBinomial(1e9, x, x) }, 1e9, -math.Log(1e9 + 1)},
	} {
		t.Run(name, func(t *testing.T) {
			posterior := build(func(m *model.Model) { m.Observe("y", []float64{c.y}, c.dist(m.Param("x", model.Flat()))) })
			mctest.Close(t, "log density", posterior.LogProb([]float64{1}), c.want, 1e-9)
			checkGradient(t, posterior, []float64{1})
		})
	}
}

// TestAgainstMpmath vouches for the tails by which the draws are ranked.
func TestDrawsFarInTheTails(t *testing.T) {
	const n = 3000
	for name, c := range map[string]struct {
		dist         model.Dist
		lower, upper float64
		step         float64 // 1 for counts
	}{
		"Gamma above":       {model.Gamma(2.5, 1), 1e4, inf, 0},
		"Gamma below":       {model.Gamma(50, 1), -inf, 1e-30, 0},
		"Beta":              {model.Beta(400, 3), -inf, 1e-3, 0},
		"StudentT":          {model.StudentT(30, 0, 1), -inf, -1e20, 0},
		"Weibull":           {model.Weibull(3, 1), 20, inf, 0},
		"Custom":            {gumbel.Dist(model.Const(0), model.Const(1)), -inf, -8, 0},
		"Poisson above":     {model.Poisson(1000), 4000, inf, 1},
		"Poisson below":     {model.Poisson(1e4), -inf, 5000, 1},
		"negative binomial": {model.NegativeBinomial(3, 2), 5000, inf, 1},
		"beta-binomial":     {model.BetaBinomial(60, 2, 50), 55, inf, 1},
	} {
		t.Run(name, func(t *testing.T) {
			r := rng.New(mctest.Seed(45))
			y := model.Draw(model.Bounded(c.dist, c.lower, c.upper), n)
			tail, edge := model.LogCCDF[expr], c.lower-c.step
			if math.IsInf(c.lower, -1) {
				tail, edge = model.LogCDF[expr], c.upper
			}
			share := func(x expr) expr { return model.Exp(model.Sub(tail(c.dist, x), tail(c.dist, model.Const(edge)))) }
			at, before := share(y), share(model.Sub(y, c.step))
			ranks := model.Add(at, model.Mul(model.Sub(before, at), model.Draw(model.Uniform(0, 1), n)))
			gof.Continuous(t, "ranks", evalAtRandom(ranks, 1, r)[0], distuv.UnitUniform.CDF)
		})
	}
}

func TestRepeatedLimits(t *testing.T) {
	upper := slices.Repeat([]float64{0.5, inf, 2}, 8)
	y := slices.Repeat([]float64{0.5, 3, 1}, 8)
	for _, name := range []string{"Gamma", "Gumbel"} {
		f, want := families[name], make([]float64, len(y))
		for i := range want {
			want[i] = math.Log(f.plain(0.7, 0.4, 0).censored(-inf, upper[i]).likelihood(y[i]))
		}
		checkFunction(t, func(v expr) expr { return model.LogProb(model.Censored(f.dist(v.At(0), v.At(1), v), -inf, upper), y) }, []float64{0.7, 0.4}, want)
	}
}

func TestIntervalFromTwoLogCDFs(t *testing.T) {
	for _, start := range []float64{1e-100, 1, 600} {
		got, slopes := valueAndSlopes(func(a []expr) expr {
			d := model.Gamma(1, a[0])
			return model.Log(model.Sub(model.Exp(model.LogCDF(d, 2*start)), model.Exp(model.LogCDF(d, start))))
		}, []float64{1}, 1)
		closeAll(t, "log probability and slope", append(slopes, got), []float64{start/math.Expm1(start) - start, math.Log(-math.Expm1(-start)) - start}, 1e-9)
	}
}

func TestTailsOfAStrayArgumentAreImpossible(t *testing.T) {
	for name, dist := range map[string]func(x expr) model.Dist{
		"Normal":          func(x expr) model.Dist { return model.Normal(0, x) },
		"StudentT":        func(x expr) model.Dist { return model.StudentT(x, 0, 1) },
		"Weibull":         func(x expr) model.Dist { return model.Weibull(x, 1) },
		"Gamma":           func(x expr) model.Dist { return model.Gamma(x, 1) },
		"Beta":            func(x expr) model.Dist { return model.Beta(1, x) },
		"Bernoulli":       func(x expr) model.Dist { return model.Bernoulli(x) },
		"Poisson":         func(x expr) model.Dist { return model.Poisson(x) },
		"BetaBinomial":    func(x expr) model.Dist { return model.BetaBinomial(4, x, 1) },
		"OrderedLogistic": func(x expr) model.Dist { return model.OrderedLogistic(0, model.Mul(x, []int{1, 2, 3})) },
		"Hurdle":          func(x expr) model.Dist { return model.Hurdle(model.Sub(1, x), model.Poisson(2)) },
	} {
		for use, f := range map[string]func(d model.Dist) expr{
			"LogCDF":  func(d model.Dist) expr { return model.LogCDF(d, 0.5) },
			"LogCCDF": func(d model.Dist) expr { return model.LogCCDF(d, 0.5) },
			"LogProb": func(d model.Dist) expr { return model.LogProb(d, 0) },
		} {
			posterior := build(func(m *model.Model) { m.Factor("f", f(dist(m.Param("x", model.Flat())))) })
			if got := posterior.LogProb([]float64{-0.5}); got > -inf {
				t.Errorf("%s of %s is %g", use, name, got)
			}
		}
	}
}
