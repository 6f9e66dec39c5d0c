package variate_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

var standardNormal = variate.SamplerFunc((*rng.Rand).NormFloat64)

// sample returns enough draws for a test of fit.
func sample(t *testing.T, s variate.Sampler, seed uint64) []float64 {
	t.Helper()
	return sampleN(t, s, seed, gof.Size())
}

func sampleN(t *testing.T, s variate.Sampler, seed uint64, n int) []float64 {
	t.Helper()
	draws := make([]float64, n)
	if err := variate.Fill(draws, s, rng.New(mctest.Seed(seed))); err != nil {
		t.Fatal(err)
	}
	return draws
}

func checkMean(t *testing.T, name string, draws []float64, h func(float64) float64, want float64) {
	t.Helper()
	values := make([]float64, len(draws))
	for i, x := range draws {
		values[i] = h(x)
	}
	mean, sd := stat.MeanStdDev(values, nil)
	mctest.Within(t, name, mean, want, stat.StdErr(sd, float64(len(draws))))
}

func identity(x float64) float64 { return x }

func allNaN(t *testing.T, values ...float64) {
	t.Helper()
	if slices.ContainsFunc(values, func(x float64) bool { return !math.IsNaN(x) }) {
		t.Errorf("got %v, want only NaN", values)
	}
}

func TestInversionOfTheExponential(t *testing.T) {
	dist := distuv.Exponential{Rate: 2}
	fromGonum := mctest.Must(variate.NewInversion(dist))
	gof.Continuous(t, "draws", sample(t, fromGonum, 1), dist.CDF)

	byFormula := mctest.Must(variate.NewInversion(variate.QuantileFunc(func(u float64) float64 { return -math.Log(1-u) / 2 })))
	want := -math.Log(1-rng.New(1).OpenFloat64()) / 2
	mctest.Close(t, "from gonum", fromGonum.Rand(rng.New(1)), want, 1e-15)
	mctest.Close(t, "by formula", byFormula.Rand(rng.New(1)), want, 1e-15)
}

func TestInversionRefusesBadQuantiles(t *testing.T) {
	for words, dist := range map[string]distuv.Quantiler{
		"is nil":          nil,
		"function is nil": variate.QuantileFunc(nil),
		"+Inf":            distuv.Exponential{},
		"falls":           normal(0, -1),
	} {
		_, err := variate.NewInversion(dist)
		mctest.Error(t, err, variate.ErrInvalid, words)
	}
}

func TestNormalMethodsFit(t *testing.T) {
	gof.Continuous(t, "by quantile", sample(t, variate.SamplerFunc(variate.NormalByQuantile), 2), distuv.UnitNormal.CDF)

	r := rng.New(mctest.Seed(3))
	both, sums := make([]float64, gof.Size()), make([]float64, gof.Size()/2)
	for i := range sums {
		x, y := variate.BoxMuller(r)
		both[2*i], both[2*i+1], sums[i] = x, y, x+y
	}
	gof.Continuous(t, "Box-Muller", both, distuv.UnitNormal.CDF)
	gof.Continuous(t, "sum of a pair", sums, normal(0, math.Sqrt2).CDF)
}

func TestTransform(t *testing.T) {
	gof.Continuous(t, "exp of a normal", sample(t, variate.Transform(standardNormal, math.Exp), 4), distuv.LogNormal{Sigma: 1}.CDF)
	allNaN(t, variate.Transform(variate.Beta{}, func(float64) float64 { return 1 }).Rand(rng.New(1)), variate.Transform(nil, nil).Rand(nil))
}

func TestFillNamesTheCause(t *testing.T) {
	for words, s := range map[string]variate.Sampler{
		"sampler is nil":      nil,
		"is nil":              (*variate.Inversion)(nil),
		"the sampler":         variate.SamplerFunc(nil),
		"Transform is nil":    variate.Transform(standardNormal, nil),
		"Shape is -1":         variate.Transform(variate.Gamma{Shape: -1, Rate: 1}, math.Sqrt),
		"is NaN":              variate.Transform(standardNormal, math.Sqrt),
		"draw 0 is NaN":       new(variate.Inversion),
		"NewCDFInversion":     new(variate.CDFInversion),
		"NewDensityInversion": new(variate.DensityInversion),
	} {
		mctest.Error(t, variate.Fill(make([]float64, 100), s, rng.New(1)), variate.ErrInvalid, words)
	}
	mctest.Error(t, variate.Fill(make([]float64, 1), standardNormal, nil), variate.ErrInvalid, "rng.New")
}
