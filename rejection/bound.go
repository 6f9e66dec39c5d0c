package rejection

import (
	"context"
	"math"

	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// FindBound returns log M, the greatest value of log f - log g for a target f and
// a proposal g. It maximises from the best of some thousand draws of the proposal,
// and of the same spread ever wider, so it evaluates both far into their tails.
//
// If the target has heavier tails, a wider support or a pole, the error is an
// [*EnvelopeError]. No search can rule out a narrow peak that it never met, which
// is why [Sample] tests the bound at each trial. A density that is random, or so
// huge that rounding hides its shape, is refused.
func FindBound(ctx context.Context, t target.LogDensity, proposal target.Distribution, r *rng.Rand) (logBound float64, err error) {
	return boundOf(ctx, t, func() target.Distribution { return proposal }, defaultMaxTrials, r)
}

// boundOf is FindBound for a proposal that is still to be made, which may panic.
func boundOf(ctx context.Context, t target.LogDensity, proposal func() target.Distribution, maxTrials int, r *rng.Rand) (logBound float64, err error) {
	run := iid.NewRun(pkg)
	defer run.Recover(&err)
	logBound = math.NaN()
	if err := run.Start(ctx, t, proposal(), r); err != nil {
		return logBound, err
	}
	s := findBound(ctx, run, nil, maxTrials, r)
	if s.err != nil {
		return logBound, explain(run, s.err)
	}
	if err := s.checkDensity(); err != nil {
		return logBound, err
	}
	return s.bestRatio, nil
}
