package chain

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// Run samples t with m. Each chain finds a start, warms up and keeps its draws,
// with its own clone of t, its own kernel and its own random stream.
//
// If ctx ends or a chain fails, all chains stop after their current step, and Run
// returns the draws so far together with the error. The chains may then differ
// in length. The result is nil only if the arguments are refused.
func Run(ctx context.Context, t target.LogDensity, m Method, cfg Config) (*Result, error) {
	if ctx == nil {
		return nil, errs.Invalidf("chain: the context is nil; pass context.Background()")
	}
	res, err := prepare(t, m, cfg)
	if err != nil {
		return nil, err
	}
	return res, res.forEachChain(ctx, func(ctx context.Context, c *runner) error {
		return c.run(ctx, res.config.Draws)
	})
}

// prepare checks the arguments and builds the chains, so that a mistake is
// reported once, and before any work.
func prepare(t target.LogDensity, m Method, cfg Config) (res *Result, err error) {
	defer errs.Recover(&err, ErrPanic, "chain")
	if err := target.Validate(t); err != nil {
		return nil, err
	}
	if errs.IsNil(m) {
		return nil, errs.Invalidf("chain: the method is nil; pass hmc.NUTS{} or, without a gradient, mh.Metropolis{}")
	}
	if cfg, err = cfg.withDefaults(t.Dim()); err != nil {
		return nil, err
	}
	if err := cfg.checkMemory(t.Dim(), 1); err != nil { // before the names are made
		return nil, err
	}
	res = &Result{names: target.Names(t), config: cfg}
	if err := cfg.checkMemory(t.Dim(), len(res.names)); err != nil {
		return nil, err
	}
	for k := range cfg.Chains {
		c, err := newRunner(t, m, cfg, k, len(res.names))
		if err != nil {
			return nil, err
		}
		res.chains = append(res.chains, c)
	}
	return res, nil
}

// forEachChain calls work on every chain, Workers at a time. The first failure
// stops the others, and is the one that it returns.
func (r *Result) forEachChain(parent context.Context, work func(context.Context, *runner) error) error {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	guarded := func(c *runner) (err error) {
		defer errs.Recover(&err, ErrPanic, "chain")
		return work(ctx, c)
	}
	var (
		next    atomic.Int64
		workers sync.WaitGroup
		once    sync.Once
		failure error
	)
	for range min(r.config.Workers, len(r.chains)) {
		workers.Go(func() {
			for k := int(next.Add(1)) - 1; k < len(r.chains); k = int(next.Add(1)) - 1 {
				if err := guarded(r.chains[k]); err != nil {
					once.Do(func() { failure = r.chains[k].explain(parent, err) })
					cancel()
					return
				}
			}
		})
	}
	workers.Wait()
	return failure
}

// explain says where a chain stopped.
func (c *runner) explain(ctx context.Context, err error) error {
	if stopped := ctx.Err(); stopped != nil && errors.Is(err, stopped) {
		if cause := context.Cause(ctx); !errors.Is(cause, stopped) {
			return fmt.Errorf("chain: the run was stopped: %w: %w", stopped, cause)
		}
		return fmt.Errorf("chain: the run was stopped: %w", stopped)
	}
	switch {
	case !c.started:
		return fmt.Errorf("%w (chain %d)", err, c.number)
	case c.warmed < c.warmup:
		return fmt.Errorf("%w (chain %d, warm-up step %d)", err, c.number, c.warmed+1)
	}
	return fmt.Errorf("%w (chain %d, after %d draws)", err, c.number, c.draws.len())
}
