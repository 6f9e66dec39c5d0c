package model_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// exactMultinomial is the textbook's formula in many digits.
func exactMultinomial(counts, weights []float64) float64 {
	total, sum := widen(floats.Sum(counts)+1).lgamma(), widen(0)
	for _, w := range weights {
		sum = sum.add(widen(w))
	}
	for j, k := range counts {
		if k > 0 {
			total = total.sub(widen(k + 1).lgamma()).add(widen(weights[j]).log().sub(sum.log()).scale(k))
		}
	}
	return total.float()
}

func TestMultinomialDensity(t *testing.T) {
	x, counts := uniforms(9, 0.2, 0.9, rng.New(mctest.Seed(46))), [][]float64{{2, 0, 5}, {0, 0, 0}, {1, 3, 4}}
	for _, scale := range []float64{1, 1e4} {
		var y [][]float64
		var trials, shared, own []float64
		for i, row := range counts {
			y = append(y, floats.ScaleTo(make([]float64, 3), scale, row))
			trials, shared, own = append(trials, floats.Sum(y[i])), append(shared, exactMultinomial(y[i], x[:3])), append(own, exactMultinomial(y[i], x[3*i:][:3]))
		}
		checkFunction(t, func(v expr) expr { return model.LogProb(model.Multinomial(trials, v.Slice(0, 3)), y) }, x, shared)
		checkFunction(t, func(v expr) expr { return model.LogProb(model.Multinomial(trials, v.Reshape(3, 3)), y) }, x, own)
		observed := build(func(m *model.Model) {
			m.Observe("y", slices.Concat(y[0], y[0]), model.Multinomial(trials[0], m.Vector("w", 3, model.Flat())))
		})
		closeAll(t, "pointwise", mctest.Must(observed.LogLikelihood(mat.NewDense(1, 3, x[:3])))[0], []float64{shared[0], shared[0]}, 1e-10)
	}
	huge, weights := []float64{1e12, 0, 3e12}, []float64{1, 0, 3}
	got, slopes := valueAndSlopes(func(w []expr) expr { return model.LogProb(model.Multinomial(4e12, model.Concat(w...)), huge) }, weights, 1)
	mctest.Close(t, "at the mode of huge counts", got, exactMultinomial(huge, weights), 1e-10)
	mctest.Close(t, "the slope there", slopes[0], 0, 1e-2) // of terms that are 1e12
}

func TestMultinomialDraws(t *testing.T) {
	weights := []float64{1, 0, 3, 2}
	table := evalAtRandom(model.Draw(model.Multinomial([]int{5, 40}, weights)), 20000, rng.New(mctest.Seed(47)))
	for row, trials := range []int{5, 40} {
		side := trials + 1
		counts, want := make([]int, side*side), make([]float64, side*side)
		for _, draw := range table {
			y := draw[4*row:][:4]
			if y[1] != 0 || floats.Sum(y) != float64(trials) {
				t.Fatalf("%v was drawn for %d trials", y, trials)
			}
			counts[int(y[0])*side+int(y[2])]++
		}
		for cell := range want {
			if first, third := float64(cell/side), float64(cell%side); first+third <= float64(trials) {
				want[cell] = math.Exp(binomial(float64(trials), 1.0/6).LogProb(first))
				if rest := float64(trials) - first; rest > 0 {
					want[cell] *= math.Exp(binomial(rest, 0.6).LogProb(third))
				}
			}
		}
		gof.Counts(t, "cells", counts, want)
	}
}

func TestTwoWeightsKeepTheirMeaning(t *testing.T) {
	x, y := []float64{0.2, 0.6, 0.9}, []float64{0.5, 1.5, -1}
	of := func(weights expr, n int) expr {
		return model.LogProb(model.Mixture(weights, model.Normal(0, 1), model.Normal(1, 2)), y[:n])
	}
	want := func(p ...float64) (logProb []float64) {
		for i, w := range p {
			logProb = append(logProb, mix(w, normal(0, 1), normal(1, 2)).LogProb(y[i]))
		}
		return logProb
	}
	checkFunction(t, func(v expr) expr { return of(v.Slice(0, 2), 2) }, x, want(0.25, 0.25))
	checkFunction(t, func(v expr) expr { return of(v.Slice(0, 2).Reshape(2, 1), 2) }, x, want(0.2, 0.6))
	checkFunction(t, func(v expr) expr { return of(v.Slice(0, 1), 1) }, x, want(0.2))
	checkFunction(t, func(v expr) expr { return of(v, 3) }, x, want(x...))
}

