package rejection

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/optimize"
)

// FindProposal returns the parameters of the member of a family of proposals
// that has the least bound, and so the best acceptance rate, with that log M. It
// minimises [FindBound] by the Nelder-Mead method, which suits up to about ten
// parameters, from a start whose member must cover the target.
//
// For parameters that are out of range, family may return nil, return an invalid
// distribution or panic. After a cancellation, the best so far comes with the error.
func FindProposal(ctx context.Context, t target.LogDensity, family func(params []float64) target.Distribution, start []float64, r *rng.Rand) (params []float64, logBound float64, err error) {
	switch err := iid.CheckRun(ctx, pkg, r); {
	case err != nil:
		return nil, math.NaN(), err
	case family == nil:
		return nil, math.NaN(), errs.Invalidf("rejection: the family of proposals is nil")
	case len(start) == 0:
		return nil, math.NaN(), errs.Invalidf("rejection: the start has no parameters; for a single proposal, call FindBound")
	}
	// One seed for all members makes the bound a function of the parameters alone.
	seed := r.Uint64()
	boundAt := func(params []float64, maxTrials int) (float64, error) {
		return boundOf(ctx, t, func() target.Distribution { return family(slices.Clone(params)) }, maxTrials, rng.New(seed))
	}
	params = slices.Clone(start)
	if logBound, err = boundAt(params, defaultMaxTrials); err != nil {
		return nil, math.NaN(), fmt.Errorf("%w (for the family's start, %s)", err, errs.Point(start))
	}
	// The optimiser moves in units of the start, and may call from any goroutine.
	objective := func(shift []float64) float64 {
		trial := make([]float64, len(start))
		for i, v := range start {
			trial[i] = v + shift[i]*math.Abs(v)
			if v == 0 {
				trial[i] = shift[i]
			}
		}
		bound, err := boundAt(trial, 0)
		if err != nil {
			return math.Inf(1)
		}
		if bound < logBound {
			params, logBound = trial, bound
		}
		return bound
	}
	problem := optimize.Problem{Func: objective, Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() }}
	settings := &optimize.Settings{
		InitValues:      &optimize.Location{F: logBound},
		FuncEvaluations: 500 * len(start),
		Converger:       &optimize.FunctionConverge{Absolute: tolerance, Iterations: 20 * len(start)},
	}
	if _, err := optimize.Minimize(problem, make([]float64, len(start)), settings, &optimize.NelderMead{SimplexSize: 0.25}); err != nil || ctx.Err() != nil {
		return params, logBound, fmt.Errorf("rejection: stopped in the search for a proposal: %w", cmp.Or(ctx.Err(), err))
	}
	return params, logBound, nil
}
