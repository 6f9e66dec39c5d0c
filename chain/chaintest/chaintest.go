// Package chaintest tests whether an MCMC sampler has the right distribution. Use
// it on a [chain.Kernel], a proposal or a Gibbs conditional of your own:
//
//	density := zoo.Banana()
//	err := chaintest.Invariance(ctx, density, density.Exact, myMethod, chaintest.Config{})
//	if err != nil {
//		t.Error(err)
//	}
//
// Choose by what you can draw exactly:
//
//	the target                 [Invariance]   tests a few steps; the most powerful
//	a model's prior and data   [Geweke]       tests a few steps, and the model's code
//	a model's prior and data   [Calibration]  tests whole runs, warm-up included; the slowest
//
// A proposal is tested as mh.Metropolis{Proposal: p}, and conditionals as a
// gibbs.Sampler.
//
// # False alarms
//
// A right sampler fails a test with a probability of at most [Config.FalseAlarm],
// one in a million by default. That is a bound, which holds for any number of
// trials, for heavy tails and discrete coordinates, and at any autocorrelation.
// Each trial compares a sampled point with an exact one in the location, spread,
// shape and tails of each coordinate and of the log density, and in the dependence
// between those that are at most ten apart. All are bounded functions of
// ranks, on whose differences the test bets (Waudby-Smith and Ramdas, "Estimating
// means of bounded random variables by betting", 2024).
//
// A pass shows only that no bias was large enough to be seen. Test on targets
// that are skewed, bounded and correlated, and with large steps, where mistakes show.
package chaintest

import (
	"cmp"
	"context"
	"errors"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// The ways in which a sampler fails, for [errors.Is]. A bad argument matches
// [chain.ErrInvalid], and a panic [chain.ErrPanic].
var (
	// ErrBiased means that the sampler does not have the right distribution.
	ErrBiased = errors.New("the sampler is biased")
	// ErrStuck means that the sampler moved too little for the test to be able to
	// fail. It says nothing of bias.
	ErrStuck = errors.New("the sampler barely moves")
)

// Config holds the settings of a test. A zero field means the default.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Seed fixes the test's outcome. 0 is a seed like any other.
	Seed uint64
	// Trials is the number of independent comparisons, at least 200. Four times as
	// many show half the bias. The default is 200,000 for [Invariance], 20,000 for
	// [Geweke] and 1000 for [Calibration]. A test ends early once it has failed.
	Trials int
	// Steps is the number of steps in a trial, over which a bias builds up. The
	// default is 3 for Invariance, 5 for Geweke and 100 for Calibration.
	Steps int
	// Warmup is as in [chain.Config]. Invariance and Geweke tune the kernel once,
	// and test it with that tuning fixed.
	Warmup int
	// FalseAlarm is the greatest probability with which a right sampler fails,
	// between 0 and 1. The default is 1e-6.
	FalseAlarm float64
	// Restart, if set, is called by Invariance before each trial. A kernel that
	// holds further states, as parallel tempering does on its other rungs, is exact
	// only if they start from exact draws too, and Restart puts them there.
	Restart func(k chain.Kernel, r *rng.Rand)
}

const (
	defaultFalseAlarm = 1e-6
	leastTrials       = 200
)

func (c Config) withDefaults(ctx context.Context, trials, steps int) (Config, error) {
	c.Trials, c.Steps, c.FalseAlarm = cmp.Or(c.Trials, trials), cmp.Or(c.Steps, steps), cmp.Or(c.FalseAlarm, defaultFalseAlarm)
	switch {
	case ctx == nil:
		return c, errs.Invalidf("chaintest: the context is nil; pass t.Context() or context.Background()")
	case c.Trials < leastTrials:
		return c, errs.Invalidf("chaintest: Config.Trials is %d; it must be at least %d, or 0 for the default", c.Trials, leastTrials)
	case c.Steps < 0:
		return c, errs.Invalidf("chaintest: Config.Steps is %d; it cannot be negative, and 0 means the default", c.Steps)
	case c.Warmup < 0 && c.Warmup != chain.NoWarmup:
		return c, errs.Invalidf("chaintest: Config.Warmup is %d; it cannot be negative, and chain.NoWarmup asks for none", c.Warmup)
	case !(c.FalseAlarm > 0 && c.FalseAlarm < 1):
		return c, errs.Invalidf("chaintest: Config.FalseAlarm is %g; it must be between 0 and 1", c.FalseAlarm)
	}
	return c, nil
}