// A state with only a density cannot have emitted another's point mass.
func TestHiddenMarkovWithAHurdle(t *testing.T) {
	states := model.StateProbs(model.HiddenMarkov([]float64{0.5, 0.5}, [][]float64{{0.9, 0.1}, {0.1, 0.9}},
		model.Hurdle(0.3, model.Exponential(1)), model.Exponential(2)), []float64{0, 1})
	closeAll(t, "first state", evalAtRandom(states, 1, rng.New(1))[0][:2], []float64{1, 0}, 1e-12)
}

func TestMistakesInNewFamilies(t *testing.T) {
	y, one := []float64{0, 1, 2}, model.Const(1)
	formula := func(f func(x expr, a []expr) expr) model.Custom { return model.Custom{Name: "Mine", LogProb: f} }
	bare := formula(gumbel.LogProb)
	for want, d := range map[string]func(s, v expr) model.Dist{
		`Weibull|shape is 0`:                 func(s, _ expr) model.Dist { return model.Weibull(0, s) },
		`value 0 at index 0|Weibull`:         func(s, _ expr) model.Dist { return model.Censored(model.Weibull(s, s), 0, 9) },
		`value 2 at index 2|record a censor`: func(s, _ expr) model.Dist { return model.Censored(model.Normal(0, s), -inf, []float64{inf, 1, 1}) },
		`Censored|lower limit 3|at index 1`:  func(s, _ expr) model.Dist { return model.Censored(model.Normal(0, s), []int{0, 3, 0}, 2) },
		`a limit is a vector of 2`:           func(_, v expr) model.Dist { return model.Censored(model.Normal(v, 1), []int{0, 0}, 9) },
		`limit is 2.5|whole number`:          func(s, _ expr) model.Dist { return model.Censored(model.Poisson(s), 0, 2.5) },
		`cannot be Censored|improper`:        func(_, _ expr) model.Dist { return model.Censored(model.Flat(), 0, 2) },
		`cannot be Censored|single values`:   func(_, v expr) model.Dist { return model.Censored(model.MultiNormal(v, model.Identity(3)), 0, 2) },
		`NaN at index 1`: func(s, _ expr) model.Dist {
			return model.Censored(model.Normal(0, s), 0, []float64{inf, math.NaN(), 3})
		},
		`+Inf at index 0|only bounds`: func(s, _ expr) model.Dist {
			return model.Censored(model.Normal(0, s), 0, model.Add([]float64{inf, 1, 3}, 1))
		},
		`mu: |+Inf at index 2`:                func(s, _ expr) model.Dist { return model.Normal([]float64{0, 0, inf}, s) },
		`bound depends|must be data`:          func(s, _ expr) model.Dist { return model.Bounded(model.Poisson(1), 0, s) },
		`value 0 at index 0|between 1 and`:    func(s, _ expr) model.Dist { return model.Bounded(model.Poisson(s), 1, inf) },
		`lower bound 1|upper bound 0`:         func(s, _ expr) model.Dist { return model.Bounded(model.Poisson(s), 0.2, 0.8) },
		`0 at index 0|Gamma`:                  func(s, _ expr) model.Dist { return model.Bounded(model.Gamma(s, 1), []float64{-inf, 0.5, 1}, inf) },
		`value 2|BetaBinomial`:                func(s, _ expr) model.Dist { return model.BetaBinomial(1, s, s) },
		`BetaBinomial|trials come first`:      func(s, _ expr) model.Dist { return model.BetaBinomial(0.5, s, 10) },
		`BetaBinomial|must be data`:           func(s, _ expr) model.Dist { return model.BetaBinomial(s, 1, 1) },
		`must increase|0 at index 1`:          func(s, _ expr) model.Dist { return model.OrderedLogistic(s, []int{1, 0}) },
		`value 2|OrderedLogistic|count from`:  func(s, _ expr) model.Dist { return model.OrderedLogistic(s, 0) },
		`eta is|cutpoints is a 1×2`:           func(_, v expr) model.Dist { return model.OrderedLogistic(v, [][]float64{{0, 1}}) },
		`sum to 3|trials are 4`:               func(_, v expr) model.Dist { return model.Multinomial(4, model.Softmax(v)) },
		`Multinomial|must be data`:            func(s, v expr) model.Dist { return model.Multinomial(s, model.Softmax(v)) },
		`Multinomial|at least 2`:              func(s, _ expr) model.Dist { return model.Multinomial(3, s) },
		`trials is a vector of 2`:             func(_, v expr) model.Dist { return model.Multinomial([]int{3, 3}, v.Reshape(1, 3)) },
		`Hurdle|p is 2`:                       func(s, _ expr) model.Dist { return model.Hurdle(2, model.Poisson(s)) },
		`Hurdle|p is a vector of 2`:           func(_, v expr) model.Dist { return model.Hurdle([]float64{0.1, 0.2}, model.PoissonLog(v)) },
		`Hurdle|not a proper`:                 func(s, _ expr) model.Dist { return model.Hurdle(s, model.Flat()) },
		`Hurdle|point masses`:                 func(s, _ expr) model.Dist { return model.Hurdle(0.5, model.Censored(model.Normal(0, s), 0, 9)) },
		`value 1 at index 1|Beta`:             func(s, _ expr) model.Dist { return model.Hurdle(0.5, model.Beta(s, s)) },
		`weight is 3 at index 2|of the first`: func(s, _ expr) model.Dist { return model.Mixture([]int{1, 1, 3}, model.Poisson(s), model.Poisson(1)) },
		`Custom|LogProb is nil`:               func(s, _ expr) model.Dist { return model.Custom{}.Dist(s) },
		`Mine|needs a LogCDF`:                 func(s, _ expr) model.Dist { return model.Positive(bare.Dist(one, s)) },
		`Mine|LogProb|not among its args`: func(s, _ expr) model.Dist {
			return formula(func(x expr, _ []expr) expr { return model.Mul(x, s) }).Dist()
		},
		`Mine|LogProb|for each element`: func(s, _ expr) model.Dist {
			return formula(func(x expr, _ []expr) expr { return model.Sum(x) }).Dist(s)
		},
		`Mine|LogProb|Log of the data`: func(s, _ expr) model.Dist {
			return formula(func(x expr, _ []expr) expr { return model.Log(model.Sub(x, 1)) }).Dist(s)
		},
		`Mine|LogProb|never set`:              func(s, _ expr) model.Dist { return formula(func(expr, []expr) expr { return expr{} }).Dist(s) },
		`value 0 at index 0|between 1 and +I`: func(s, _ expr) model.Dist { return pareto.Dist(one, s) },
	} {
		refuses(t, `"y"|`+want, func(m *model.Model, s, v expr) { m.Observe("y", y, d(s, v)) })
	}
	for want, d := range map[string]model.Dist{
		`Censored has point masses`: model.Censored(model.Normal(0, 1), 0, 1),
		`Hurdle has point masses`:   model.Hurdle(0.5, model.Exponential(1)),
		`Mixture has point masses`:  model.Mixture(0.5, model.Normal(0, 1), model.Hurdle(0.5, model.Exponential(1))),
		`Multinomial is discrete`:   model.Multinomial(3, []int{1, 1}),
	} {
		refuses(t, `"x"|`+want, func(m *model.Model, _, _ expr) { m.Vector("x", 2, d) })
	}
	refuses(t, `"x"|improper`, func(m *model.Model, _, _ expr) {
		m.Derive("d", m.Vector("x", 2, model.Bounded(model.Flat(), 0, []float64{1, inf})))
	})
	refuses(t, `"f"|LogCDF|Dirichlet has no distribution function`, func(m *model.Model, s, v expr) { m.Factor("f", model.LogCDF(model.Dirichlet(s), v)) })
	refuses(t, `"f"|LogCCDF|lengths`, func(m *model.Model, _, v expr) { m.Factor("f", model.LogCCDF(model.Normal(v, 1), []int{1, 2})) })
}

