package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

func TestPoissonFarAboveItsBound(t *testing.T) {
	y, lower, upper := []float64{2, 3, 0, 7, 40, 5}, []float64{0, 2, 0, 1, 0, 5}, []float64{3, 3, 1, 10, 50, 5}
	for _, logRate := range []float64{-30, 1, 9, 10.7, 13, 14, 25, 40, 100, 800} {
		want := make([]float64, len(y))
		for i := range y {
			relative := func(k float64) float64 {
				logFactorial, _ := math.Lgamma(k + 1)
				return (k-y[i])*logRate - logFactorial
			}
			var terms []float64
			for k := lower[i]; k <= upper[i]; k++ {
				terms = append(terms, relative(k))
			}
			want[i] = relative(y[i]) - floats.LogSumExp(terms)
		}
		t.Run(fmt.Sprint(logRate), func(t *testing.T) {
			posterior := build(func(m *model.Model) {
				d := model.Bounded(model.PoissonLog(m.Vector("logRate", len(y)+1, model.Flat())), append(lower, 1), append(upper, inf))
				m.Observe("y", append(y, 1), d)
			})
			x := append(slices.Repeat([]float64{logRate}, len(y)), 0)
			want = append(want, -math.Log(math.E-1))
			closeAll(t, "log likelihood", mctest.Must(fitAt(posterior, x).LogLikelihood())[0], want, 2e-9)
			mctest.Close(t, "log density", posterior.LogProb(x), floats.Sum(want), 2e-9)
			if logRate < 5 || logRate > 13 { // in between, rounding error swamps a finite difference
				checkGradient(t, posterior, x)
			}
		})
	}
}

func TestADrawGivesTheTrials(t *testing.T) {
	const draws = 20000
	m := model.New()
	p := m.Param("p", model.Uniform(0, 1))
	fit, r := fitAt(mctest.Must(m.Build()), slices.Repeat([][]float64{{0.3}}, draws)...), rng.New(1)
	left := model.Sub(40, model.Draw(model.Binomial(40, 0.5)))
	few := model.Draw(model.Binomial(2, 0.5))
	for name, c := range map[string]struct {
		x    expr
		mean float64
	}{
		"chain":         {model.Draw(model.Binomial(left, p)), 6},
		"its spread":    {model.Square(model.Draw(model.Binomial(left, p))), 40*0.15*0.85 + 36},
		"BetaBinomial":  {model.Draw(model.BetaBinomial(left, 1, 3)), 5},
		"Multinomial":   {model.Draw(model.Multinomial(left, []float64{1, 3})).At(1), 15},
		"Censored":      {model.Draw(model.Censored(model.Binomial(few, p), 0, 1)), 1 - 0.85*0.85},
		"Bounded":       {model.Draw(model.Bounded(model.Binomial(model.Add(few, 1), 0.5), 0, 1)), 0.5/4 + 2.0/3/2 + 0.75/4},
		"LogProb":       {model.Exp(model.LogProb(model.Binomial(few, p), 1)), 2 * 0.15 * 0.85},
		"LogProb at 0":  {model.Exp(model.LogProb(model.Binomial(few, p), 0)), 0.85 * 0.85},
		"capped trials": {model.Exp(model.LogProb(model.BetaBinomial(model.Greater(few, 0), 1, 1), 1)), 0.75 / 2},
		"LogCCDF":       {model.Exp(model.LogCCDF(model.Binomial(few, p), 1)), 0.15 * 0.15},
	} {
		mean, sd := stat.MeanStdDev(column(mctest.Must(fit.Eval(c.x, r)), 0), nil)
		if !(math.Abs(mean-c.mean) < 4.5*sd/math.Sqrt(draws)) {
			t.Errorf("%s: the mean is %g, want %g", name, mean, c.mean)
		}
	}
	fraction := model.Binomial(model.Draw(model.Exponential(1)), p)
	for _, x := range []expr{model.Draw(fraction), model.LogProb(fraction, 0), model.LogCDF(fraction, 0)} {
		_, err := fit.Eval(x, r)
		mctest.Error(t, err, model.ErrInvalid, "Binomial", "trials", "whole number")
	}
	_, err := fit.Eval(model.LogProb(model.Multinomial(few, []float64{1, 3}), []float64{1, 1}), r)
	mctest.Error(t, err, model.ErrInvalid, "Multinomial", "must be data")
}

// Far from the bounds, a density and its mass agree in every digit.
func TestRoundingMakesNoModeFarFromTheBounds(t *testing.T) {
	for name, family := range map[string]func(far expr) model.Dist{
		"Normal":           func(far expr) model.Dist { return model.Normal(far, 1) },
		"Laplace":          func(far expr) model.Dist { return model.Laplace(far, 0.01) },
		"Gamma":            func(far expr) model.Dist { return model.Gamma(far, 1) },
		"NegativeBinomial": func(far expr) model.Dist { return model.NegativeBinomial(far, far) },
		"Mixture": func(far expr) model.Dist {
			return model.Mixture(0.5, model.Poisson(far), model.Poisson(model.Mul(2, far)))
		},
	} {
		posterior := build(func(m *model.Model) {
			m.Observe("y", []float64{2}, model.Bounded(family(model.Exp(m.Param("logFar", model.Flat()))), 0, 3))
		})
		for logFar := 30.0; logFar < 200; logFar += 1.7 {
			// The true value is below -25. NaN counts as outside the support.
			if logProb := posterior.LogProb([]float64{logFar}); logProb > -20 {
				t.Errorf("%s: the log density at exp(%g) is %g", name, logFar, logProb)
			}
		}
	}
}
