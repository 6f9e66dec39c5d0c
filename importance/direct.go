package importance

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Plain returns the average of h over independent draws from d: plain Monte Carlo
// (Metropolis and Ulam, "The Monte Carlo method", 1949). Its error falls as 1/√n
// in any dimension. Choose it when d can be drawn from and h is not concentrated
// on a rare event. h takes a draw on the natural scale.
//
// After an error in sampling, such as a cancellation, the estimate from the draws
// so far comes with it.
func Plain(ctx context.Context, d target.Distribution, h func(x []float64) float64, r *rng.Rand, cfg Config) (e Estimate, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	e = noEstimate()
	if err := iid.CheckRun(ctx, pkg, r); err != nil {
		return e, err
	}
	if err := target.Validate(d); err != nil {
		return e, fmt.Errorf("importance: the distribution is not usable: %w", err)
	}
	if h == nil {
		return e, errNilFunction
	}
	if d, err = iid.Clone(pkg, d); err != nil {
		return e, err
	}
	x, natural := make([]float64, d.Dim()), make([]float64, len(target.Names(d)))
	values, err := collect(ctx, cfg, func() (float64, error) {
		d.Draw(x, r)
		target.Natural(natural, d, x)
		return finiteValue(h, natural)
	})
	return average(logProducts(make([]float64, len(values)), values), values), err
}

// Probability returns the probability of an event under d, however small, by
// standard importance sampling. event takes a draw on the natural scale.
//
// The proposal should make the event common, and reach every way in which it can
// happen. For a normal d, take the same normal moved to the most likely point of
// the event. If no draw falls in the event, the error matches [ErrZeroWeights].
// A proposal whose support visibly cuts the event short is refused, but one that
// only seldom reaches a part of it gives too low an estimate, with no warning.
// After an error in sampling, the estimate from the draws so far comes with it.
func Probability(ctx context.Context, d target.Distribution, event func(x []float64) bool, proposal target.Distribution, r *rng.Rand, cfg Config) (e Estimate, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	e = noEstimate()
	pair, err := newPair(ctx, d, proposal, r)
	if err != nil {
		return e, err
	}
	if event == nil {
		return e, errs.Invalidf("importance: the event is nil")
	}
	x, natural := make([]float64, d.Dim()), make([]float64, len(target.Names(d)))
	happens := func(x []float64) bool {
		target.Natural(natural, pair.Target, x)
		return event(natural)
	}
	var hits [][]float64
	logTerms, err := collect(ctx, cfg, func() (logRatio float64, err error) {
		pair.Proposal.Draw(x, r)
		logF, logG := pair.Target.LogProb(x), pair.Proposal.LogProb(x)
		logRatio = logF - logG
		if !(logRatio <= math.MaxFloat64) {
			return oddRatio(pair, x, logF, logG)
		}
		// The event may be undefined outside d's support.
		if math.IsInf(logRatio, -1) || !happens(x) {
			return math.Inf(-1), nil
		}
		if len(hits) < probedHits {
			hits = append(hits, slices.Clone(x))
		}
		return logRatio, nil
	})
	if err == nil && allZero(logTerms) {
		return e, errs.Newf(ErrZeroWeights, "importance: all weights are zero: none of the %d draws fell in the event; move the proposal towards it", len(logTerms))
	}
	if err == nil {
		if err := checkCover(pair, happens, hits); err != nil {
			return e, err
		}
	}
	return average(logTerms, nil), err
}

// collect returns one value of next for each draw, or those before an error.
func collect(ctx context.Context, cfg Config, next func() (float64, error)) (values []float64, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	n, err := iid.Count(pkg, cfg.Draws, defaultDraws, scratchPerDraw)
	if err != nil {
		return nil, err
	}
	for values = make([]float64, 0, n); len(values) < n; {
		if ctx.Err() != nil {
			return values, stopped(ctx, len(values))
		}
		value, err := next()
		if err != nil {
			return values, err
		}
		values = append(values, value)
	}
	return values, nil
}
