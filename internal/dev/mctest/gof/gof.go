// Package gof tests whether independent draws follow a distribution. A right
// sampler fails a call about as rarely as it fails [mctest.Within].
package gof

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// level is the chance of a false alarm.
var level = math.Erfc(mctest.Tolerance / math.Sqrt2)

// minExpected is the least expected count of a cell, below which the chi-square
// approximation is poor so far out in its tail.
const minExpected = 50

// Size returns the number of draws for a test: a million, or fewer under -short.
func Size() int {
	if testing.Short() {
		return 20_000
	}
	return 1_000_000
}

// Sample returns [Size] values of draw.
func Sample(draw func() float64) []float64 {
	draws := make([]float64, Size())
	for i := range draws {
		draws[i] = draw()
	}
	return draws
}

// Continuous fails the test unless the draws follow cdf. It makes two tests:
// Kolmogorov-Smirnov, which sees a slight shift or stretch, and chi-square on
// up to 256 equally likely cells, which sees a local fault.
func Continuous(tb testing.TB, name string, draws []float64, cdf func(x float64) float64) {
	tb.Helper()
	const fine = 4096 // counting on a grid spares the sort, and only lowers the distance
	if len(draws) < 2*minExpected {
		tb.Errorf("%s: %d draws are too few to test", name, len(draws))
		return
	}
	var counts [fine]int
	for i, x := range draws {
		u := cdf(x)
		if math.IsNaN(x) || !(u >= -1e-9 && u <= 1+1e-9) {
			tb.Errorf("%s: draw %d is %g, where the CDF is %g", name, i, x, u)
			return
		}
		counts[min(int(u*fine), fine-1)]++
	}

	n := float64(len(draws))
	below, distance := 0, 0.0
	for i, count := range counts {
		below += count
		distance = max(distance, math.Abs(float64(below)/n-float64(i+1)/fine))
	}
	if p := 2 * math.Exp(-2*n*distance*distance); p < level/2 {
		tb.Errorf("%s: the Kolmogorov-Smirnov distance of %d draws is %.3g (p = %.2g)", name, len(draws), distance, p)
	}

	cells, weights := make([]int, 256), make([]float64, 256)
	for i, count := range counts {
		cells[i*len(cells)/fine] += count
		weights[i*len(cells)/fine]++
	}
	chiSquare(tb, name, cells, weights, level/2)
}

// Counts fails the test unless the counts fit probabilities proportional to
// weights, by chi-square. Cells with few expected draws join their neighbours.
// One draw in a cell of weight 0 is a failure.
func Counts(tb testing.TB, name string, counts []int, weights []float64) {
	tb.Helper()
	if len(counts) != len(weights) {
		tb.Errorf("%s: %d counts for %d weights", name, len(counts), len(weights))
		return
	}
	chiSquare(tb, name, counts, weights, level)
}

func chiSquare(tb testing.TB, name string, counts []int, weights []float64, level float64) {
	tb.Helper()
	n := 0.0
	for i, count := range counts {
		if weights[i] == 0 && count > 0 {
			tb.Errorf("%s: %d draws in cell %d, which has probability 0", name, count, i)
			return
		}
		n += float64(count)
	}
	perWeight := n / floats.Sum(weights)
	var got, want, statistic, cells float64
	left := n
	for i, count := range counts {
		got, want, left = got+float64(count), want+weights[i]*perWeight, left-weights[i]*perWeight
		if want >= minExpected && left >= minExpected || i == len(counts)-1 {
			statistic += (got - want) * (got - want) / want
			got, want, cells = 0, 0, cells+1
		}
	}
	if cells < 2 || math.IsNaN(statistic) {
		tb.Errorf("%s: %g draws are too few to test, or the weights are not valid", name, n)
	} else if p := (distuv.ChiSquared{K: cells - 1}).Survival(statistic); p < level {
		tb.Errorf("%s: chi-square of %g draws is %.1f on %g degrees of freedom (p = %.2g)", name, n, statistic, cells-1, p)
	}
}

// CDF returns the distribution function of a bounded, unnormalised log density
// on a finite interval, by the midpoint rule on 65,536 cells. It shares no code
// with the samplers that it checks.
func CDF(logDensity func(x float64) float64, lower, upper float64) func(x float64) float64 {
	const cells = 1 << 16
	width := (upper - lower) / cells
	mass := make([]float64, cells)
	for i := range mass {
		mass[i] = logDensity(lower + (float64(i)+0.5)*width)
	}
	logZ := floats.LogSumExp(mass)
	below := make([]float64, cells+1)
	for i := range mass {
		mass[i] = math.Exp(mass[i] - logZ)
		below[i+1] = below[i] + mass[i]
	}
	return func(x float64) float64 {
		if math.IsNaN(x) {
			return x
		}
		position := min(max((x-lower)/width, 0), cells)
		i := min(int(position), cells-1)
		return below[i] + (position-float64(i))*mass[i]
	}
}
