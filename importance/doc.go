// Package importance estimates expectations, normalising constants (such as a
// Bayesian model's marginal likelihood) and small probabilities by importance
// sampling and plain Monte Carlo, each with its standard error.
//
// [Plain] averages a function over draws from a distribution. [Sample] draws from
// a proposal instead, and weights each draw by the ratio of the target's density
// to the proposal's; its [Result] gives the estimates. [Probability] does so for
// a rare event. All work in log space, so a density may be shifted by any
// constant, and a probability may be far below the smallest float64.
//
// The proposal must cover the target, with tails at least as heavy. If it does
// not, a few draws carry all the weight and the standard error is too small:
// [Estimate.Findings] and [Result.Findings] tell of that, and of a faulty density.
// The weights' variance grows exponentially with the dimension, and beyond a few
// dozen coordinates the subpackage smc or a Markov chain is the better tool.
//
// [Normalize], [ESS], [Smooth] and [Resample] work on weights from anywhere.
package importance

import (
	"errors"

	"github.com/ergodic-go/ergodic/internal/errs"
)

const pkg = "importance"

// The kinds of error, for [errors.Is].
var (
	// ErrInvalid is a bad argument. It is the same value in every package.
	ErrInvalid = errs.ErrInvalid
	// ErrZeroWeights means that every weight is zero: no draw fell where the
	// target, or the event, has any mass.
	ErrZeroWeights = errors.New("all weights are zero")
	// ErrPanic means that the target, the proposal or another of the caller's
	// functions panicked. It is the same value in every package.
	ErrPanic = errs.ErrPanic
	// ErrMemory means that the result would need more memory than the machine
	// has. It is the same value in every package.
	ErrMemory = errs.ErrMemory
)
