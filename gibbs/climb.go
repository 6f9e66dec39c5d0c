package gibbs

import (
	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Climb implements [chain.Climber]. It optimises the block's conditional, and leaves
// the other coordinates, which may be discrete, as they are.
func (k *methodKernel) Climb(s *chain.State, r *rng.Rand) {
	t := k.target
	if joint, ok := t.(target.Differentiable); ok {
		t = counted{joint, s}
	}
	block := chain.NewState(newConditional(k.update, t))
	copy(k.x, s.X())
	k.gather(k.values, k.x)
	block.Set(k.values)
	before := block.Stamp()
	k.Parts.Climb(block, r)
	if block.Stamp() != before {
		k.scatter(k.x, block.X())
		s.Set(k.x)
	}
}

// counted takes its gradients through a state, so that they count as that state's.
type counted struct {
	target.Differentiable
	state *chain.State
}

func (c counted) LogProbGrad(grad, x []float64) float64 { return c.state.EvalGrad(grad, x) }
