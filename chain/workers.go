package chain

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/parallel"
)

// errStopped is how a chain says that the context stopped it between two steps.
var errStopped = errors.New("stopped")

// runChains takes every chain to the given number of draws, Workers at a time. The
// first failure stops the others, and is the one that it returns. A failure
// outranks a stop, which would otherwise hide a checkpoint that was not written.
func (r *Result) runChains(parent context.Context, draws int) error {
	var stopped atomic.Bool
	failed, err := parallel.For(parent, "chain", len(r.chains), r.config.Workers, func(ctx context.Context, _, k int) error {
		err := r.chains[k].run(ctx, draws)
		if errors.Is(err, errStopped) {
			stopped.Store(true)
			return nil
		}
		return err
	})
	switch {
	case err != nil:
		return r.chains[failed].locate(err)
	case stopped.Load():
		return r.explainStop(parent)
	}
	return nil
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
	case c.Warmed < c.Warmup:
		return fmt.Errorf("%w (chain %d, warm-up step %d)", err, c.number, c.Warmed+1)
	}
	return fmt.Errorf("%w (chain %d, after %d draws)", err, c.number, c.Kept)
}
