package chaintest

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Geweke is the joint-distribution test (Geweke, "Getting it right", 2004). Draw
// parameters from the prior and data from them; then take turns at a step of the
// sampler given the data, and new data given the parameters. If the sampler and
// the posterior are right, the pair keeps its distribution. Choose it to test
// Gibbs conditionals or a model's density, when the posterior has no exact draws.
//
// Where Geweke runs one long chain, this runs many short ones from exact starts,
// so that the rate of false alarms does not depend on how well they mix.
//
// Every data set gets a new kernel. One that adapts is tuned on the first, and
// the others take its tuning through MarshalBinary and UnmarshalBinary; where that
// fails, they run untuned. The errors are those of [Invariance].
func Geweke(ctx context.Context, model Model, cfg Config) (err error) {
	defer errs.Recover(&err, chain.ErrPanic, "chaintest")
	if cfg, err = cfg.withDefaults(ctx, 20_000, 5); err != nil {
		return err
	}
	if err := model.check(); err != nil {
		return err
	}
	test := &geweke{model: model, cfg: cfg, rand: rng.New(cfg.Seed)}
	if err := test.prepare(ctx); err != nil {
		return err
	}
	const cause = "the sampler or the density from Model.Posterior disagrees with Model.Prior and Model.Simulate"
	if err := test.run(cfg.Trials, cause, func() error { return test.trial(ctx) }); err != nil {
		return err
	}
	return checkMoves(test.moved, cfg.Trials)
}

type geweke struct {
	*comparison
	model  Model
	cfg    Config
	rand   *rng.Rand
	tuning []byte // nil if the kernel has none to pass on
	moved  int
}

// prepare tunes a kernel and sets up the ranks.
func (t *geweke) prepare(ctx context.Context) error {
	x, p, err := t.model.draw(t.rand)
	if err != nil {
		return err
	}
	s, err := newStepper(p.target, p.method)
	if err != nil {
		return err
	}
	if err := s.tune(ctx, x, t.cfg.Warmup, t.rand); err != nil {
		return err
	}
	if saver, ok := s.kernel.(tunedSaver); ok {
		if tuning, err := saver.MarshalBinary(); err == nil {
			t.tuning = tuning
		}
	}

	t.comparison = newComparison(append(withDensityName(coordinateNames(p.target), p.target), dataNames(len(p.data))...), t.cfg.FalseAlarm)
	reference := make([][]float64, referenceDraws)
	for i := range reference {
		if x, p, err = t.model.draw(t.rand); err != nil {
			return err
		}
		if reference[i], err = t.point(x, p); err != nil {
			return err
		}
	}
	t.rankAmong(reference)
	return nil
}

type tunedSaver interface {
	chain.Adapter
	codec.Saver
}

func (t *geweke) point(x []float64, p problem) ([]float64, error) {
	point := append(appendLogProb(slices.Clone(x), p.target, x), p.data...)
	if err := checkShape(t.names, point); err != nil {
		return nil, err
	}
	return point, checkSupport(t.names, point)
}

func (t *geweke) trial(ctx context.Context) error {
	x, p, err := t.model.draw(t.rand)
	if err != nil {
		return err
	}
	before, err := t.point(x, p)
	if err != nil {
		return err
	}
	var after []float64
	for step := range t.cfg.Steps {
		if step > 0 {
			if p, err = t.model.pose(x, t.rand); err != nil {
				return err
			}
		}
		if err := t.step(ctx, x, p); err != nil {
			return err
		}
		if after, err = t.point(x, p); err != nil {
			return err
		}
	}
	if t.add(before, after) && !slices.Equal(before[:len(x)], x) {
		t.moved++
	}
	return nil
}

// step moves x by one step of a new kernel for p.
func (t *geweke) step(ctx context.Context, x []float64, p problem) error {
	s, err := newStepper(p.target, p.method)
	if err != nil {
		return err
	}
	if saver, ok := s.kernel.(tunedSaver); ok && t.tuning != nil && saver.UnmarshalBinary(t.tuning) != nil {
		// The method's options depend on the data, and the kernel is half restored.
		if s, err = newStepper(p.target, p.method); err != nil {
			return err
		}
	}
	s.state.Set(x)
	if err := s.step(ctx, 1, t.rand); err != nil {
		return err
	}
	copy(x, s.state.X())
	if t.trials < cacheTrials {
		return s.checkCache()
	}
	return nil
}
