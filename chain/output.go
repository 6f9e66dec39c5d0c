package chain

import (
	"errors"
	"fmt"

	"github.com/ergodic-go/ergodic/chain/internal/progress"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// output connects a chain to its sink, its checkpoint and whoever watches it, for
// one invocation. A plain run has none, and enter, begin and rest accept nil.
type output struct {
	invocation *invocation
	chain      *runner

	stream Stream // nil without a sink
	begun  bool
	lent   []float64
	store  *store        // nil without a checkpoint
	bar    *progress.Bar // nil without progress
	goal   int           // the draws that the chain is making for
}

// open restores the chain from its checkpoint, if there is one, and finds its
// place in the sink.
func (o *output) open(cfg Config) (err error) {
	c := o.chain
	if cfg.Checkpoint != "" {
		o.store = &store{checkpoint: checkpoint{c, o.invocation.Result}, every: int64(cfg.CheckpointEvery)}
		if err := o.store.open(cfg); err != nil {
			return err
		}
	}
	if cfg.Sink == nil {
		return nil
	}
	stream, err := cfg.Sink.Open(c.number, c.saved.sinkMark)
	if err != nil {
		return err
	}
	if errs.IsNil(stream) {
		return errs.Invalidf("chain: the Open of %T returned neither a stream nor an error", cfg.Sink)
	}
	o.stream = stream
	return nil
}

func (o *output) enter(phase string, draws int) {
	if o != nil && o.bar != nil {
		o.goal = draws
		o.bar.Enter(phase, o.chain.steps(draws))
	}
}

func (o *output) show(reason string) {
	if o.bar != nil {
		o.bar.Set(o.chain.stepsDone(), o.chain.divergent)
		o.bar.Rest(reason, o.chain.steps(max(o.goal, o.chain.kept)))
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
	if c.kept == 0 {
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
		Names: run.allNames, Method: run.method, Config: run.configOf(c), Kernel: c.kernel,
		Gradients: c.gradients > 0 || c.stepsDone() == 0 && c.state.gradient != nil,
	})
}

// stepped follows every step. stats is nil unless the step made a draw.
func (o *output) stepped(stats *Stats) error {
	c := o.chain
	if o.bar != nil {
		o.bar.Set(c.stepsDone(), c.divergent)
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
	if o.store != nil && o.store.due() {
		return o.save()
	}
	return nil
}

// draw lends out a copy of the values, which the chain needs if it stays put.
func (o *output) draw(stats *Stats) Draw {
	o.lent = append(o.lent[:0], o.chain.values...)
	return Draw{o.chain.number, o.chain.kept - 1, o.lent, *stats}
}

// rest follows the chain's last step for now.
func (o *output) rest() error {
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
		o.chain.saved.sinkMark = mark
	}
	if o.store == nil {
		return nil
	}
	return o.store.save()
}

func (o *output) close() (err error) {
	if o.store != nil { // last, since its lock also guards the sink
		defer func() { err = errors.Join(err, o.store.close()) }()
	}
	defer errs.Recover(&err, ErrPanic, "chain")
	if o.stream == nil {
		return nil
	}
	return o.stream.Close()
}
