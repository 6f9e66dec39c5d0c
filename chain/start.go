package chain

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/start"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// startAt places s at the start from the given field of Config.
func startAt(s *State, x []float64, field string) error {
	s.Set(x)
	if s.density == nil {
		return nil
	}
	logProb := s.unscreened(slices.Clone(x))
	if isFinite(logProb) {
		return nil
	}
	cure := "give Init one inside the support"
	t := watch.WithoutOutputs(s.density)
	natural := make([]float64, len(target.Names(t)))
	target.Natural(natural, t, x)
	if !slices.Equal(natural, x) {
		cure = "that stands for the values " + errs.Point(natural) + ", as a start is on the unconstrained scale; convert it with a model's Start or with target.Bounds.Unconstrain"
	}
	return watch.Blame(errs.Newf(ErrNoStart, "chain: the log density is %g at the start %s from Config.%s; %s", logProb, errs.Point(x), field, cure), t)
}

// findStart places the chain at a start of its own choosing.
func (c *runner) findStart(ctx context.Context) error {
	if c.state.density != nil && climbs(c.kernel) {
		return c.survey.place(ctx, c)
	}
	return searchStart(ctx, c.state, c.target, start.BestOfBoth, c.rand)
}

// searchStart places s at a random point of the support.
func searchStart(ctx context.Context, s *State, t target.LogDensity, rule start.Rule, r *rng.Rand) error {
	prior := start.Prior(t)
	if s.density == nil {
		if _, gaussian := prior.(target.Gaussian); !gaussian {
			return errs.Newf(ErrNoStart, "chain: a target without a density needs a start in Config.Init")
		}
		x := make([]float64, t.Dim())
		prior.Draw(x, r)
		s.Set(x)
		return nil
	}
	err := start.Search{LogProb: s.unscreened, Prior: prior, Radius: start.Radius}.Find(ctx, s.x, rule, r)
	s.Set(s.x)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return errStopped
	}
	return watch.Blame(errs.Newf(ErrNoStart, "chain: %v", err), t)
}
