package importance

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/psis"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// Normalize writes to dst the weights, summing to 1, whose logarithms are
// logWeights up to a constant, and returns the logarithm of their sum before.
// dst has the same length and may be the same slice. It does not allocate.
//
// -Inf is a weight of zero. NaN, +Inf or nothing but -Inf is an error, which
// leaves dst alone.
func Normalize(dst, logWeights []float64) (logSum float64, err error) {
	largest, err := checkInto(dst, logWeights)
	if err != nil {
		return math.NaN(), err
	}
	vec.Affine(dst, 1, logWeights, -largest)
	vec.Exp(dst, dst)
	sum := vec.Sum(dst)
	vec.Affine(dst, 1/sum, dst, 0)
	return largest + math.Log(sum), nil
}

// ESS returns the effective sample size (Σw)²/Σw² of weights that are given by
// their logarithms, up to a constant (Kong, "A note on importance sampling using
// standardized weights", 1992). It lies between 1 and their number, and is NaN
// where [Normalize] fails. It does not allocate.
func ESS(logWeights []float64) float64 {
	largest, bad := largestLog(logWeights)
	if bad >= 0 || math.IsInf(largest, -1) {
		return math.NaN()
	}
	var scratch [256]float64
	sum, squares := 0.0, 0.0
	for rest := logWeights; len(rest) > 0; {
		w := scratch[:min(len(scratch), len(rest))]
		vec.Affine(w, 1, rest[:len(w)], -largest)
		vec.Exp(w, w)
		sum, squares, rest = sum+vec.Sum(w), squares+vec.SumSquares(w), rest[len(w):]
	}
	return min(sum*sum/squares, float64(len(logWeights)))
}

// Smooth writes to dst the logarithms of the Pareto smoothed weights, which sum
// to 1, and returns the shape k of the tail that it fitted. dst has the length of
// logWeights and may be the same slice. The errors are those of [Normalize].
//
// The largest weights are replaced by the quantiles of a generalised Pareto
// distribution, which trades a little bias for much less variance. Raw weights
// have a finite variance if k < 0.5, and smoothed ones serve until k = 0.7. With
// under 21 weights, or a tail of ties, nothing is smoothed and k is +Inf.
//
// It follows Vehtari, Simpson, Gelman, Yao and Gabry, "Pareto smoothed importance
// sampling" (2024), and equals psis in R's package loo for independent draws.
func Smooth(dst, logWeights []float64) (k float64, err error) {
	if _, err := checkInto(dst, logWeights); err != nil {
		return math.NaN(), err
	}
	if k, err = psis.Smooth(dst, logWeights, 1); err != nil {
		err = fmt.Errorf("importance: %w", err)
	}
	return k, err
}

// checkInto returns the largest log weight, if they can be normalised into dst.
func checkInto(dst, logWeights []float64) (largest float64, err error) {
	largest, bad := largestLog(logWeights)
	switch {
	case len(logWeights) == 0:
		return 0, errs.Invalidf("importance: there are no log weights")
	case len(dst) != len(logWeights):
		return 0, errs.Invalidf("importance: dst has room for %d weights, and there are %d", len(dst), len(logWeights))
	case bad >= 0:
		return 0, errs.Invalidf("importance: log weight %d is %g; each must be finite or -Inf", bad, logWeights[bad])
	case math.IsInf(largest, -1):
		return 0, errs.Newf(ErrZeroWeights, "importance: all %d weights are zero: every log weight is -Inf", len(logWeights))
	}
	return largest, nil
}

// largestLog returns the largest log weight, and the index of the first that is
// NaN or +Inf, or -1.
func largestLog(logWeights []float64) (largest float64, bad int) {
	largest = math.Inf(-1)
	for i, v := range logWeights {
		if !(v <= largest) {
			if !(v <= math.MaxFloat64) {
				return v, i
			}
			largest = v
		}
	}
	return largest, -1
}