func TestMistakesInNewPredictions(t *testing.T) {
	m, one := model.New(), model.Const(1)
	x := m.Param("x", model.Flat())
	m.Factor("f", x)
	posterior, stray := mctest.Must(m.Build()), pareto
	stray.Draw = func([]float64, *rng.Rand) float64 { return 0.5 }
	bare := model.Custom{Name: "Mine", LogProb: gumbel.LogProb}.Dist(one, one)
	for want, d := range map[string]model.Dist{
		"Weibull: shape is -1":         model.Censored(model.Weibull(x, 1), 0, 2),
		"Censored: the lower limit 0":  model.Censored(model.Normal(0, 1), 0, x),
		"Hurdle: p is -1":              model.Hurdle(x, model.Poisson(1)),
		"Poisson: rate is -1":          model.Hurdle(0.5, model.Poisson(x)),
		"cutpoints must increase":      model.OrderedLogistic(0, model.Mul(x, []int{1, 2})),
		"Multinomial: weights is -1":   model.Multinomial(3, model.Concat(one, x)),
		"bounds hold no probability":   model.Bounded(model.Poisson(model.Add(x, 1)), 1, inf),
		`"Mine" needs a Draw`:          model.Mixture(0.5, bare, model.Normal(0, 1)),
		"Draw gave 0.5, which is outs": stray.Dist(one, one),
	} {
		_, err := posterior.PredictNew(mat.NewDense(1, 1, []float64{-1}), d, rng.New(1))
		mctest.Error(t, err, model.ErrInvalid, want)
	}
	_, _, err := build(param(bare)).Split()
	mctest.Error(t, err, target.ErrNoPrior, `"x"`, "needs a Draw")
}
