package chaintest

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Calibration is simulation-based calibration (Talts, Betancourt, Simpson, Vehtari
// and Gelman, "Validating Bayesian inference algorithms with simulation-based
// calibration", 2018). Each trial draws parameters from the prior and data from
// them, and calls [chain.Run] on the posterior. If the run is right, the true
// parameters rank among its draws as any draw would. Choose it to test a whole
// analysis: a chain that has not converged by the end of warm-up fails, too.
//
// A run has two chains of [Config.Steps] draws, which start from the prior. The
// truth's rank in the first is compared with the ranks of the second's draws there,
// so no thinning is needed: the rate of false alarms holds at any autocorrelation.
//
// It compares the natural and derived values, and the log density. Without a
// density it would pass a sampler that ignores the data, which [Geweke] does not.
// The errors are those of [Invariance].
func Calibration(ctx context.Context, model Model, cfg Config) (err error) {
	defer errs.Recover(&err, chain.ErrPanic, "chaintest")
	if cfg, err = cfg.withDefaults(ctx, 1000, 100); err != nil {
		return err
	}
	if err := model.check(); err != nil {
		return err
	}
	test := &calibration{model: model, cfg: cfg, rand: rng.New(cfg.Seed)}
	_, p, err := model.draw(test.rand)
	if err != nil {
		return err
	}
	test.comparison = newComparison(withDensityName(slices.Clone(target.Names(p.target)), p.target), cfg.FalseAlarm)
	const cause = "the sampler or the density from Model.Posterior disagrees with Model.Prior and Model.Simulate, or Config.Warmup is too short"
	if err := test.run(cfg.Trials, cause, func() error { return test.trial(ctx) }); err != nil {
		return err
	}
	return checkMoves(test.moved, cfg.Trials)
}

type calibration struct {
	*comparison
	model Model
	cfg   Config
	rand  *rng.Rand
	moved int
}

func (t *calibration) trial(ctx context.Context) error {
	x, p, err := t.model.draw(t.rand)
	if err != nil {
		return err
	}
	starts, err := t.starts(p.target)
	if err != nil {
		return err
	}
	res, err := chain.Run(ctx, p.target, p.method, chain.Config{Chains: 2, Workers: 1, Warmup: t.cfg.Warmup, Draws: t.cfg.Steps, Seed: t.rand.Uint64(), Init: starts})
	if err != nil {
		return err
	}
	truth := make([]float64, len(res.Names()))
	target.Natural(truth, p.target, x)
	truth = appendLogProb(truth, p.target, x)
	if err := checkShape(t.names, truth); err != nil {
		return err
	}
	second := points(res, 1, p.target)
	t.rankAmong(points(res, 0, p.target))
	t.add(truth, second...)
	if t.cfg.Steps == 1 || !slices.Equal(second[0], second[len(second)-1]) {
		t.moved++
	}
	return nil
}

// starts returns two draws of the prior that the data allow, or else nil, which
// leaves the search to [chain.Run].
func (t *calibration) starts(posterior target.LogDensity) (starts [][]float64, err error) {
	const attempts = 100
	for range attempts {
		x, err := t.model.drawPrior(t.rand)
		if err != nil {
			return nil, err
		}
		if target.HasDensity(posterior) && notFinite(posterior.LogProb(x)) {
			continue
		}
		starts = append(starts, x)
		if len(starts) == 2 {
			return starts, nil
		}
	}
	return nil, nil
}

// points returns the quantities of each draw of chain k.
func points(res *chain.Result, k int, t target.LogDensity) (points [][]float64) {
	draws := res.Chain(k)
	for i, stats := range res.Stats(k) {
		point := slices.Clip(draws.RawRowView(i))
		if target.HasDensity(t) {
			point = append(point, stats.LogProb)
		}
		points = append(points, point)
	}
	return points
}
