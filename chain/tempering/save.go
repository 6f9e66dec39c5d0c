package tempering

import (
	"github.com/ergodic-go/ergodic/chain/internal/checkpoint"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/tempered"
)

const tag, version = "tempering.Parallel", 2

func (k *kernel) MarshalBinary() ([]byte, error) { return codec.Marshal(tag, version, k.fields) }
func (k *kernel) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, tag, version, k.fields)
}

func (k *kernel) fields(c *codec.Codec) {
	c.SameInt("the dimension", k.path.Dim())
	c.SameInt("Rungs", k.fixedRungs)
	c.SameBool("the use of jumps", k.jumps)
	c.Float(&k.offset)
	c.Bool(&k.stale)
	c.Bool(&k.oddStep)
	k.rungFields(c)
	k.modes.Fields(c, k.path.Dim())
	if c.Loading() {
		c.Fail(k.setJump())
	}
	k.warmup.fields(c)
	c.Require(len(k.warmup.visited)%k.path.Dim() == 0, "the warm-up's draws have the wrong size")
	k.swaps.fields(c)
	k.evidence.fields(c)
	if c.Version() < 2 {
		return
	}
	k.nans.fields(c)
	k.lookout.fields(c, k.path.Dim(), k.modes.Len())
}

var _ checkpoint.StateHolder = (*kernel)(nil)

// CheckStates refuses a ladder that stood on another reference or target. A checkpoint
// of version 1 has no fingerprint, and so only this.
func (k *kernel) CheckStates() error {
	if k.offset == 0 || k.stale { // the next step evaluates every rung anew
		return nil
	}
	for _, rung := range k.rungs {
		if err := rung.CheckPoint(); err != nil {
			return err
		}
	}
	return nil
}

func (k *kernel) rungFields(c *codec.Codec) {
	count := len(k.rungs)
	c.Int(&count)
	c.Require(count >= 1 && count < maxRungs && k.offset >= 0 && (count == 1 || k.offset > 0), "the ladder has the wrong size")
	if c.Loading() {
		rungs := make([]*tempered.Walker, count)
		for i := range rungs {
			var err error
			if rungs[i], err = k.path.NewWalker(1); err != nil {
				c.Fail(err)
				return
			}
		}
		k.rungs = rungs
		k.forgetCounts()
	}
	below := 0.0
	for _, rung := range k.rungs {
		rung.Fields(c)
		c.Require(rung.Beta() >= below, "the ladder does not rise")
		below = rung.Beta()
	}
	c.Require(below == 1, "the ladder does not end at the target")
}

func (w *warmup) fields(c *codec.Codec) {
	c.Int(&w.total)
	c.Int(&w.done)
	c.Int(&w.roundEnd)
	c.Int(&w.tuningEnd)
	c.VarFloats(&w.visited)
	c.Bool(&w.ended)
	c.Require(w.total >= 0 && w.done >= 0, "the warm-up has a negative length")
}
