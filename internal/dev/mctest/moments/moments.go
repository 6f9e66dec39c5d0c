// Package moments checks Markov chains against known moments, in units of their
// Monte Carlo error. Each check also fails if the run is too short to show a 3%
// bias, so that a chain that barely moves cannot pass.
package moments

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// Bias is the least error, as a share of the standard deviation, that a check of
// a mean or a standard deviation must be able to detect.
const Bias = 0.03

// Params is the part of a chain's result that the checks read.
type Params interface {
	Names() []string
	Param(i int) [][]float64
}

// Check compares the first columns of res with the given means and variances.
func Check(tb testing.TB, res Params, mean, variance []float64) {
	tb.Helper()
	for i, name := range res.Names()[:len(mean)] {
		chains := res.Param(i)
		Mean(tb, "the mean of "+name, chains, mean[i], Bias*math.Sqrt(variance[i]))
		squares := Map(chains, func(x float64) float64 { return (x - mean[i]) * (x - mean[i]) })
		Mean(tb, "the variance of "+name, squares, variance[i], 2*Bias*variance[i])
	}
}

// Mean compares the mean of chains with want. The run must be long enough that
// an error of the size detect would fail; +Inf waives that.
func Mean(tb testing.TB, name string, chains [][]float64, want, detect float64) {
	tb.Helper()
	sum, count := 0.0, 0
	for _, chain := range chains {
		for _, x := range chain {
			sum += x
		}
		count += len(chain)
	}
	stdErr := diagnostics.MCSEMean(chains)
	mctest.Within(tb, name, sum/float64(count), want, stdErr)
	if limit := mctest.Tolerance * stdErr; limit > detect {
		tb.Errorf("%s: the run shows only an error above %.3g, and must show %.3g; it needs %.1f times the draws", name, limit, detect, limit*limit/(detect*detect))
	}
}

// Map returns f of every draw.
func Map(chains [][]float64, f func(float64) float64) [][]float64 {
	mapped := make([][]float64, len(chains))
	for k, chain := range chains {
		mapped[k] = make([]float64, len(chain))
		for i, x := range chain {
			mapped[k][i] = f(x)
		}
	}
	return mapped
}
