package tempering

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/rng"
)

// kernel is one chain's ladder.
type kernel struct {
	path        *tempered.Path
	fixedRungs  int
	jumps       bool
	innerWarmup int

	// rungs rise to β = 1. The reference needs none: its state is a fresh draw.
	// Gap i lies below rungs[i].
	rungs   []*tempered.Walker
	offset  float64 // see spacing; 0 until the first step has built a ladder
	stale   bool    // the rungs' densities are not those of this target
	oddStep bool
	modes   *tempered.Modes
	jump    chain.Kernel // nil without modes

	warmup   warmup
	swaps    swapStats
	evidence evidence
	nans     nanStats
	lookout  lookout

	fresh, spare    []float64
	freshPoint      tempered.Point
	stats, inner    chain.Stats
	searchGradients int // spent by this step on the search for modes
}

// Outermost implements [chain.Outermost].
func (k *kernel) Outermost() {}

func (k *kernel) top() *tempered.Walker { return k.rungs[len(k.rungs)-1] }

// parts returns the rungs' kernels, from the target's down.
func (k *kernel) parts() (parts chain.Parts) {
	for _, rung := range slices.Backward(k.rungs) {
		parts = append(parts, rung.Parts...)
	}
	return parts
}

// Step implements [chain.Kernel].
func (k *kernel) Step(s *chain.State, r *rng.Rand) (err error) {
	defer k.path.Recover(&err)
	if err := k.follow(s.X(), r); err != nil {
		return err
	}
	if err := k.schedule(r); err != nil {
		return err
	}
	k.lookForModes() // before a jump takes the top rung away
	if err := k.explore(r); err != nil {
		return err
	}
	k.examineNaN()
	k.evidence.add(k.freshPoint, k.rungs)
	first := 0
	k.oddStep = !k.oddStep
	if k.oddStep {
		first = 1
	}
	for gap := first; gap < len(k.rungs); gap += 2 {
		k.offerSwap(gap, r)
	}
	k.swaps.countRoundTrips()
	s.Move(k.top().X(), k.top().Point.Target, nil)
	return nil
}

// follow puts the top rung where the chain is, and builds the first ladder.
func (k *kernel) follow(x []float64, r *rng.Rand) error {
	k.path.Forget()
	if top := k.top(); k.offset == 0 || k.stale || !slices.Equal(x, top.X()) {
		top.Place(x, k.path.Eval(x))
	}
	switch {
	case k.offset == 0:
		return k.rebuild(k.firstLadder(r), false, r)
	case k.stale:
		k.stale = false
		for _, rung := range k.rungs[:len(k.rungs)-1] {
			if err := k.settle(rung, rung.X(), r); err != nil {
				return err
			}
		}
	}
	return nil
}

// explore moves every rung on its own density. The statistics are the top rung's,
// since a divergence or an overflow on another biases no draw, with the costs of them all.
func (k *kernel) explore(r *rng.Rand) error {
	k.path.TakeNaN()
	k.freshPoint = k.path.Draw(k.fresh, r)
	gradients := k.searchGradients
	k.searchGradients = 0
	for _, rung := range k.rungs {
		if err := rung.Step(&k.stats, rung.Kernel(), r); err != nil {
			return err
		}
		gradients += k.stats.Gradients
	}
	// Swaps change the energy, so E-BFMI would mean nothing.
	k.stats.Gradients, k.stats.Energy = gradients, 0
	if k.jump == nil {
		return nil
	}
	return k.top().Step(&k.inner, k.jump, r)
}

// offerSwap exchanges the states on the two sides of a gap, by Metropolis's rule.
func (k *kernel) offerSwap(gap int, r *rng.Rand) {
	upper := k.rungs[gap]
	x, point, beta := k.fresh, k.freshPoint, 0.0
	if gap > 0 {
		lower := k.rungs[gap-1]
		x, point, beta = lower.X(), lower.Point, lower.Beta()
	}
	accept, shared := 0.0, point.Shared() && upper.Point.Shared()
	if shared {
		accept = math.Exp(min(0, (upper.Beta()-beta)*(point.Ratio-upper.Point.Ratio)))
	}
	swap := r.Float64() < accept
	k.swaps.record(gap, accept, shared, swap)
	if !swap {
		return
	}
	copy(k.spare, x)
	if gap > 0 {
		k.rungs[gap-1].Place(upper.X(), upper.Point)
	}
	upper.Place(k.spare, point)
}

// Report implements [chain.Reporter].
func (k *kernel) Report(dst *chain.Stats) { *dst = k.stats }

// TargetChanged implements [chain.Cacher].
func (k *kernel) TargetChanged() {
	k.parts().TargetChanged()
	k.stale, k.lookout = true, lookout{}
	k.forgetCounts()
}

func (k *kernel) forgetCounts() {
	k.swaps, k.evidence, k.nans = newSwapStats(len(k.rungs)), newEvidence(len(k.rungs)), nanStats{}
}
