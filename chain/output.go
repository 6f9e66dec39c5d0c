package chain

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ergodic-go/ergodic/chain/internal/checkpoint"
	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/chain/internal/fingerprint"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/progress"
)

// output connects a chain to its sink, its checkpoint and whoever watches it, for
// one invocation. A plain run has none, and the methods that every run calls accept nil.
type output struct {
	invocation *invocation
	chain      *runner

	stream Stream // nil without a sink
	begun  bool
	lent   []float64
	store  *checkpoint.Store // nil without a checkpoint
	bar    *progress.Bar     // nil without progress
	goal   int               // the draws that the chain is making for
}

// open restores the chain from its checkpoint, if there is one, and finds its
// place in the sink.
func (o *output) open(cfg Config) (err error) {
	c := o.chain
	if cfg.Checkpoint != "" {
		o.store = &checkpoint.Store{Record: o.record()}
		if err := o.store.Open(cfg.Checkpoint, cfg.CheckpointEvery, func() error { return o.acceptRestored(cfg) }); err != nil {
			return err
		}
	}
	if cfg.Sink == nil {
		return nil
	}
	stream, err := cfg.Sink.Open(c.number, c.saved.SinkMark)
	if err != nil {
		return err
	}
	if errs.IsNil(stream) {
		return errs.Invalidf("chain: the Open of %T returned neither a stream nor an error", cfg.Sink)
	}
	o.stream = stream
	return nil
}

func (o *output) record() checkpoint.Record {
	c, run := o.chain, o.invocation
	return checkpoint.Record{
		Settings: checkpoint.Settings{
			Dim: len(c.state.x), Chain: c.number, Seed: c.seed,
			FixedWarmup: run.config.Warmup != 0, HasSink: run.config.Sink != nil,
			AllNames: run.allNames, KeptNames: run.names, Init: c.init, FirstTuning: c.firstTuning,
		},
		Progress: &c.Progress, Kernel: checkpoint.Tuning(c.kernel), Rand: c.rand, State: c.state,
		Pending: (*draws.Stats)(&c.pending), Draws: &c.draws, Saved: &c.saved,
		Watch: c.watch, Problem: &c.problem,
	}
}

// acceptRestored checks a chain that has just been restored, and makes room for its draws.
func (o *output) acceptRestored(cfg Config) error {
	c := o.chain
	if c.Kept > cfg.Draws {
		return errs.Newf(ErrMismatch, "it has %d draws, and Config.Draws is only %d", c.Kept, cfg.Draws)
	}
	if err := cmp.Or(c.state.checkDensity(), o.invocation.checkMemory(c.Kept)); err != nil {
		return err
	}
	if err := fingerprint.Check(&c.problem, c.target, o.invocation.method); err != nil {
		return err
	}
	if outer, ok := c.kernel.(checkpoint.StateHolder); ok {
		if err := outer.CheckStates(); err != nil {
			return err
		}
	}
	c.started = true
	c.draws.Reserve(max(c.Kept, cfg.firstGoal()))
	return nil
}

// takeFingerprint records the problem, as seen from the chain's position, for its checkpoints.
func (o *output) takeFingerprint() {
	if o != nil && o.store != nil {
		o.chain.problem = fingerprint.Take(o.chain.target, o.invocation.method, o.chain.state.x)
	}
}

func (o *output) enter(phase string, draws int) {
	if o != nil && o.bar != nil {
		o.goal = draws
		o.bar.Enter(phase, o.chain.StepsFor(draws))
	}
}

func (o *output) show(reason string) {
	if o.bar != nil {
		o.bar.Set(o.chain.StepsDone(), o.chain.Divergent)
		o.bar.Idle(reason, o.chain.StepsFor(max(o.goal, o.chain.Kept)))
	}
}

// begin comes between warm-up and the draws.
func (o *output) begin(draws int) error {
	if o == nil {
		return nil
	}
	c, run := o.chain, o.invocation
	// With a checkpoint before the first draw, no kill can leave draws in a file
	// that no checkpoint owns.
	if c.Kept == 0 {
		if err := o.save(); err != nil {
			return err
		}
	}
	o.enter("sampling", draws)
	if o.stream == nil || o.begun {
		return nil
	}
	o.begun = true
	return o.stream.Begin(StreamInfo{
		Names: run.allNames, Roles: run.roles, Method: run.method, Config: run.configOf(c), Kernel: c.kernel,
		Gradients: c.Gradients > 0 || c.StepsDone() == 0 && c.state.gradient != nil,
	})
}

// stepped follows every step. stats is nil unless the step made a draw.
func (o *output) stepped(stats *Stats) error {
	c := o.chain
	if o.bar != nil {
		o.bar.Set(c.StepsDone(), c.Divergent)
	}
	if stats != nil && o.stream != nil {
		if err := o.stream.Write(o.draw(stats)); err != nil {
			return err
		}
	}
	if stats != nil && o.invocation.config.OnDraw != nil {
		if err := o.invocation.onDraw(o.draw(stats)); err != nil {
			return c.pause(fmt.Errorf("chain: OnDraw: %w", err))
		}
	}
	if o.store != nil && o.store.Due() {
		return o.save()
	}
	return nil
}

// draw lends out a copy of the values, which the chain needs if it stays put.
func (o *output) draw(stats *Stats) Draw {
	o.lent = append(o.lent[:0], o.chain.values...)
	return Draw{o.chain.number, o.chain.Kept - 1, o.lent, *stats}
}

// idle follows the chain's last step for now.
func (o *output) idle() error {
	if o == nil || !o.chain.started {
		return nil
	}
	err := o.save()
	o.show("waiting")
	return err
}

// save syncs the sink before the checkpoint that vouches for it.
func (o *output) save() error {
	if o.stream != nil {
		mark, err := o.stream.Sync()
		if err != nil {
			return err
		}
		o.chain.saved.SinkMark = mark
	}
	if o.store == nil {
		return nil
	}
	return o.store.Save()
}

func (o *output) close() (err error) {
	if o.store != nil { // last, since its lock also guards the sink
		defer func() { err = errors.Join(err, o.store.Close()) }()
	}
	defer errs.Recover(&err, ErrPanic, "chain")
	if o.stream == nil {
		return nil
	}
	return o.stream.Close()
}
