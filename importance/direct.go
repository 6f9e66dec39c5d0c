package importance

import (
	"context"
	"fmt"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Plain returns the average of h over independent draws from d: plain Monte Carlo
// (Metropolis and Ulam, "The Monte Carlo method", 1949). Its error falls as 1/√n
// in any dimension. Choose it when d can be drawn from and h is not concentrated
// on a rare event. h takes a draw on the natural scale.
//
// After an error in sampling, such as a cancellation, the estimate from the draws
// so far comes with it.
func Plain(ctx context.Context, d target.Distribution, h func(x []float64) float64, r *rng.Rand, cfg Config) (e Estimate, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	e = noEstimate()
	if err := iid.CheckRun(ctx, pkg, r); err != nil {
		return e, err
	}
	if err := target.Validate(d); err != nil {
		return e, fmt.Errorf("importance: the distribution is not usable: %w", err)
	}
	if h == nil {
		return e, errNilFunction
	}
	if d, err = iid.Clone(pkg, d); err != nil {
		return e, err
	}
	x, natural := make([]float64, d.Dim()), make([]float64, len(target.Names(d)))
	var values, at []float64
	defer func() {
		e = average(logProducts(make([]float64, len(values)), values), values)
		e.ESS, e.ParetoK = spread(nil, values)
	}()
	defer watch.Recover(&err, pkg, d, &at)
	return e, collect(ctx, cfg, &values, func() (float64, error) {
		at = nil
		d.Draw(x, r)
		at = x
		target.Natural(natural, d, x)
		return finiteValue(h, natural)
	})
}

// collect puts in values one result of next for each draw, until an error.
func collect(ctx context.Context, cfg Config, values *[]float64, next func() (float64, error)) error {
	n, err := iid.Count(pkg, cfg.Draws, defaultDraws, scratchPerDraw)
	if err != nil {
		return err
	}
	for *values = make([]float64, 0, n); len(*values) < n; {
		if ctx.Err() != nil {
			return stopped(ctx, len(*values))
		}
		value, err := next()
		if err != nil {
			return err
		}
		*values = append(*values, value)
	}
	return nil
}
