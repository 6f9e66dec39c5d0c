package rejection

import (
	"context"
	"errors"
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Config holds the options of [Sample]. Its zero value works.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Draws is the number of draws, 1000 by default.
	Draws int
	// LogBound points to log M, a finite bound on log f - log g, as in
	// LogBound: new(math.Log(2.67)). By default it is found as by [FindBound].
	LogBound *float64
	// Squeeze, if set, is a cheap lower bound on the target's LogProb, with the
	// same constant. A candidate under it is accepted without evaluating the
	// target, but for the first 64 and then one in 64, which test the squeeze.
	Squeeze func(x []float64) float64
	// MaxTrials is the most trials for any one draw, a million by default.
	MaxTrials int
}

const (
	defaultDraws     = 1000
	defaultMaxTrials = 1_000_000
)

// Sample returns exact, independent draws from the target f by accept-reject: it
// draws x from the proposal g, and keeps it with probability f(x)/(M·g(x)) (von
// Neumann, "Various techniques used in connection with random digits", 1951). The
// target need not be normalised. Choose it in few dimensions, when a proposal with
// heavier tails lies close to the target. The proposal is on the scale that
// LogProb takes, and the draws are on the natural scale.
//
// Every evaluation tests the bound. If one that Sample found fails, it searches
// again and starts afresh; if cfg.LogBound fails, the error is an
// [*EnvelopeError]. A wrong envelope or squeeze gives no draws, since they would
// be wrong. After any other error in sampling, such as a cancellation or
// [ErrMaxTrials], the draws so far come with it. [Result.Findings] tells of faults
// that no trial can show.
func Sample(ctx context.Context, t target.LogDensity, proposal target.Distribution, r *rng.Rand, cfg Config) (res *Result, err error) {
	s := &sampler{Run: iid.NewRun(pkg)}
	defer s.Recover(&err)
	if err := s.Start(ctx, t, proposal, r); err != nil {
		return nil, err
	}
	names := target.Names(s.Target)
	if s.Config, err = cfg.withDefaults(len(names)); err != nil {
		return nil, err
	}
	if cfg.LogBound == nil {
		found := findBound(ctx, s.Run, nil, s.MaxTrials, r)
		if found.err != nil {
			return nil, explain(s.Run, found.err)
		}
		s.logBound = found.bestRatio + margin
	} else {
		s.logBound = *cfg.LogBound
	}
	res = &Result{draws: iid.NewTable(names, s.Draws)}
	defer func() {
		if res != nil {
			s.finish(res)
		}
	}()
	for restarts := 0; ; restarts++ {
		err = s.fill(ctx, res, r)
		if errors.Is(err, ErrSqueeze) {
			return nil, err
		}
		if !errors.Is(err, ErrEnvelope) {
			return res, err
		}
		res.draws.Clear()
		s.Clear()
		if err = s.raiseBound(ctx, restarts, r); err != nil {
			return nil, explain(s.Run, err)
		}
	}
}

func (c Config) withDefaults(columns int) (_ Config, err error) {
	switch {
	case c.LogBound != nil && (math.IsNaN(*c.LogBound) || math.IsInf(*c.LogBound, 0)):
		return c, errs.Invalidf("rejection: LogBound is %g; it must be finite, or nil to have it found", *c.LogBound)
	case c.MaxTrials < 0:
		return c, errs.Invalidf("rejection: MaxTrials is %d; it must be positive, or 0 for the default of %d", c.MaxTrials, defaultMaxTrials)
	case c.MaxTrials == 0:
		c.MaxTrials = defaultMaxTrials
	}
	c.Draws, err = iid.Count(pkg, c.Draws, defaultDraws, columns)
	return c, err
}
