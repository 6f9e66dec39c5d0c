package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"gonum.org/v1/gonum/floats"
)

const (
	// A walker at which the fit is thin by this log ratio sets off a patch.
	patchThinness = 2
	// A point of the ridge gets a component if the fit is thin by this much there.
	crestThinness = 1
	// A ridge is followed past so many points that need none, while they have this much weight.
	ridgePatience, leastCrestWeight = 2, 1e-3
	// After a patch of this weight, the draws from before it would mislead the next fit.
	weightyPatch = 0.05
	// A ridge that goes on with this weight, when there is no room for it, may bias the run
	// if the fit is so thin there that a chain seldom comes.
	weightyCrest, beyondReach = 0.01, 5
)

// patches is what a swarm has tried of them.
type patches struct {
	mayPatch, hasPatched bool // the first comes after a fit, which has seen the tails
	failures, rest       int  // each failure puts the next try off further
}

// patch adds components along the ridge on which a walker finds the fit far too thin, each
// fitted to the curvature there (compare Bornkamp, "Approximating probability densities by
// iterated Laplace approximations", 2011). Draws alone take very long to follow a narrow
// ridge round a bend. A chain would mix well in the rest, and so hide what it misses.
func (k *auto) patch(s *chain.State) {
	w := k.swarm
	w.rest -= batch
	worst := floats.MaxIdx(w.logWeights)
	if !w.mayPatch || w.rest > 0 || k.thinness(w.logWeights[worst]) < patchThinness {
		return
	}
	calls := 0
	density := func(dst []float64, xs [][]float64) {
		calls += len(xs)
		s.EvalAll(dst, xs)
	}
	x := w.walkers.xs[worst]
	mean, axes := k.mixture.Nearest(x)
	added := k.follow(optimise.NewRidge(density, mean, x, axes), 1)
	switch {
	case added == 0:
		w.failures++
	case !w.hasPatched: // a ridge has another end
		w.hasPatched, added = true, added+k.follow(optimise.NewRidge(density, x, mean, axes), ridgePatience+1)
	}
	if added > weightyPatch {
		w.sample.Forget(1)
		w.left = w.length
	}
	w.rest = calls * w.failures
}

// follow returns the weight of the components that it adds. It gives up unless one of
// its first tries needs one.
func (k *auto) follow(ridge *optimise.Ridge, tries int) (added float64) {
	for unmet := 0; tries > 0 && !k.outgrown; tries-- {
		crest, ok := ridge.Next()
		if !ok {
			break
		}
		more, weight := k.mixture.With(crest.X, crest.Axes, crest.LogProb-k.usualLogWeight)
		switch thinness := k.thinness(crest.LogProb - k.mixture.LogProb(crest.X)); {
		case thinness <= crestThinness:
		case more != nil:
			k.mixture, added, tries = more, added+weight, ridgePatience+1
			k.usualLogWeight += math.Log1p(weight) // as the rest of the fit gives way
		case weight > weightyCrest && thinness > beyondReach:
			unmet++
			k.outgrown, tries = unmet > ridgePatience, ridgePatience
		}
		if !(weight >= leastCrestWeight) {
			break
		}
	}
	return added
}

// Findings implements [chain.Finder].
func (k *auto) Findings() []diagnostics.Finding {
	if !k.outgrown {
		return nil
	}
	return []diagnostics.Finding{{
		Kind:    iid.KindUncovered,
		Problem: "The target has a narrow bent ridge that goes on beyond what mh.Auto could fit, so the draws may leave out much of it.",
		Advice:  "Straighten it, as by sampling the logarithms of factors, or a product in place of one of them; or shorten it with a prior.",
	}}
}

func (p *patches) fields(c *codec.Codec) {
	c.Bool(&p.mayPatch)
	c.Bool(&p.hasPatched)
	c.Int(&p.failures)
	c.Int(&p.rest)
}
