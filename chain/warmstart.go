package chain

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/chain/internal/checkpoint"
	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

const warmStartTag, warmStartVersion = "chain.WarmStart", 1

// WarmStart holds the tuning and the last position of each chain of a run, for
// [Config.WarmStart]. Each new chain takes those of the old chain with its number;
// if there were fewer old chains, they serve in turn. One value may start any
// number of runs.
type WarmStart struct {
	first  int // the first chain's number
	chains []warmChain
}

type warmChain struct {
	position []float64
	tuning   []byte
}

// WarmStart returns the run's tuning and last positions. Every chain must have
// finished its warm-up, and the method must be one that checkpoints can save.
func (r *Result) WarmStart() (w *WarmStart, err error) {
	defer errs.Recover(&err, ErrPanic, "chain")
	if err := r.checkSound("give a warm start"); err != nil {
		return nil, err
	}
	chains := make([]warmChain, len(r.chains))
	for k, c := range r.chains {
		if !c.started || c.Warmed < c.Warmup {
			return nil, errs.Invalidf("chain: chain %d has not finished its warm-up, so it has no tuning to give; finish the run with Extend", c.number)
		}
		if chains[k].tuning, err = checkpoint.Tuning(c.kernel).MarshalBinary(); err != nil {
			return nil, fmt.Errorf("chain: the method cannot be saved: %w", err)
		}
		chains[k].position = slices.Clone(c.state.x)
	}
	return &WarmStart{r.config.FirstChain, chains}, nil
}

func (w *WarmStart) apply(c *runner) error {
	n := len(w.chains)
	if n == 0 {
		return errs.Invalidf("chain: Config.WarmStart is empty; take one from Result.WarmStart, or fill it with UnmarshalBinary")
	}
	from := w.chains[((c.number-w.first)%n+n)%n]
	if len(from.position) != len(c.state.x) {
		return errs.Newf(ErrMismatch, "chain: Config.WarmStart has dimension %d, and the target %d", len(from.position), len(c.state.x))
	}
	if err := checkpoint.Tuning(c.kernel).UnmarshalBinary(from.tuning); err != nil {
		return fmt.Errorf("chain: Config.WarmStart: %w", err)
	}
	Parts{c.kernel}.TargetChanged()
	c.init, c.initField, c.firstTuning = from.position, "WarmStart", from.tuning
	return nil
}

// MarshalBinary returns w in the checksummed format of docs/formats.md.
func (w *WarmStart) MarshalBinary() ([]byte, error) {
	return durable.Frame(warmStartTag, warmStartVersion, w.fields)
}

// UnmarshalBinary restores what MarshalBinary returned. An error matches
// [ErrCorrupt], [ErrVersion] or [ErrMismatch], and leaves w as it was.
func (w *WarmStart) UnmarshalBinary(data []byte) error {
	var loaded WarmStart
	if err := durable.Unframe(data, warmStartTag, warmStartVersion, loaded.fields); err != nil {
		return fmt.Errorf("chain: cannot read the warm start: %w", err)
	}
	*w = loaded
	return nil
}

func (w *WarmStart) fields(c *codec.Codec) {
	count := len(w.chains)
	c.Int(&w.first)
	c.Int(&count)
	c.Require(w.first >= 0 && count > 0, "it has no chains")
	for k := range count {
		if c.Loading() {
			w.chains = append(w.chains, warmChain{})
		} else if k >= len(w.chains) {
			return
		}
		c.VarFloats(&w.chains[k].position)
		c.Bytes(&w.chains[k].tuning)
	}
}
