package chain

import (
	"bytes"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
)

const checkpointTag, checkpointVersion = "chain.Checkpoint", 1

// checkpoint is the record of a chain between two steps. docs/formats.md has its layout.
type checkpoint struct {
	*runner
	run *Result
}

func (p checkpoint) marshal() ([]byte, error) {
	return durable.Frame(checkpointTag, checkpointVersion, p.fields)
}

func (p checkpoint) unmarshal(content []byte, cfg Config) error {
	if err := durable.Unframe(content, checkpointTag, checkpointVersion, p.fields); err != nil {
		return err
	}
	if p.kept > cfg.Draws {
		return errs.Newf(ErrMismatch, "it has %d draws, and Config.Draws is only %d", p.kept, cfg.Draws)
	}
	p.started = true
	return p.checkDensity()
}

func (p checkpoint) fields(c *codec.Codec) {
	cfg := &p.run.config
	c.SameInt("the dimension", len(p.state.x))
	c.SameUint64("the seed", p.seed)
	c.SameInt("the chain's number", p.number)
	p.visitKernel(c)
	if cfg.Warmup == 0 { // the default may change with the library
		c.Int(&p.warmup)
	} else {
		c.SameInt("Config.Warmup", p.warmup)
	}
	c.SameInt("Config.Thin", p.thin)
	c.SameBool("Config.MomentsOnly", cfg.MomentsOnly)
	c.SameBool("the use of Config.Sink", cfg.Sink != nil)
	sameDigest(c, "the target has other names", visitNames(p.run.allNames))
	sameDigest(c, "Config.Keep names other columns", visitNames(p.run.names))
	sameDigest(c, "Config.Init or WarmStart is different", func(c *codec.Codec) {
		c.Floats(p.init)
		c.Bytes(&p.firstTuning)
	})

	c.Nested(p.rand)
	c.Nested(p.state)
	for _, count := range []*int{&p.warmed, &p.kept, &p.thinned, &p.divergent} {
		c.Int(count)
		c.Require(*count >= 0, "a count is negative")
	}
	c.Require(p.warmed <= p.warmup && p.thinned < p.thin && (p.warmed == p.warmup || p.kept == 0 && p.thinned == 0), "its counts of steps don't agree")
	durable.Counts(c, &p.gradients, &p.nans)
	if p.thinned > 0 {
		p.pending.fields(c, len(p.state.x))
	}
	if m := p.draws.moments; m != nil {
		m.count = float64(p.kept)
		c.Floats(m.mean)
		c.Floats(m.squares)
	}
	p.saved.journal.Fields(c)
	c.Bytes(&p.saved.sinkMark)
}

func (p checkpoint) visitKernel(c *codec.Codec) {
	tuning, err := marshalKernel(p.kernel)
	c.Fail(err)
	c.Bytes(&tuning)
	if c.Loading() {
		c.Fail(unmarshalKernel(p.kernel, tuning))
	}
}

const kernelTag = "chain.Kernel"

func marshalKernel(k Kernel) ([]byte, error) {
	return codec.Marshal(kernelTag, 1, func(c *codec.Codec) { codec.Part(c, k) })
}

func unmarshalKernel(k Kernel, record []byte) error {
	if err := codec.Unmarshal(record, kernelTag, 1, func(c *codec.Codec) { codec.Part(c, k) }); err != nil {
		return fmt.Errorf("the method cannot take its saved state: %w", err)
	}
	return nil
}

// sameDigest pins a setting that may be long.
func sameDigest(c *codec.Codec, otherwise string, setting func(*codec.Codec)) {
	record, err := codec.Marshal("", 1, setting)
	c.Fail(err)
	digest := digestOf(record)
	saved := digest
	c.Bytes(&saved)
	if !bytes.Equal(saved, digest) {
		c.Fail(errs.Newf(ErrMismatch, "%s", otherwise))
	}
}

func visitNames(names []string) func(*codec.Codec) {
	return func(c *codec.Codec) {
		for _, name := range names {
			c.String(&name)
		}
	}
}

// fields leaves out LogProb. DivergedAt has the given length, if there is one.
func (s *Stats) fields(c *codec.Codec, length int) {
	c.Float(&s.Accept, &s.StepSize, &s.Energy)
	c.Int(&s.Depth)
	c.Int(&s.Gradients)
	c.Int(&s.NaNs)
	c.Bool(&s.Divergent)
	c.Bool(&s.Saturated)
	c.VarFloats(&s.DivergedAt)
	c.Require(s.DivergedAt == nil || len(s.DivergedAt) == length, "a divergence has the wrong length")
}

// checkDensity refuses a target whose data or code has changed, as far as one
// point can show that. The tolerance allows for another CPU's rounding.
func (p checkpoint) checkDensity() error {
	s := p.state
	if s.density == nil || !s.hasLogProb {
		return nil
	}
	const tolerance = 1e-9
	now := s.density.LogProb(s.x)
	if s.hasGrad { // the two may differ by a constant
		if withGrad := s.gradient.LogProbGrad(make([]float64, len(s.x)), s.x); !(math.Abs(now-s.logProb) < math.Abs(withGrad-s.logProb)) {
			now = withGrad
		}
	}
	if now == s.logProb || math.Abs(now-s.logProb) <= tolerance*(1e3+math.Abs(s.logProb)) {
		return nil
	}
	if first, second := s.density.LogProb(s.x), s.density.LogProb(s.x); first != second && isFinite(first) {
		return nil // an estimate with noise of its own tells nothing
	}
	return errs.Newf(ErrMismatch, "the target or its data has changed: the log density at the saved position was %.12g, and is %.12g", s.logProb, now)
}
