package model

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Split returns the prior and the likelihood on the unconstrained scale. Both
// are [target.Differentiable], and safe for several goroutines. The prior
// holds the Jacobians, and is a [target.Distribution]: normalised, with exact
// draws. Every [Model.Factor] counts as likelihood.
//
// If a prior is [Flat], or [Ordered] with elements that differ, the error names
// the parameter and matches [target.ErrNoPrior].
func (t *Target) Split() (prior, likelihood target.LogDensity, err error) {
	p, err := t.split()
	if err != nil {
		return nil, nil, err
	}
	failures := t.posterior.failures // a sampler of the parts asks the whole for them
	return newPrior(t.dim, p, true, failures), density{t.dim, newScratch(p.likelihood, true), failures}, nil
}

type parts struct{ prior, likelihood, draw *graph.Program }

func (c *compiled) compileParts(prior, likelihood []*graph.Node) (parts, error) {
	// Each parameter stands for a draw given those before it, so one run of the
	// program is an ancestral draw.
	draws := map[*graph.Node]*graph.Node{}
	for _, p := range c.params {
		switch {
		case p.prior.family == flat:
			return parts{}, errs.Newf(target.ErrNoPrior, "model: %q has a Flat prior, which is improper; give it a proper one, such as Normal or Uniform", p.name)
		case p.prior.ordered && !p.prior.sorted():
			return parts{}, errs.Newf(target.ErrNoPrior, "model: %q is Ordered with priors that differ, which cannot be normalised or drawn from; give its elements one prior", p.name)
		}
		x := p.prior.draw()
		if err := x.Err(); err != nil {
			return parts{}, errs.Newf(target.ErrNoPrior, "model: %q: %w", p.name, err)
		}
		if p.prior.ordered {
			x = graph.Opaque(x.Len(), sortInto, x)
		}
		draws[p.free] = p.prior.transform().unconstrain(x)
	}
	return parts{
		prior:      graph.CompileDensity(c.dim, graph.Total(prior...)),
		likelihood: graph.CompileDensity(c.dim, graph.Total(likelihood...)),
		draw:       graph.Compile(0, c.coordinates(), draws),
	}, nil
}

func sortInto(dst []float64, in [][]float64, _ *rng.Rand) {
	copy(dst, in[0])
	slices.Sort(dst)
}

type priorDistribution struct {
	density
	parts   parts
	sampler *scratch
}

func newPrior(dim int, p parts, shared bool, failures *failureLog) *priorDistribution {
	return &priorDistribution{density{dim, newScratch(p.prior, shared), failures}, p, newScratch(p.draw, shared)}
}

func (p *priorDistribution) Draw(dst []float64, r *rng.Rand) {
	checkLength(dst, p.dim)
	m := p.sampler.borrow()
	m.Rand = r
	copy(dst, m.Run(nil))
	p.sampler.giveBack(m)
}

func (p *priorDistribution) Clone() target.LogDensity {
	return newPrior(p.dim, p.parts, false, p.failures.fresh())
}
