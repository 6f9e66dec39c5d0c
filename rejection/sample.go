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
// [ErrMaxTrials], the draws so far come with it.
func Sample(ctx context.Context, t target.LogDensity, proposal target.Distribution, r *rng.Rand, cfg Config) (res *Result, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	pair, err := newPair(ctx, t, proposal, r)
	if err != nil {
		return nil, err
	}
	names := target.Names(pair.Target)
	if cfg, err = cfg.withDefaults(len(names)); err != nil {
		return nil, err
	}
	s := &sampler{Pair: pair, Config: cfg, x: make([]float64, t.Dim())}
	if cfg.LogBound == nil {
		if s.logBound, err = findBound(ctx, pair, nil, cfg.MaxTrials, r); err != nil {
			return nil, err
		}
		s.logBound += margin
	} else {
		s.logBound = *cfg.LogBound
	}
	res = &Result{draws: iid.NewTable(names, cfg.Draws)}
	defer func() { res.estimateLogZ() }()
	for restarts := 0; ; restarts++ {
		err = s.fill(ctx, res, r)
		if errors.Is(err, ErrSqueeze) {
			return nil, err
		}
		if !errors.Is(err, ErrEnvelope) {
			return res, err
		}
		res.draws.Clear()
		if err = s.raiseBound(ctx, restarts, r); err != nil {
			return nil, err
		}
	}
}

// sampler is one call of Sample.
type sampler struct {
	iid.Pair
	Config
	logBound float64
	x        []float64 // the last candidate
	logRatio float64   // log f - log g there, if that broke the bound
	squeezed int64     // how many candidates fell under the squeeze
}

// fill draws into res until it is full. If s.x breaks the bound, it returns
// ErrEnvelope itself.
func (s *sampler) fill(ctx context.Context, res *Result, r *rng.Rand) (err error) {
	res.trials, res.evaluations, res.nans, res.logBound = 0, 0, 0, s.logBound
	f, g := iid.CallsOf(s.Target), iid.CallsOf(s.Proposal)
	x, limit := s.x, s.logBound+slack(s.logBound, 0)
	for failures := 0; res.Len() < s.Draws; {
		if ctx.Err() != nil {
			return stopped(ctx, res.Len())
		}
		res.trials++
		g.Draw(x, r)
		logG := g.LogProb(x)
		level := s.logBound - r.ExpFloat64() // log(M·u)
		squeeze, accept := math.Inf(-1), false
		if s.Squeeze != nil {
			squeeze = s.Squeeze(x)
			accept = level <= squeeze-logG && squeeze-logG <= limit && !s.auditDue()
		}
		if !accept {
			res.evaluations++
			logF := f.LogProb(x)
			logRatio := logF - logG
			if !(logRatio <= limit) || squeeze > logF {
				if logRatio, err = s.examine(res, logF, logG, squeeze); err != nil {
					return err
				}
			}
			accept = level <= logRatio
		}
		res.draws.AddIf(accept, f.Natural, x)
		failures++
		if accept {
			failures = 0
		}
		if failures == s.MaxTrials {
			return errMaxTrials(s.MaxTrials, res)
		}
	}
	return nil
}

// auditDue picks the candidates under the squeeze that are evaluated all the
// same. A squeeze that is too high would otherwise hide its own fault.
func (s *sampler) auditDue() bool {
	const period = 64
	s.squeezed++
	return s.squeezed <= period || s.squeezed%period == 0
}

// examine returns the log ratio of a trial that looks wrong, or its fault.
func (s *sampler) examine(res *Result, logF, logG, squeeze float64) (logRatio float64, err error) {
	if math.IsNaN(logF) {
		res.nans++
	}
	logRatio = logF - logG
	if !(logRatio <= math.MaxFloat64) {
		if logRatio, err = s.OddRatio(s.x, logF, logG); err != nil {
			return 0, err
		}
	}
	if math.IsInf(logRatio, 1) || logRatio-s.logBound > slack(logF, logG) {
		s.logRatio = logRatio
		return 0, ErrEnvelope
	}
	if floor := min(squeeze, math.MaxFloat64); floor > math.Inf(-1) && !(floor-logF <= slack(floor, 0)) {
		return 0, errSqueeze(s.x, squeeze, logF)
	}
	return logRatio, nil
}

// margin is added to a bound that was found, for a search that stops just short.
const margin = 1e-3

// raiseBound searches from the candidate that broke the bound. The margin doubles
// at each restart, so that a rough ratio cannot cause many.
func (s *sampler) raiseBound(ctx context.Context, restarts int, r *rng.Rand) error {
	const maxRestarts = 12
	if math.IsInf(s.logRatio, 1) {
		return errUnbounded(s.x, reasonPole)
	}
	needed, err := findBound(ctx, s.Pair, s.x, s.MaxTrials, r)
	if err != nil {
		return err
	}
	needed = max(needed, s.logRatio)
	if s.LogBound != nil || restarts == maxRestarts {
		return errExceeded(s.x, s.logRatio, s.logBound, needed)
	}
	s.logBound = needed + math.Ldexp(margin, restarts+1)
	return nil
}

func newPair(ctx context.Context, t target.LogDensity, proposal target.Distribution, r *rng.Rand) (iid.Pair, error) {
	if err := iid.CheckRun(ctx, pkg, r); err != nil {
		return iid.Pair{}, err
	}
	return iid.NewPair(pkg, t, proposal)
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
