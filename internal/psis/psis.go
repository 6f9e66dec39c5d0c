// Package psis is Pareto smoothed importance sampling: it replaces the largest
// importance ratios by the quantiles of a generalised Pareto distribution fitted
// to them, whose shape k tells whether the weights can be trusted.
//
// It follows Vehtari, Simpson, Gelman, Yao and Gabry (2024), "Pareto smoothed
// importance sampling", and equals psis in R's package loo.
package psis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// minTail is the shortest tail that is fitted. It takes 21 ratios.
const minTail = 5

// Smooth writes the smoothed log weights to dst, normalised so that the weights
// sum to 1, and returns the Pareto shape k. dst has the length of logRatios, and
// may be the same slice. relativeESS is the draws' effective sample size over
// their number: 1 for independent draws, and anything not positive means 1.
//
// A ratio of -Inf keeps the weight zero. If no tail can be fitted, because there
// are under 21 ratios or a quarter of the tail ties with the largest ratio
// outside it, the weights are only normalised and k is +Inf, as in R. See [Flat]
// for the harmless case.
//
// An empty slice, a NaN, a +Inf or nothing but -Inf is an error that matches
// errs.ErrInvalid and leaves dst alone. The caller puts its package name first.
func Smooth(dst, logRatios []float64, relativeESS float64) (k float64, err error) {
	largest, err := largestRatio(logRatios)
	if err != nil {
		return math.NaN(), err
	}
	for i, ratio := range logRatios {
		dst[i] = ratio - largest
	}
	k = math.Inf(1)
	if n := TailLength(len(dst), relativeESS); n >= minTail {
		k = smoothTail(dst, n)
	}
	floats.AddConst(-floats.LogSumExp(dst), dst)
	return k, nil
}

// TailLength returns how many of n ratios [Smooth] takes as the tail.
func TailLength(n int, relativeESS float64) int {
	if !(relativeESS > 0) {
		relativeESS = 1
	}
	return int(math.Ceil(min(0.2*float64(n), 3*math.Sqrt(float64(n)/relativeESS))))
}

// Flat reports whether the whole tail, of at least five ratios, equals the
// largest ratio. Then k is +Inf for want of a fit, although the weights are as
// well behaved as can be.
func Flat(logRatios []float64, relativeESS float64) bool {
	n := TailLength(len(logRatios), relativeESS)
	if n < minTail {
		return false
	}
	largest := floats.Max(logRatios)
	return floats.Count(func(ratio float64) bool { return ratio == largest }, logRatios) >= n
}

// Limit returns the largest k at which an estimate from n draws is reliable.
func Limit(n int) float64 { return min(1-1/math.Log10(float64(n)), 0.7) }

func largestRatio(logRatios []float64) (float64, error) {
	if len(logRatios) == 0 {
		return 0, errs.Invalidf("there are no log ratios")
	}
	largest := math.Inf(-1)
	for i, ratio := range logRatios {
		if !(ratio < math.Inf(1)) {
			return 0, errs.Invalidf("log ratio %d is %g; each must be finite or -Inf", i, ratio)
		}
		largest = max(largest, ratio)
	}
	if math.IsInf(largest, -1) {
		return 0, errs.Invalidf("all %d log ratios are -Inf, so no draw has any weight", len(logRatios))
	}
	return largest, nil
}

// smoothTail replaces the n largest log weights, whose maximum is 0.
func smoothTail(logWeights []float64, n int) (k float64) {
	order := largest(logWeights, n+1)
	cutoff, tail := math.Exp(logWeights[order[0]]), order[1:]
	if logWeights[tail[0]] == 0 {
		return math.Inf(1)
	}
	excess := make([]float64, n)
	for i, index := range tail {
		excess[i] = math.Exp(logWeights[index]) - cutoff
	}
	fit, ok := fitPareto(excess)
	if !ok {
		return math.Inf(1)
	}
	for i, index := range tail {
		if !math.IsInf(logWeights[index], -1) {
			logWeights[index] = min(math.Log(cutoff+fit.quantile((float64(i)+0.5)/float64(n))), 0)
		}
	}
	return fit.k
}

// largest returns the indexes of the n largest of x, ascending by value and
// then by index. It sorts only candidates that beat the n largest so far.
func largest(x []float64, n int) []int {
	kept := make([]int, 0, 2*n)
	floor := math.Inf(-1)
	prune := func() {
		slices.SortFunc(kept, func(i, j int) int {
			if x[i] == x[j] {
				return i - j
			}
			return cmp.Compare(x[i], x[j])
		})
		kept = slices.Delete(kept, 0, len(kept)-n)
		floor = x[kept[0]]
	}
	for i, v := range x {
		if v >= floor {
			kept = append(kept, i)
			if len(kept) == cap(kept) {
				prune()
			}
		}
	}
	prune()
	return kept
}
