package model_test

import (
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// longTrials is 0 unless the long tests of the distributions are asked for.
func longTrials() int {
	trials, _ := strconv.Atoi(os.Getenv("ERGODIC_FAMILY_TRIALS"))
	return trials
}

// calibrate tests a likelihood of three arguments, each uniform from 0.2 to 0.9.
func calibrate(t *testing.T, dist func(a, b, c expr) model.Dist, simulate func(a, b, c float64, r *rng.Rand) []float64) error {
	if testing.Short() {
		t.Skip("it runs many chains")
	}
	argument := func(u float64) float64 { return 0.2 + 0.7/(1+math.Exp(-u)) }
	return chaintest.Calibration(t.Context(), chaintest.Model{
		Dim: 3,
		Prior: func(x []float64, r *rng.Rand) {
			for j := range x {
				x[j] = math.Log(r.ExpFloat64() / r.ExpFloat64())
			}
		},
		Simulate: func(x []float64, r *rng.Rand) []float64 {
			return simulate(argument(x[0]), argument(x[1]), argument(x[2]), r)
		},
		Posterior: func(y []float64) (target.LogDensity, chain.Method) {
			return build(func(m *model.Model) {
				v := m.Vector("v", 3, model.Uniform(0.2, 0.9))
				m.Observe("y", y, dist(v.At(0), v.At(1), v.At(2)))
			}), hmc.NUTS{}
		},
	}, chaintest.Config{Seed: mctest.Seed(43), Trials: max(200, longTrials()), Warmup: 20, Steps: 10})
}

// calibrateForm simulates one form of a family by its plain reference, and fits another.
func calibrateForm(t *testing.T, f family, simulated, fitted string) error {
	lower, upper := f.limits(48, rng.New(mctest.Seed(44)))
	forms := f.compositions()
	return calibrate(t, func(a, b, c expr) model.Dist { return forms[fitted].dist(a, b, c, dataOf(lower), dataOf(upper)) },
		func(a, b, c float64, r *rng.Rand) (y []float64) {
			for i := range lower {
				y = append(y, forms[simulated].plain(a, b, c, lower[i], upper[i]).quantile(r.OpenFloat64(), lower[i], upper[i]))
			}
			return y
		})
}

func TestFamiliesAreCalibrated(t *testing.T) {
	mctest.Long(t, "ERGODIC_FAMILY_TRIALS")
	cases := []string{"Weibull/Censored", "Gumbel/late entry", "BetaBinomial/whole", "OrderedLogistic/whole", "Poisson/Bounded", "Hurdle/whole", "Hurdle of counts/whole"}
	if longTrials() > 0 {
		cases = append(cases, "Weibull/whole", "Weibull/late entry", "Normal/Censored", "Gamma/Censored", "Gamma/Bounded", "Beta/Bounded", "StudentT/Censored",
			"Mixture/Bounded", "Hurdle/Censored", "NegativeBinomial/Censored", "Binomial/Bounded", "BetaBinomial/Censored", "geometric/late entry")
	}
	for _, name := range cases {
		t.Run(name, func(t *testing.T) {
			f, form, _ := strings.Cut(name, "/")
			if err := calibrateForm(t, families[f], form, form); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestCalibrationSeesIgnoredCensoring(t *testing.T) {
	if err := calibrateForm(t, families["Weibull"], "Censored", "whole"); !errors.Is(err, chaintest.ErrBiased) {
		t.Errorf("taking limits for lifetimes gave %v", err)
	}
}

func TestMultinomialIsCalibrated(t *testing.T) {
	trials := []int{3, 20}
	err := calibrate(t, func(a, b, c expr) model.Dist { return model.Multinomial(trials, model.Concat(a, b, c)) },
		func(a, b, c float64, r *rng.Rand) []float64 {
			y, choice := make([]float64, 3*len(trials)), distuv.NewCategorical([]float64{a, b, c}, r)
			for i, n := range trials {
				for range n {
					y[3*i+int(choice.Rand())]++
				}
			}
			return y
		})
	if err != nil {
		t.Error(err)
	}
}

func TestMixtureByRowIsCalibrated(t *testing.T) {
	x := []float64{0, 0.1, 0.3, 0.5, 0.7, 0.9, 1, 1, 1, 1}
	err := calibrate(t, func(a, b, c expr) model.Dist {
		return model.Mixture(model.Mul(c, x), model.Normal(2, a), model.Normal(0, b))
	},
		func(a, b, c float64, r *rng.Rand) (y []float64) {
			for _, v := range x {
				y = append(y, plainNormal(2, a).mixed(c*v, plainNormal(0, b)).quantile(r.OpenFloat64()))
			}
			return y
		})
	if err != nil {
		t.Error(err)
	}
}
