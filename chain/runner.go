package chain

import (
	"context"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain/internal/checkpoint"
	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/chain/internal/fingerprint"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// runner is one chain: all that it needs to go on, and what it has kept.
type runner struct {
	checkpoint.Progress
	number      int
	seed        uint64
	init        []float64 // nil asks for a search
	initField   string    // of Config, that init is from
	firstTuning []byte    // from a WarmStart
	survey      *survey   // of the modes, which the run's chains share

	target target.LogDensity
	kernel Kernel
	state  *State
	rand   *rng.Rand

	started    bool
	broken     bool  // it stopped within a step or a write, and cannot go on
	pending    Stats // merged over the steps since the last draw
	last       Stats
	divergedAt []float64 // holds pending.DivergedAt, which a kernel would overwrite

	values    []float64 // the last draw, with every column
	keptMoves uint64    // the state's count of moves then
	draws     draws.Log

	watch    *watch.Watch
	probed   bool
	findings []diagnostics.Finding // of the last inspection

	out     *output // nil unless the chain has a sink, a checkpoint or a watcher
	saved   checkpoint.Saved
	problem fingerprint.Print // empty without a checkpoint
	gap     memory.Gap        // keeps its buffers off the cache lines of the target and the chain before
}

// newRunner builds the run's chain k.
func newRunner(t target.LogDensity, m Method, cfg Config, k int) (*runner, error) {
	c := &runner{number: cfg.FirstChain + k, seed: cfg.Seed, target: target.Clone(t)}
	if errs.IsNil(c.target) {
		return nil, errs.Invalidf("chain: the target's Clone returned nil")
	}
	var err error
	if c.kernel, err = newKernel(m, c.target); err != nil {
		return nil, err
	}
	c.state, c.rand, c.watch = NewState(c.target), new(rng.Rand), watch.New("chain", c.target)
	c.state.employ(cfg.workersPerChain())
	if cfg.WarmStart != nil {
		if err := cfg.WarmStart.apply(c); err != nil {
			return nil, err
		}
	}
	if len(cfg.Init) > 0 {
		c.init, c.initField = slices.Clone(cfg.Init[k%len(cfg.Init)]), "Init"
	}
	c.Warmup, c.Thin = cfg.warmupFor(c.kernel), cfg.Thin
	return c, nil
}

// run goes on from wherever the chain is until it has the given number of draws.
// If it ends between two steps, for whatever reason, it saves the chain.
func (c *runner) run(ctx context.Context, draws int) (err error) {
	defer watch.Recover(&err, "chain", c.target, &c.state.guard.At)
	c.broken = true // and stays so through a panic
	err = c.start(ctx)
	if err == nil && !c.probed {
		c.probed, err = true, c.watch.Probe(c.state.x)
	}
	if err == nil {
		err = c.warmUp(ctx, draws)
	}
	if err == nil {
		err = c.draw(ctx, draws)
	}
	if err != nil && c.broken {
		return err
	}
	c.broken = true
	if failure := c.out.idle(); failure != nil {
		return failure
	}
	c.broken = false
	return err
}

// pause marks err as having come between two steps.
func (c *runner) pause(err error) error {
	c.broken = false
	return err
}

func (c *runner) start(ctx context.Context) (err error) {
	if c.started {
		return nil
	}
	*c.rand = *rng.Stream(c.seed, uint64(c.number)) // anew, if a search was stopped
	switch {
	case ctx.Err() != nil:
		err = errStopped
	case c.init != nil:
		err = startAt(c.state, c.init, c.initField)
	default:
		err = c.findStart(ctx)
	}
	c.Gradients, c.state.gradients, c.state.nans = int64(c.state.gradients), 0, 0 // they belong to no step
	c.started = err == nil
	if !c.started {
		return c.pause(err)
	}
	return nil
}

func (c *runner) warmUp(ctx context.Context, draws int) error {
	adapter, adapts := c.kernel.(Adapter)
	if c.problem.Empty() {
		c.out.takeFingerprint()
	}
	c.out.enter("warm-up", draws)
	for c.Warmed < c.Warmup {
		if ctx.Err() != nil {
			return c.pause(errStopped)
		}
		if adapts && c.Warmed == 0 {
			adapter.BeginWarmup(c.Warmup)
		}
		if err := c.step(); err != nil {
			return err
		}
		c.Warmed++
		if adapts && c.Warmed == c.Warmup {
			adapter.EndWarmup()
		}
		if c.out != nil {
			if c.Warmed == c.Warmup { // a start may be so far out that a small change is lost there
				c.out.takeFingerprint()
			}
			if err := c.out.stepped(nil); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *runner) draw(ctx context.Context, draws int) error {
	if err := c.out.begin(draws); err != nil {
		return err
	}
	c.draws.Reserve(draws)
	for c.Kept < draws {
		if ctx.Err() != nil {
			return c.pause(errStopped)
		}
		if err := c.step(); err != nil {
			return err
		}
		stats := c.thinOut()
		if stats != nil {
			c.keep(stats)
		}
		if c.out != nil {
			if err := c.out.stepped(stats); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *runner) step() error {
	err := Step(&c.last, c.kernel, c.state, c.rand)
	c.Gradients += int64(c.last.Gradients)
	if c.last.NaNs > 0 {
		c.state.failure.Take(c.target) // a composition evaluates it through states of its own
		err = c.state.failure.Blame(err, c.target)
		c.noteNaNs()
	}
	return err
}

// thinOut returns the statistics of the steps since the last draw, once the next
// is due. Merging them means that thinning hides no divergence.
func (c *runner) thinOut() *Stats {
	if c.Thin == 1 {
		return &c.last
	}
	c.pending.Merge(&c.last, c.Thinned)
	if c.last.DivergedAt != nil {
		c.divergedAt = append(c.divergedAt[:0], c.last.DivergedAt...)
		c.pending.DivergedAt = c.divergedAt
	}
	c.Thinned++
	if c.Thinned < c.Thin {
		return nil
	}
	c.Thinned = 0
	return &c.pending
}

// keep makes a draw of the chain's position, and completes its statistics. The
// user's code runs first, so that a panic in it leaves no half of a draw.
func (c *runner) keep(stats *Stats) {
	stats.LogProb = math.NaN()
	if c.state.density != nil {
		stats.LogProb = c.state.LogProb()
	}
	if stats.DivergedAt != nil {
		natural := make([]float64, len(c.values))
		target.Natural(natural, c.target, stats.DivergedAt)
		stats.DivergedAt = natural
	}
	repeat := c.state.moves == c.keptMoves
	if !repeat {
		c.state.guard.Begin(c.state.x)
		target.Natural(c.values, c.target, c.state.x)
		c.state.guard.End()
	}
	c.keptMoves = c.state.moves
	c.draws.Add(c.values, (*draws.Stats)(stats), repeat)
	c.watch.Observe(c.state.x)
	c.Kept++
	if stats.Divergent {
		c.Divergent++
	}
	if stats.Saturated {
		c.Saturated++
	}
}
