package tempered

import (
	"cmp"
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/rng"
)

// Survey fits the target's modes to a sample, which it reorders, and which may
// hold as little as one point on the slope of a mode. In the highest of the modes
// that have few, it runs a chain each, up to the given number, for more draws to fit.
// complete is false if the sample has more modes than a mixture holds.
func (p *Path) Survey(ctx context.Context, sample []Draw, chains int, r *rng.Rand) (modes *Modes, complete bool) {
	enough := max(200, 20*p.Dim()) // draws to fit a normal
	whole := &density{p, 1}
	p.Forget()
	groups := cluster(whole, sample)
	if len(groups) < 2 {
		return new(Modes), true
	}
	slices.SortStableFunc(groups, func(a, b [][]float64) int { return cmp.Compare(p.Eval(b[0]).Target, p.Eval(a[0]).Target) })
	var even []Draw // about as many from each mode
	for _, group := range groups {
		group = slices.CompactFunc(group, slices.Equal) // copies of a particle that has not moved
		if len(group) < 5*enough && chains > 0 {
			chains--
			even = append(even, p.runChain(ctx, group[0], enough, r)...)
		}
		for i := 0; i < len(group); i += 1 + len(group)/(5*enough) {
			even = append(even, Draw{group[i], p.Eval(group[i])})
		}
	}
	return findModes(whole, even), len(groups) < maxModes
}

// runChain tunes the path's method from start, and returns n draws of the target.
// A failure only ends the chain: no estimate rests on it.
func (p *Path) runChain(ctx context.Context, start []float64, n int, r *rng.Rand) (draws []Draw) {
	w, err := p.NewWalker(1)
	if err != nil {
		return nil
	}
	var stats chain.Stats
	advance := func(steps int) bool {
		for range steps {
			if ctx.Err() != nil || w.Step(&stats, w.Kernel(), r) != nil {
				return false
			}
		}
		return w.Point.Shared()
	}
	// A method that is slow to tune is as slow to mix.
	warmup := max(w.DefaultWarmup(), n)
	w.Place(start, p.Eval(start))
	w.BeginWarmup(warmup)
	running := advance(warmup)
	w.EndWarmup()
	for running && len(draws) < n && advance(warmup/n) {
		draws = append(draws, Draw{slices.Clone(w.X()), w.Point})
	}
	return draws
}
