// Package evidence holds what the tests of normalising constants share: a model
// whose evidence is known, and a check of stated errors.
package evidence

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Regression returns a conjugate linear regression with 10 coefficients on 30
// made-up rows, its log evidence, and the coefficients' posterior means.
func Regression() (posterior *model.Target, logZ float64, mean []float64) {
	const rows, columns, priorSD = 30, 10, 2
	r, x, y := rng.New(1), mat.NewDense(rows, columns, nil), make([]float64, rows)
	r.FillNorm(x.RawMatrix().Data)
	r.FillNorm(y)
	for i := range y {
		for j := range columns {
			y[i] += x.At(i, j) * float64(j-4) / 3
		}
	}
	m := model.New()
	m.Observe("y", y, model.Normal(model.MatMul(x, m.Vector("beta", columns, model.Normal(0, priorSD))), 1))

	// With the coefficients integrated out, y is normal.
	var cov mat.SymDense
	cov.SymOuterK(priorSD*priorSD, x)
	for i := range y {
		cov.SetSym(i, i, cov.At(i, i)+1)
	}
	marginal, slope := target.MultiNormal(make([]float64, rows), &cov).(target.Differentiable), make([]float64, rows)
	logZ, mean = marginal.LogProbGrad(slope, y), make([]float64, columns)
	coefficients := mat.NewVecDense(columns, mean)
	coefficients.MulVec(x.T(), mat.NewVecDense(rows, slope))
	coefficients.ScaleVec(-priorSD*priorSD, coefficients)
	return mctest.Must(m.Build()), logZ, mean
}

// Boxed returns a normal likelihood with no prior, in a box that cuts one of its
// tails, and the logarithm of its integral there.
func Boxed() (likelihood target.LogDensity, logZ float64) {
	inner := target.Bounded(target.Normal([]float64{0, 1000}, 1, 0.1), target.Bounds{0: target.Interval(-1, 30)})
	likelihood = target.Bounded(inner, target.Bounds{1: target.Interval(995, 1002)})
	return target.WithNames(likelihood, "cut", "whole"), math.Log(math.Erfc(-1/math.Sqrt2) / 2)
}

// Calibrated checks n independent estimates of want. They must have no bias, stated
// errors that match their spread, and intervals of ± quantile errors that cover 95%.
func Calibrated(tb testing.TB, n int, want, quantile float64, estimate func(seed uint64) (value, stdErr float64)) {
	tb.Helper()
	values, variance, covered, count := make([]float64, n), 0.0, 0.0, float64(n)
	for i := range values {
		value, stdErr := estimate(mctest.Seed(uint64(i)))
		values[i], variance = value, variance+stdErr*stdErr/count
		if math.Abs(value-want) <= quantile*stdErr {
			covered++
		}
	}
	mean, sd := stat.MeanStdDev(values, nil)
	tb.Logf("bias %.4f, spread %.4f, stated error %.4f, %.0f of %d covered", mean-want, sd, math.Sqrt(variance), covered, n)
	mctest.Within(tb, "the mean estimate", mean, want, sd/math.Sqrt(count))
	mctest.Within(tb, "the log of the stated error over the spread", math.Log(math.Sqrt(variance)/sd), 0, 1/math.Sqrt(2*count))
	mctest.Within(tb, "the coverage, as an angle", math.Asin(math.Sqrt(covered/count)), math.Asin(math.Sqrt(0.95)), 0.5/math.Sqrt(count))
}
