package rejection

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// SampleAdaptive returns exact, independent draws from a log-concave target with
// one coordinate, by the method of [Adaptive]. It needs no proposal, accepts
// nearly every trial, and seldom evaluates the target. Without cfg.Derivative it
// uses the target's gradient, if there is one. The points in cfg are on the scale
// that LogProb takes.
//
// After a cancellation or a panic it returns the draws so far with the error. A
// target that is not log-concave gives no draws, since they would be wrong.
func SampleAdaptive(ctx context.Context, t target.LogDensity, r *rng.Rand, cfg AdaptiveConfig) (res *Result, err error) {
	defer errs.Recover(&err, ErrPanic, pkg)
	if err := errors.Join(iid.CheckRun(ctx, pkg, r), iid.CheckDensity(pkg, "target", t)); err != nil {
		return nil, err
	}
	if t.Dim() != 1 {
		return nil, errs.Invalidf("rejection: the target has %d coordinates, and adaptive rejection takes one; use Sample, or package gibbs to take them in turn", t.Dim())
	}
	t = target.Clone(t)
	names := target.Names(t)
	if cfg.Draws, err = iid.Count(pkg, cfg.Draws, defaultDraws, len(names)); err != nil {
		return nil, err
	}
	res = &Result{draws: iid.NewTable(names, cfg.Draws), logBound: math.NaN(), logZ: math.NaN(), stdErr: math.NaN()}
	logProb, a, started := onLine(t, &cfg), &Adaptive{target: t}, false
	err = a.Reset(func(x float64) float64 {
		if !started && ctx.Err() != nil {
			return math.Inf(-1) // The set-up then ends without the target.
		}
		return logProb(x)
	}, cfg)
	if err == nil {
		err = a.Check()
	}
	started, res.nans = true, a.nans
	if ctx.Err() != nil {
		return res, stopped(ctx, 0)
	}
	if err != nil {
		return nil, err
	}
	natural, x := iid.CallsOf(t).Natural, []float64{0}
	for res.Len() < cfg.Draws && err == nil {
		if ctx.Err() != nil {
			err = stopped(ctx, res.Len())
		} else if x[0], err = a.Rand(r); err == nil {
			res.draws.Add(natural, x)
		}
		res.trials, res.evaluations, res.nans = a.trials, a.evaluations, a.nans
	}
	if errors.Is(err, ErrNotLogConcave) {
		return nil, err
	}
	if h := &a.hull; h.build() {
		res.stdErr = math.Log(h.area/h.squeezeArea) / 2
		res.logZ = h.top + math.Log(h.area) - res.stdErr
	}
	res.findings = sync.OnceValue(a.Findings)
	return res, err
}

// onLine returns t as a function of one number, and gives cfg its derivative.
func onLine(t target.LogDensity, cfg *AdaptiveConfig) func(float64) float64 {
	point, grad, logProb := []float64{0}, []float64{0}, t.LogProb
	if d, ok := t.(target.Differentiable); ok && cfg.Derivative == nil {
		logProb = func(x []float64) float64 { return d.LogProbGrad(grad, x) }
		cfg.Derivative = func(float64) float64 { return grad[0] }
	}
	return func(x float64) float64 {
		point[0] = x
		return logProb(point)
	}
}
