package variate_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

func TestCDFInversionSolvesTheEquation(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for _, c := range []struct {
		dist         continuous
		lower, upper float64
	}{
		{normal(0, 1), -inf, inf},
		{normal(-1e4, 1), -inf, inf},
		{normal(0, 1e-30), -1e300, 1e300},
		{normal(1e30, 1e30), -inf, inf},
		{distuv.StudentsT{Sigma: 1, Nu: 1}, -inf, inf},
		{distuv.Gamma{Alpha: 0.3, Beta: 2}, 0, inf},
		{distuv.Beta{Alpha: 2.7, Beta: 6.3}, 0, 1},
		{mixture{normal(-50, 1), normal(50, 0.01)}, -inf, inf},
	} {
		calls := 0
		cdf := func(x float64) float64 {
			calls++
			if x < c.lower || x > c.upper {
				t.Errorf("%v: called at %v", c.dist, x)
			}
			return c.dist.CDF(x)
		}
		for method, m := range map[string]struct {
			density  func(float64) float64
			maxCalls int
		}{
			"bisection":     {nil, 64},
			"Newton":        {func(x float64) float64 { return math.Exp(c.dist.LogProb(x)) }, 6},
			"wrong density": {func(x float64) float64 { return math.Sin(x) }, 76},
		} {
			v := mctest.Must(variate.NewCDFInversion(cdf, c.lower, c.upper, variate.CDFConfig{Density: m.density}))
			calls = 0
			for _, u := range append([]float64{1e-12, 0.5, 1 - 1e-12}, sampleN(t, variate.SamplerFunc((*rng.Rand).Float64), r.Uint64(), 197)...) {
				mctest.Close(t, method+": F(Q(u))", c.dist.CDF(v.Quantile(u)), u, 1e-10)
			}
			if calls > 200*m.maxCalls {
				t.Errorf("%v by %s: %d calls a draw", c.dist, method, calls/200)
			}
		}
	}
}

func TestCDFInversionFits(t *testing.T) {
	cdf := func(x float64) float64 { return x * x * (3 - 2*x) }
	newton := mctest.Must(variate.NewCDFInversion(cdf, 0, 1, variate.CDFConfig{Density: func(x float64) float64 { return 6 * x * (1 - x) }}))
	gof.Continuous(t, "Newton", sample(t, newton, 2), cdf)
	bisection := mctest.Must(variate.NewCDFInversion(cdf, 0, 1, variate.CDFConfig{}))
	gof.Continuous(t, "bisection", sample(t, bisection, 3), cdf)
}

func TestGeneralisedInverseOfAMixedCDF(t *testing.T) {
	// Atoms of 1/4 at 0 and at 3, and a density of 1/2 on [1, 2].
	cdf := func(x float64) float64 {
		return min(max(math.Floor(x/3)+1, 0), 2)/4 + min(max(x-1, 0), 1)/2
	}
	density := func(x float64) float64 { return distuv.Uniform{Min: 1, Max: 2}.Prob(x) / 2 }
	for _, lower := range []float64{0, -inf} {
		for _, cfg := range []variate.CDFConfig{{}, {Density: density}} {
			v := mctest.Must(variate.NewCDFInversion(cdf, lower, inf, cfg))
			for u, want := range map[float64]float64{0: 0, 0.1: 0, 0.25: 0, 0.25 + 1e-15: 1, 0.5: 1.5, 0.75: 2, 0.75 + 1e-15: 3, 1: 3} {
				mctest.Close(t, "quantile", v.Quantile(u), want, 1e-13)
			}
			allNaN(t, v.Quantile(1.1))
		}
	}
}

func TestCDFInversionOnIntegers(t *testing.T) {
	dist := distuv.Poisson{Lambda: 30}
	v := mctest.Must(variate.NewCDFInversion(dist.CDF, -0.5, inf, variate.CDFConfig{Integer: true}))
	counts, weights := make([]int, 100), make([]float64, 100)
	for _, k := range sample(t, v, 4) {
		counts[int(k)]++
	}
	for k := range weights {
		weights[k] = dist.Prob(float64(k))
	}
	gof.Counts(t, "Poisson", counts, weights)
	for k := 0.0; k < 60; k++ {
		if top, above := v.Quantile(dist.CDF(k)), v.Quantile(math.Nextafter(dist.CDF(k), 1)); top != k || above != k+1 {
			t.Errorf("at and above the top of the jump at %v the quantiles are %v and %v", k, top, above)
		}
	}
}

func TestCDFInversionRefusesBadCDFs(t *testing.T) {
	for words, c := range map[string]struct {
		cdf          func(float64) float64
		lower, upper float64
	}{
		"is nil":       {nil, 0, 1},
		"from 2 to 1":  {identity, 2, 1},
		"falls from 1": {func(x float64) float64 { return 1 - x }, 0, 1},
		"falls from 0": {func(x float64) float64 { return x + math.Sin(6*math.Pi*x)/15 }, 0, 1},
		"is 2 at 2":    {identity, 0, 2},
		"is NaN at -1": {math.Sqrt, -1, 1},
		"only 0.5":     {func(x float64) float64 { return math.Tanh(x) / 2 }, 0, inf},
		"still 0.5":    {func(x float64) float64 { return 0.75 + math.Tanh(x)/4 }, -inf, inf},
	} {
		_, err := variate.NewCDFInversion(c.cdf, c.lower, c.upper, variate.CDFConfig{})
		mctest.Error(t, err, variate.ErrInvalid, words)
	}
}

func TestAFallBetweenKnotsStopsTheDraws(t *testing.T) {
	v := mctest.Must(variate.NewCDFInversion(func(x float64) float64 {
		if x > 0.6001 && x < 0.6004 {
			return 0.2
		}
		return x
	}, 0, 1, variate.CDFConfig{}))
	draws := make([]float64, 100_000)
	mctest.Error(t, variate.Fill(draws, v, rng.New(mctest.Seed(5))), variate.ErrInvalid, "falls", "to 0.2 at 0.600")
	allNaN(t, v.Quantile(0.1))
}
