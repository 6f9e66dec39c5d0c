package chain

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// runner is one chain: all that it needs to go on, and what it has kept.
type runner struct {
	number       int
	warmup, thin int
	init         []float64 // nil asks for a search

	target target.LogDensity
	kernel Kernel
	state  *State
	rand   *rng.Rand

	started         bool
	warmed          int   // warm-up steps done
	thinned         int   // steps done towards the next draw
	pending         Stats // their merged statistics
	last            Stats
	divergedAt      []float64 // holds pending.DivergedAt, which a kernel would overwrite
	gradients, nans int64     // over the whole run
	draws           drawLog
}

// newRunner builds the run's chain k.
func newRunner(t target.LogDensity, m Method, cfg Config, k, columns int) (*runner, error) {
	c := &runner{number: cfg.FirstChain + k, thin: cfg.Thin, target: target.Clone(t)}
	if errs.IsNil(c.target) {
		return nil, errs.Invalidf("chain: the target's Clone returned nil")
	}
	var err error
	if c.kernel, err = m.NewKernel(c.target); err != nil {
		return nil, err
	}
	if errs.IsNil(c.kernel) {
		return nil, errs.Invalidf("chain: the NewKernel of %T returned neither a kernel nor an error", m)
	}
	c.warmup = cfg.warmupFor(c.kernel)
	c.state = NewState(c.target)
	c.rand = rng.Stream(cfg.Seed, uint64(c.number))
	c.draws.columns = columns
	if len(cfg.Init) > 0 {
		c.init = slices.Clone(cfg.Init[k%len(cfg.Init)])
	}
	return c, nil
}

// run goes on from wherever the chain is until it has the given number of draws.
func (c *runner) run(ctx context.Context, draws int) error {
	if err := c.start(ctx); err != nil {
		return err
	}
	if err := c.warmUp(ctx); err != nil {
		return err
	}
	c.draws.reserve(draws)
	for c.draws.len() < draws {
		if err := c.step(ctx); err != nil {
			return err
		}
		if stats := c.thinOut(); stats != nil {
			c.keep(stats)
		}
	}
	return nil
}

func (c *runner) start(ctx context.Context) (err error) {
	switch {
	case c.started:
	case c.init != nil:
		err = startAt(c.state, c.init)
	default:
		err = searchStart(ctx, c.state, c.target, c.rand)
	}
	c.started = err == nil
	return err
}

func (c *runner) warmUp(ctx context.Context) error {
	adapter, adapts := c.kernel.(Adapter)
	for c.warmed < c.warmup {
		if adapts && c.warmed == 0 {
			adapter.BeginWarmup(c.warmup)
		}
		if err := c.step(ctx); err != nil {
			return err
		}
		if c.warmed++; adapts && c.warmed == c.warmup {
			adapter.EndWarmup()
		}
	}
	return nil
}

func (c *runner) step(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	err := Step(&c.last, c.kernel, c.state, c.rand)
	c.gradients += int64(c.last.Gradients)
	c.nans += int64(c.last.NaNs)
	return err
}

// thinOut returns the statistics of the steps since the last draw, once the next
// is due. Merging them means that thinning hides no divergence.
func (c *runner) thinOut() *Stats {
	if c.thin == 1 {
		return &c.last
	}
	c.pending.Merge(&c.last, c.thinned)
	if c.last.DivergedAt != nil {
		c.divergedAt = append(c.divergedAt[:0], c.last.DivergedAt...)
		c.pending.DivergedAt = c.divergedAt
	}
	if c.thinned++; c.thinned < c.thin {
		return nil
	}
	c.thinned = 0
	return &c.pending
}
