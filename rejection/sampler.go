package rejection

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
)

// sampler is one call of Sample.
type sampler struct {
	*iid.Run
	Config
	logBound  float64
	candidate []float64 // one that broke the bound
	logRatio  float64   // log f - log g there
	squeezed  int64     // how many candidates fell under the squeeze
}

// fill draws into res until it is full. If a candidate breaks the bound, it returns
// ErrEnvelope itself.
func (s *sampler) fill(ctx context.Context, res *Result, r *rng.Rand) (err error) {
	res.trials, res.evaluations, s.NaNs, res.logBound = 0, 0, 0, s.logBound
	f, g := &s.F, &s.G
	x, limit := s.X, s.logBound+slack(s.logBound, 0)
	for failures := 0; res.Len() < s.Draws; {
		if ctx.Err() != nil {
			return stopped(ctx, res.Len())
		}
		res.trials++
		s.Draw(r)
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
				if logRatio, err = s.examine(logF, logG, squeeze); err != nil {
					return err
				}
			}
			accept = level <= logRatio
		}
		res.draws.AddIf(accept, f.Natural, x)
		if !s.Full() && accept {
			s.Offer(x, 0)
		}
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
func (s *sampler) examine(logF, logG, squeeze float64) (logRatio float64, err error) {
	if math.IsNaN(logF) {
		s.NaNs++
	}
	logRatio = logF - logG
	if !(logRatio <= math.MaxFloat64) {
		if logRatio, err = s.OddRatio(s.X, logF, logG); err != nil {
			return 0, err
		}
	}
	if math.IsInf(logRatio, 1) || logRatio-s.logBound > slack(logF, logG) {
		s.candidate, s.logRatio = slices.Clone(s.X), logRatio
		return 0, ErrEnvelope
	}
	if floor := min(squeeze, math.MaxFloat64); floor > math.Inf(-1) && !(floor-logF <= slack(floor, 0)) {
		return 0, errSqueeze(s.X, squeeze, logF)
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
		return errUnbounded(s.candidate, reasonPole)
	}
	found := findBound(ctx, s.Run, s.candidate, s.MaxTrials, r)
	if found.err != nil {
		return found.err
	}
	needed := max(found.bestRatio, s.logRatio)
	if s.LogBound != nil || restarts == maxRestarts {
		return errExceeded(s.candidate, s.logRatio, s.logBound, needed)
	}
	s.logBound = needed + math.Ldexp(margin, restarts+1)
	return nil
}

// finish completes res. Its checks wait until they are asked for, since a loop
// may call Sample for one draw at a time.
func (s *sampler) finish(res *Result) {
	res.estimateLogZ()
	res.nans = s.NaNs
	res.findings = sync.OnceValue(func() []diagnostics.Finding { return s.inspect(res.Len(), res.stdErr) })
}
