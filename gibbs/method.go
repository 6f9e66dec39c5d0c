package gibbs

import (
	"errors"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// methodKernel updates a block by a step of any method on its conditional.
type methodKernel struct {
	*update
	chain.Parts              // one: the method's kernel, in a cycle of its own
	state       *chain.State // on the conditional
	joint       target.LogDensity
	values      []float64
	stats       chain.Stats
}

func newMethodKernel(u *update, t target.LogDensity) (chain.Kernel, error) {
	if u.LogProb == nil && !target.HasDensity(t) {
		return nil, errs.Newf(target.ErrNoDensity, "gibbs: Blocks[%d] has neither a Draw nor a LogProb, and the target has no density; give it one of them, or use target.Func", u.index)
	}
	method := u.Method
	if method == nil {
		method = Slice{}
	} else if errs.IsNil(method) {
		return nil, errs.Invalidf("gibbs: Blocks[%d].Method is a nil %T", u.index, method)
	}
	given := newConditional(u, t)
	// Checkpoints hold the kernel as a cycle of one.
	parts, err := chain.NewParts(given, chain.Cycle(method))
	switch {
	case errors.Is(err, target.ErrNoGradient) && u.LogProb != nil:
		return nil, errs.Newf(target.ErrNoGradient, "gibbs: Blocks[%d].Method needs a gradient, and the block's LogProb has none; leave LogProb out, so that the method uses the target's density and gradient", u.index)
	case errors.Is(err, target.ErrNoPrior):
		return nil, errs.Newf(target.ErrNoPrior, "gibbs: Blocks[%d].Method needs a prior apart from the likelihood, which a block's conditional does not give; use %T on the whole target, or another method on the block", u.index, method)
	case err != nil:
		return nil, u.locate(err)
	}
	return &methodKernel{update: u, Parts: parts, joint: t, state: chain.NewState(given), values: make([]float64, len(u.Coords))}, nil
}

func (k *methodKernel) Step(s *chain.State, r *rng.Rand) (err error) {
	defer watch.Recover(&err, "gibbs", k.joint, &k.x)
	if err := k.checkScale(s.X()); err != nil {
		return err
	}
	// The conditional's log density is the joint's, so each state passes its value
	// to the other, unless the block has a density of its own.
	sharesDensity := k.LogProb == nil
	copy(k.x, s.X())
	k.gather(k.values, k.x)
	if sharesDensity {
		k.state.Move(k.values, s.LogProb(), nil)
	} else {
		k.state.Set(k.values)
	}
	if k.checkSupport && math.IsInf(k.state.LogProb(), -1) {
		return errs.Invalidf("gibbs: the density of Blocks[%d] is zero or NaN at x = %s, where the start or another block put the chain; check the blocks' Draw and LogProb, which work on the scale that the target's LogProb takes",
			k.index, errs.Point(s.X()))
	}

	before := k.state.Stamp()
	if err := chain.Step(&k.stats, k.Parts[0], k.state, r); err != nil {
		return k.locate(err)
	}
	if k.stats.DivergedAt != nil {
		copy(k.divergedAt, s.X())
		k.scatter(k.divergedAt, k.stats.DivergedAt)
		k.stats.DivergedAt = k.divergedAt
	}

	if k.state.Stamp() == before {
		return nil
	}
	k.scatter(k.x, k.state.X())
	if sharesDensity {
		s.Move(k.x, k.state.LogProb(), nil)
	} else {
		s.Set(k.x)
	}
	return nil
}

func (k *methodKernel) Report(dst *chain.Stats) { *dst = k.stats }

func (k *methodKernel) MarshalBinary() ([]byte, error) {
	return codec.Marshal("gibbs.Block.Method", 1, k.fields)
}

func (k *methodKernel) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, "gibbs.Block.Method", 1, k.fields)
}

// fields leaves out the conditional's state, which every step sets anew.
func (k *methodKernel) fields(c *codec.Codec) {
	k.pinCoords(c)
	c.SameBool("whether a Gibbs block has a LogProb", k.LogProb != nil)
	codec.Part(c, k.Parts[0])
}

// conditional is a density of the whole position as a function of one block,
// with the other coordinates as the scratch space holds them. It is no
// [target.Posterior], since the block's prior depends on the others.
type conditional struct {
	block   *update
	logProb func(x []float64) float64
}

type conditionalWithGradient struct {
	*conditional
	joint target.Differentiable
}

func newConditional(u *update, t target.LogDensity) target.Derived {
	if u.LogProb != nil {
		return &conditional{u, u.LogProb}
	}
	c := &conditional{u, t.LogProb}
	if joint, ok := t.(target.Differentiable); ok {
		return &conditionalWithGradient{c, joint}
	}
	return c
}

func (c *conditional) Dim() int           { return len(c.block.Coords) }
func (c *conditional) Derivation() string { return "a Gibbs block" }

func (c *conditional) LogProb(values []float64) float64 {
	c.block.scatter(c.block.x, values)
	return c.logProb(c.block.x)
}

func (c *conditionalWithGradient) LogProbGrad(grad, values []float64) float64 {
	c.block.scatter(c.block.x, values)
	logProb := c.joint.LogProbGrad(c.block.grad, c.block.x)
	c.block.gather(grad, c.block.grad)
	return logProb
}
