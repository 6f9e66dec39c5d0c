package variate_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

func TestGammaFits(t *testing.T) {
	// The CDFs of these two shapes have closed forms, which are quick.
	gof.Continuous(t, "shape 1/2", sample(t, variate.Gamma{Shape: 0.5, Rate: 3}, 1), func(x float64) float64 { return math.Erf(math.Sqrt(3 * x)) })
	gof.Continuous(t, "shape 2", sample(t, variate.Gamma{Shape: 2, Rate: 3}, 2), func(x float64) float64 { return 1 - math.Exp(-3*x)*(1+3*x) })
	for _, shape := range []float64{1e-6, 0.001, 0.3, 40} {
		logs := sampleN(t, variate.SamplerFunc(variate.Gamma{Shape: shape, Rate: 5}.LogRand), 3, 50_000)
		checkMean(t, fmt.Sprint("mean log at shape ", shape), logs, identity, mathext.Digamma(shape)-math.Log(5))
	}
}

func TestBetaFits(t *testing.T) {
	gof.Continuous(t, "Beta(0.3, 1)", sample(t, variate.Beta{Alpha: 0.3, Beta: 1}, 4), func(x float64) float64 { return math.Pow(x, 0.3) })
	gof.Continuous(t, "Beta(2, 3)", sample(t, variate.Beta{Alpha: 2, Beta: 3}, 5), func(x float64) float64 { return x * x * (6 - 8*x + 3*x*x) })
	gof.Continuous(t, "Beta(7, 0.6)", sampleN(t, variate.Beta{Alpha: 7, Beta: 0.6}, 6, 30_000), distuv.Beta{Alpha: 7, Beta: 0.6}.CDF)
}

func TestBetaWithExtremeShapes(t *testing.T) {
	for _, alpha := range []float64{1e-4, 1e-320} {
		checkMean(t, fmt.Sprint("mean at ", alpha), sampleN(t, variate.Beta{Alpha: alpha, Beta: 3 * alpha}, 7, 150_000), identity, 0.25)
	}
	mctest.Close(t, "huge shapes", variate.Beta{Alpha: 5e307, Beta: 1.5e308}.Rand(rng.New(1)), 0.25, 1e-12)
}

func TestParametricDrawsAllocateNothing(t *testing.T) {
	r := rng.New(1)
	for _, s := range []variate.Sampler{variate.Gamma{Shape: 2, Rate: 1}, variate.Beta{Alpha: 0.5, Beta: 2}, variate.TruncatedNormal{Sigma: 1, Upper: 1}} {
		if n := testing.AllocsPerRun(100, func() { s.Rand(r) }); n != 0 {
			t.Errorf("%T: %v allocations", s, n)
		}
	}
}

func TestBadFieldsGiveNaNAndAnError(t *testing.T) {
	r := rng.New(1)
	for words, s := range map[string]variate.Sampler{
		"Shape is 0":    variate.Gamma{Rate: 1},
		"Shape is +Inf": variate.Gamma{Shape: inf, Rate: 1},
		"Rate is 0":     variate.Gamma{Shape: 2},
		"Alpha is NaN":  variate.Beta{Alpha: math.NaN(), Beta: 1},
		"Beta is -2":    variate.Beta{Alpha: 1, Beta: -2},
		"Mu is +Inf":    variate.TruncatedNormal{Mu: inf, Sigma: 1, Upper: 1},
		"Sigma is 0":    variate.TruncatedNormal{Upper: 1},
		"from 3 to 0":   variate.TruncatedNormal{Sigma: 1, Lower: 3},
	} {
		allNaN(t, s.Rand(r))
		mctest.Error(t, variate.Fill(make([]float64, 1), s, r), variate.ErrInvalid, words)
	}
}
