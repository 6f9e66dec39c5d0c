package importance

import (
	"context"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Config holds the options of [Sample], [Plain] and [Probability]. Its zero value
// works.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Draws is the number of draws, 10,000 by default. Four times as many halve
	// the standard error.
	Draws int
}

const defaultDraws = 10_000

// Sample draws from the proposal g, and weights each draw by f/g for the target f,
// which need not be normalised (Kahn and Marshall, "Methods of reducing sample
// size in Monte Carlo computations", 1953). Choose it over a Markov chain when a
// proposal with heavier tails lies close to the target, or to get the target's
// normalising constant. The proposal is on the scale that LogProb takes, and the
// draws are on the natural scale.
//
// After an error in sampling, such as a cancellation or [ErrZeroWeights], the
// draws so far come with it.
func Sample(ctx context.Context, t target.LogDensity, proposal target.Distribution, r *rng.Rand, cfg Config) (res *Result, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	pair, err := newPair(ctx, t, proposal, r)
	if err != nil {
		return nil, err
	}
	names := target.Names(pair.Target)
	n, err := iid.Count(pkg, cfg.Draws, defaultDraws, len(names)+1+scratchPerDraw)
	if err != nil {
		return nil, err
	}
	res = &Result{draws: iid.NewTable(names, n), logRatios: make([]float64, n)}
	defer func() { res.logRatios = res.logRatios[:res.Len()] }()
	x, f, g := make([]float64, t.Dim()), iid.CallsOf(pair.Target), iid.CallsOf(pair.Proposal)
	for i := range res.logRatios {
		if ctx.Err() != nil {
			return res, stopped(ctx, i)
		}
		g.Draw(x, r)
		logF, logG := f.LogProb(x), g.LogProb(x)
		logRatio := logF - logG
		if !(logRatio <= math.MaxFloat64) {
			if logRatio, err = oddRatio(pair, x, logF, logG); err != nil {
				return res, err
			}
			if math.IsNaN(logF) {
				res.nans++
			}
		}
		res.logRatios[i] = logRatio
		res.draws.Add(f.Natural, x)
	}
	if allZero(res.logRatios) {
		return res, errs.Newf(ErrZeroWeights, "importance: all weights are zero: the target is zero at %d of the %d draws, and NaN at the rest; move the proposal to the target's support", int64(n)-res.nans, n)
	}
	return res, nil
}

// scratchPerDraw is the most values a draw that an estimate needs at once.
const scratchPerDraw = 5

func newPair(ctx context.Context, t target.LogDensity, proposal target.Distribution, r *rng.Rand) (iid.Pair, error) {
	if err := iid.CheckRun(ctx, pkg, r); err != nil {
		return iid.Pair{}, err
	}
	return iid.NewPair(pkg, t, proposal)
}

// oddRatio returns -Inf, or an error, for a log ratio that is NaN or +Inf.
func oddRatio(pair iid.Pair, x []float64, logF, logG float64) (float64, error) {
	logRatio, err := pair.OddRatio(x, logF, logG)
	if math.IsInf(logRatio, 1) {
		return 0, errs.Invalidf("importance: the weight at %s is infinite, since the target's log density is %g there; change variables to remove the pole", errs.Point(x), logF)
	}
	return logRatio, err
}

func allZero(logWeights []float64) bool {
	for _, v := range logWeights {
		if v > math.Inf(-1) {
			return false
		}
	}
	return true
}

func stopped(ctx context.Context, draws int) error {
	return fmt.Errorf("importance: stopped after %d draws: %w", draws, ctx.Err())
}
