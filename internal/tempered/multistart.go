package tempered

import (
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/rng"
)

// Multistart looks for the target's modes by optimising draws of the reference.
// That finds a narrow mode far sooner than the rungs do, as heat does not stand in its
// way. If there are several, it returns some draws from each, one after another.
// It does nothing without a gradient.
func (p *Path) Multistart(starts int, r *rng.Rand) (draws []float64, gradients int) {
	if p.otherGrad == nil {
		return nil, 0
	}
	s := modeSearch{density: density{p, 1}, rand: r}
	s.state = chain.NewState(s.density.exposed())
	groups := cluster(&s.density, s.optimise(starts))
	if len(groups) < 2 {
		return nil, s.gradients
	}
	for _, group := range groups {
		draws = append(draws, s.sample(group[0])...)
	}
	return draws, s.gradients
}

type modeSearch struct {
	density   density
	state     *chain.State
	gradients int
	rand      *rng.Rand
}

// newKernel returns nil if NUTS refuses the target.
func (s *modeSearch) newKernel() chain.Kernel {
	kernel, err := hmc.NUTS{MaxDepth: 6}.NewKernel(s.density.exposed())
	if err != nil {
		return nil
	}
	return kernel
}

// step reports whether it succeeded. A failure only ends part of the search; if it
// matters, the rungs will meet it too.
func (s *modeSearch) step(k chain.Kernel) bool {
	var stats chain.Stats
	err := chain.Step(&stats, k, s.state, s.rand)
	s.gradients += stats.Gradients
	return err == nil
}

func (s *modeSearch) logProbGrad(grad, x []float64) float64 {
	s.gradients++
	return s.density.path.evaluate(grad, x, 1)
}

// optimise returns where the starts end, without those too low to hold any mass.
func (s *modeSearch) optimise(starts int) (ends []Draw) {
	path, highest := s.density.path, outside.Target
	for range starts {
		x := make([]float64, path.Dim())
		if !path.Draw(x, s.rand).Shared() {
			continue
		}
		end, _ := optimise.Climb(s.logProbGrad, optimise.At(s.logProbGrad, x), s.rand)
		copy(x, end.X)
		ends = append(ends, Draw{x, path.Eval(x)})
		highest = max(highest, ends[len(ends)-1].Point.Target)
	}
	margin := 5*float64(path.Dim()) + 20
	return slices.DeleteFunc(ends, func(end Draw) bool { return end.Point.Target < highest-margin })
}

// sample runs a short chain from start.
func (s *modeSearch) sample(start []float64) (draws []float64) {
	const warmup, kept = 100, 100
	kernel, ok := s.newKernel().(chain.Adapter)
	if !ok {
		return nil
	}
	s.state.Set(start)
	kernel.BeginWarmup(warmup)
	for i := 0; i < warmup+kept && s.step(kernel); i++ {
		if i == warmup-1 {
			kernel.EndWarmup()
		} else if i >= warmup {
			draws = append(draws, s.state.X()...)
		}
	}
	return draws
}
