package chain

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// errStopped is how a chain says that the context stopped it between two steps.
var errStopped = errors.New("stopped")

// runChains takes every chain to the given number of draws, Workers at a time. The
// first failure stops the others, and is the one that it returns. A failure
// outranks a stop, which would otherwise hide a checkpoint that was not written.
func (r *Result) runChains(parent context.Context, draws int) error {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	var (
		next    atomic.Int64
		stopped atomic.Bool
		workers sync.WaitGroup
		once    sync.Once
		failure error
	)
	run := func(c *runner) {
		err := errs.Newf(ErrPanic, "chain: the target, the kernel or a callback called runtime.Goexit, as t.Fatal does")
		defer func() {
			if errors.Is(err, errStopped) {
				stopped.Store(true)
			} else if err != nil {
				once.Do(func() { failure = c.locate(err) })
				cancel()
			}
		}()
		defer errs.Recover(&err, ErrPanic, "chain")
		err = c.run(ctx, draws)
	}
	for range min(r.config.Workers, len(r.chains)) {
		workers.Go(func() {
			for k := int(next.Add(1)) - 1; k < len(r.chains); k = int(next.Add(1)) - 1 {
				run(r.chains[k])
			}
		})
	}
	workers.Wait()
	if failure == nil && stopped.Load() {
		return r.explainStop(parent)
	}
	return failure
}

func (r *Result) explainStop(ctx context.Context) error {
	reason := ctx.Err()
	if cause := context.Cause(ctx); !errors.Is(reason, cause) {
		reason = errs.Newf(reason, "%w", cause)
	}
	if r.config.Checkpoint == "" {
		return fmt.Errorf("chain: the run was stopped: %w", reason)
	}
	return fmt.Errorf("chain: the run was stopped: %w; run it again to go on from its checkpoints in %s", reason, r.config.Checkpoint)
}

// locate adds to err where the chain was.
func (c *runner) locate(err error) error {
	switch {
	case !c.started:
		return fmt.Errorf("%w (chain %d)", err, c.number)
	case c.warmed < c.warmup:
		return fmt.Errorf("%w (chain %d, warm-up step %d)", err, c.number, c.warmed+1)
	}
	return fmt.Errorf("%w (chain %d, after %d draws)", err, c.number, c.kept)
}
