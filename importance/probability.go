package importance

import (
	"context"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Probability returns the probability of an event under d, however small, by
// standard importance sampling. event takes a draw on the natural scale.
//
// The proposal should make the event common, and reach every way in which it can
// happen. For a normal d, take the same normal moved to the most likely point of
// the event. If no draw falls in the event, the error matches [ErrZeroWeights].
// A proposal whose support cuts off over 2% of the event is refused, and a smaller
// part that matters is a finding. One that only seldom reaches a part of it gives
// too low an estimate, with no warning. After an error in sampling, the estimate
// from the draws so far comes with it.
func Probability(ctx context.Context, d target.Distribution, event func(x []float64) bool, proposal target.Distribution, r *rng.Rand, cfg Config) (e Estimate, err error) {
	run := iid.NewRun(pkg)
	defer run.Recover(&err)
	e = noEstimate()
	if err := run.Start(ctx, d, proposal, r); err != nil {
		return e, err
	}
	if event == nil {
		return e, errs.Invalidf("importance: the event is nil")
	}
	natural := make([]float64, len(target.Names(d)))
	happens := func(x []float64) bool {
		target.Natural(natural, run.Target, x)
		return event(natural)
	}
	terms, err := weighEvent(ctx, run, happens, r, cfg)
	if err == nil && allZero(terms) {
		return e, errs.Newf(ErrZeroWeights, "importance: all weights are zero: none of the %d draws fell in the event; move the proposal towards it", len(terms))
	}
	var hits [][]float64
	if err == nil {
		hits = run.Resampled()
	}
	// The hits may well keep to one end of an interval, so the density is judged by two.
	findings := run.Inspect(hits[:min(len(hits), 2)])
	uncovered := run.Cover(ctx, func(x []float64) float64 {
		if logF := run.Target.LogProb(x); logF > math.Inf(-1) && happens(x) {
			return logF
		}
		return math.Inf(-1)
	}, hits)
	if uncovered.Biases(math.Inf(1)) {
		return e, errs.Invalidf("importance: the event happens at %s, where the proposal is zero, so the estimate would be too low; widen the proposal", errs.Point(uncovered.Heaviest()))
	}
	e = average(terms, nil)
	e.ESS, e.ParetoK = spread(nil, terms)
	if uncovered.Biases(e.RelErr) {
		findings = append(findings, uncovered.Finding())
	}
	e.inherited = pack(findings)
	return e, err
}

// weighEvent returns each draw's log weight, or -Inf if it is not in the event.
func weighEvent(ctx context.Context, run *iid.Run, happens func(x []float64) bool, r *rng.Rand, cfg Config) (logTerms []float64, err error) {
	defer run.Recover(&err)
	x := run.X
	err = collect(ctx, cfg, &logTerms, func() (float64, error) {
		run.Draw(r)
		logF, logG := run.F.LogProb(x), run.G.LogProb(x)
		logRatio := logF - logG
		if !(logRatio <= math.MaxFloat64) {
			return oddRatio(run, logF, logG)
		}
		// The event may be undefined outside the distribution's support.
		if math.IsInf(logRatio, -1) || !happens(x) {
			return math.Inf(-1), nil
		}
		run.Offer(x, logRatio)
		return logRatio, nil
	})
	return logTerms, err
}
