package rejection

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// EnvelopeError reports a point where the target f exceeds the envelope M·g. It
// matches [ErrEnvelope].
type EnvelopeError struct {
	// Point is on the scale that LogProb takes.
	Point []float64
	// LogBound is the log M that is needed: the greatest log f - log g that a
	// search found. It is +Inf if the ratio has no bound.
	LogBound float64

	message string
}

func (e *EnvelopeError) Error() string { return "rejection: " + e.message }

// Unwrap returns [ErrEnvelope].
func (e *EnvelopeError) Unwrap() error { return ErrEnvelope }

func errExceeded(x []float64, logRatio, logBound, needed float64) error {
	return &EnvelopeError{slices.Clone(x), needed, fmt.Sprintf(
		"the density exceeds the envelope at %s, where log f - log g is %.7g and the bound is %.7g; set LogBound to at least %.7g, or leave it nil to have it found",
		errs.Point(x), logRatio, logBound, needed)}
}

// errUnbounded takes a reason with a %s for the point.
func errUnbounded(x []float64, reason string) error {
	return &EnvelopeError{slices.Clone(x), math.Inf(1), "the ratio of target to proposal has no bound: " + fmt.Sprintf(reason, errs.Point(x))}
}

const (
	reasonSupport = "the proposal is zero at %s, and the target is not; widen the proposal, or make the target -Inf there"
	reasonTail    = "it is still growing at %s; use a proposal with heavier tails"
	reasonPole    = "it has a pole at %s; use a proposal with the same pole, or change variables"
)

func errSqueeze(x []float64, squeeze, logF float64) error {
	return errs.Newf(ErrSqueeze, "rejection: the squeeze is %.7g at %s, above the log density of %.7g; it must be a lower bound, with the same constant", squeeze, errs.Point(x), logF)
}

func errNoSupport(trials int) error {
	return errs.Newf(ErrMaxTrials, "rejection: the target was zero or NaN at all %d draws of the proposal; move the proposal to the target's support, or raise MaxTrials", trials)
}

func errMaxTrials(limit int, res *Result) error {
	return errs.Newf(ErrMaxTrials, "rejection: %d trials in a row were rejected, after %d draws with log M = %.5g, so the acceptance rate is too low; use a closer proposal, a tighter LogBound or a Markov chain, or raise MaxTrials",
		limit, res.Len(), res.logBound)
}

func stopped(ctx context.Context, draws int) error {
	return fmt.Errorf("rejection: stopped after %d draws: %w", draws, ctx.Err())
}
