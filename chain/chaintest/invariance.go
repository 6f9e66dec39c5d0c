package chaintest

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

const (
	// referenceDraws exact points, apart from the trials, define the ranks.
	referenceDraws = 500
	// cacheTrials trials also check the state's density and gradient.
	cacheTrials = 200
)

// Invariance tests whether m's kernel keeps t invariant. Each trial starts from
// an exact draw and takes a few steps; if the kernel is right, it ends at an exact
// draw too (Gandy and Scott, "Unit testing for MCMC and other Monte Carlo
// methods", 2020). A kernel that adapts is first tuned, and then fixed.
//
// exact overwrites dst with an independent draw from t, on the scale that LogProb
// takes: the Exact method of a zoo.Density, say, or the Draw of a
// [target.Distribution]. Coordinates may be discrete, and t may be a [target.Space].
//
// It returns nil for a pass, and otherwise an error that says what is off. That
// matches [ErrBiased], also if the kernel leaves a stale density or gradient in
// its state, or [ErrStuck]. With the defaults it shows steps that shift a mean or
// a standard deviation by 3% of the latter.
func Invariance(ctx context.Context, t target.LogDensity, exact func(dst []float64, r *rng.Rand), m chain.Method, cfg Config) (err error) {
	defer errs.Recover(&err, chain.ErrPanic, "chaintest")
	if cfg, err = cfg.withDefaults(ctx, 200_000, 3); err != nil {
		return err
	}
	if exact == nil {
		return errs.Invalidf("chaintest: the function for exact draws is nil; if you have none, use Geweke or Calibration")
	}
	s, err := newStepper(t, m)
	if err != nil {
		return err
	}
	test := &invariance{stepper: s, cfg: cfg, exact: exact, rand: rng.New(cfg.Seed), start: make([]float64, t.Dim())}
	test.comparison = newComparison(withDensityName(coordinateNames(t), t), cfg.FalseAlarm)

	reference := make([][]float64, referenceDraws)
	for i := range reference {
		if reference[i], err = test.draw(nil); err != nil {
			return err
		}
	}
	test.rankAmong(reference)
	if err := s.tune(ctx, test.start, cfg.Warmup, test.rand); err != nil {
		return err
	}
	const cause = "the kernel does not keep the target invariant, or the exact draws are not from the target"
	if err := test.run(cfg.Trials, cause, func() error { return test.trial(ctx) }); err != nil {
		return err
	}
	return checkMoves(test.moved, cfg.Trials)
}

type invariance struct {
	*stepper
	*comparison
	cfg   Config
	exact func(dst []float64, r *rng.Rand)
	rand  *rng.Rand

	start, before, after []float64
	moved                int
}

// draw overwrites start with an exact draw, and returns its quantities in dst's memory.
func (t *invariance) draw(dst []float64) ([]float64, error) {
	drawInto(t.start, t.exact, t.rand)
	if err := checkExact("the exact sampler", t.names, t.start); err != nil {
		return nil, err
	}
	dst = appendLogProb(append(dst[:0], t.start...), t.target, t.start)
	return dst, checkExact("the exact sampler", t.names, dst)
}

func (t *invariance) trial(ctx context.Context) (err error) {
	if t.before, err = t.draw(t.before); err != nil {
		return err
	}
	t.state.Set(t.start)
	if t.cfg.Restart != nil {
		t.cfg.Restart(t.kernel, t.rand)
	}
	if err := t.step(ctx, t.cfg.Steps, t.rand); err != nil {
		return err
	}
	end := t.state.X()
	t.after = appendLogProb(append(t.after[:0], end...), t.target, end)
	if err := checkSupport(t.names, t.after); err != nil {
		return err
	}
	if t.add(t.before, t.after) {
		t.moved++
	}
	if t.trials <= cacheTrials {
		return t.checkCache()
	}
	return nil
}

// checkSupport fails a sampler that left the support, where no exact draw is.
func checkSupport(names []string, point []float64) error {
	if i := slices.IndexFunc(point, notFinite); i >= 0 {
		return errs.Newf(ErrBiased, "chaintest: the kernel left the target's support: %s is %g after a step; it must reject such a point", names[i], point[i])
	}
	return nil
}
