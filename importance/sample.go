package importance

import (
	"context"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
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
// draws are on the natural scale. [Result.Findings] tells whether to trust them.
//
// After an error in sampling, such as a cancellation or [ErrZeroWeights], the
// draws so far come with it.
func Sample(ctx context.Context, t target.LogDensity, proposal target.Distribution, r *rng.Rand, cfg Config) (res *Result, err error) {
	run := iid.NewRun(pkg)
	defer run.Recover(&err)
	if err := run.Start(ctx, t, proposal, r); err != nil {
		return nil, err
	}
	names := target.Names(run.Target)
	n, err := iid.Count(pkg, cfg.Draws, defaultDraws, len(names)+1+scratchPerDraw)
	if err != nil {
		return nil, err
	}
	res = &Result{draws: iid.NewTable(names, n), logRatios: make([]float64, n)}
	var pilot [][]float64
	defer func() { res.logRatios, res.nans, res.faults = res.logRatios[:res.Len()], run.NaNs, run.Inspect(pilot) }()
	x := run.X
	for i := range res.logRatios {
		if ctx.Err() != nil {
			return res, stopped(ctx, i)
		}
		run.Draw(r)
		logF, logG := run.F.LogProb(x), run.G.LogProb(x)
		logRatio := logF - logG
		if !(logRatio <= math.MaxFloat64) {
			if logRatio, err = oddRatio(run, logF, logG); err != nil {
				return res, err
			}
		}
		res.logRatios[i] = logRatio
		res.draws.Add(run.F.Natural, x)
		run.Offer(x, logRatio)
	}
	if allZero(res.logRatios) {
		return res, watch.Blame(errs.Newf(ErrZeroWeights, "importance: all weights are zero: the target is zero at %d of the %d draws, and NaN at the rest; move the proposal to the target's support", int64(n)-run.NaNs, n), run.Target)
	}
	pilot = run.Resampled()
	res.uncovered = run.Cover(ctx, run.Target.LogProb, pilot)
	return res, nil
}

// scratchPerDraw is the most values a draw that an estimate needs at once.
const scratchPerDraw = 5

// oddRatio returns -Inf, or an error, for a log ratio that is NaN or +Inf.
func oddRatio(run *iid.Run, logF, logG float64) (float64, error) {
	if math.IsNaN(logF) {
		run.NaNs++
	}
	logRatio, err := run.OddRatio(run.X, logF, logG)
	if math.IsInf(logRatio, 1) {
		return 0, errs.Invalidf("importance: the weight at %s is infinite, since the target's log density is %g there; change variables to remove the pole", errs.Point(run.X), logF)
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
