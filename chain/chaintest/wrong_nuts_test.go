package chaintest_test

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/rng"
)

// smallNUTS is multinomial NUTS on one coordinate. It is right to favour the new
// half when the whole trajectory doubles; the fault is to do so inside a subtree too.
func smallNUTS(faulty bool) chain.Method {
	const maxDepth, stepSize = 4, 0.7
	return stepFunc(func(s *chain.State, r *rng.Rand) {
		b := treeBuilder{s, r, faulty, make([]float64, 1), make([]float64, 1)}
		start := phase{s.X()[0], r.NormFloat64(), s.Grad()[0]}
		whole := leaf(start, s.LogProb())
		for depth := range maxDepth {
			step := math.Copysign(stepSize, r.Float64()-0.5)
			half := b.build(whole.end(step), step, depth)
			if half.turned {
				break
			}
			whole = b.join(whole, half, step, true)
			if whole.turned {
				break
			}
		}
		s.Set([]float64{whole.chosen})
	})
}

type phase struct{ x, momentum, grad float64 }

type tree struct {
	first, last    phase
	chosen, weight float64
	turned         bool
}

func leaf(p phase, logProb float64) tree {
	return tree{first: p, last: p, chosen: p.x, weight: math.Exp(logProb - p.momentum*p.momentum/2)}
}

func (t tree) end(step float64) phase {
	if step < 0 {
		return t.first
	}
	return t.last
}

type treeBuilder struct {
	state   *chain.State
	rand    *rng.Rand
	faulty  bool
	x, grad []float64
}

func (b treeBuilder) build(from phase, step float64, depth int) tree {
	if depth == 0 {
		momentum := from.momentum + step/2*from.grad
		b.x[0] = from.x + step*momentum
		logProb := b.state.EvalGrad(b.grad, b.x)
		return leaf(phase{b.x[0], momentum + step/2*b.grad[0], b.grad[0]}, logProb)
	}
	near := b.build(from, step, depth-1)
	if near.turned {
		return near
	}
	return b.join(near, b.build(near.end(step), step, depth-1), step, b.faulty)
}

func (b treeBuilder) join(near, far tree, step float64, favourFar bool) tree {
	joined := tree{first: near.first, last: far.last, chosen: near.chosen, weight: near.weight + far.weight}
	if step < 0 {
		joined.first, joined.last = far.first, near.last
	}
	against := joined.weight
	if favourFar {
		against = near.weight
	}
	if b.rand.Float64()*against < far.weight {
		joined.chosen = far.chosen
	}
	span := joined.last.x - joined.first.x
	joined.turned = far.turned || !(span*joined.first.momentum > 0 && span*joined.last.momentum > 0)
	return joined
}
