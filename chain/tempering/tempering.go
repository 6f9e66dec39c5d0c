// Package tempering samples a target with several modes, and estimates its
// normalising constant (a Bayesian model's evidence, or marginal likelihood), by
// parallel tempering. [Parallel] is an MCMC method for chain.Run
// that wraps any other:
//
//	res, err := chain.Run(ctx, posterior, tempering.Parallel{}, chain.Config{Seed: 1})
//	logZ, stdErr, err := tempering.LogZ(res)
//
// The draws are the target's alone, so diagnostics, sinks and checkpoints work as
// for any method. [EvidenceOf] gives the evidence with its findings, and [ReportOf]
// tells how one chain's ladder has worked.
package tempering

import (
	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
)

// Parallel is non-reversible parallel tempering (Syed, Bouchard-Côté, Deligiannidis
// and Doucet, "Non-reversible parallel tempering: a scalable highly parallel MCMC
// scheme", 2022). Choose it when the target may have modes that a local method
// cannot cross between, or for a model's marginal likelihood along with its draws.
//
// Each chain holds a ladder of states on the densities q^(1-β) π^β, from a
// reference q at β = 0 to the target π at β = 1. A step draws the lowest rung
// afresh, moves each other one by Method, and offers swaps between the even or the
// odd pairs of neighbours in turn. So it costs about as much as Method, times the
// number of rungs.
//
// Warm-up spaces the rungs so that all swaps are equally likely. It also fits a
// normal to each mode that the top rung has visited or, if there is a gradient,
// that optimising a draw of the reference has reached. Every later step ends with
// a Metropolis jump among those. The default warm-up is 2000 steps, or twice that
// of Method if that is more. A mode that very few draws from the reference lead to
// needs more; chains that disagree are the sign.
//
// It cannot be part of a cycle, a mixture or a Gibbs block; put those inside it.
type Parallel struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Method moves each rung, with a tuning of its own. The default is
	// hmc.NUTS{TargetAccept: 0.95} if the target and the reference have gradients,
	// and otherwise mh.Metropolis{}, or mh.PCN{} for a prior without a density.
	Method chain.Method
	// Reference is a normalised distribution that covers the target, on the scale
	// that LogProb takes. The default is the prior of a [target.Posterior], which
	// must be proper, or else the uniform distribution on the box of a target that
	// [target.Bounded] gives a finite interval in every coordinate.
	Reference target.Distribution
	// Rungs, from 2 to 1000, counts the reference and the target too. By default
	// warm-up picks the number at which a little over half of the swaps succeed.
	Rungs int
	// NoJumps leaves out the jumps among modes. Set it if Method keeps to a
	// constraint that LogProb does not check. There are none in any case above 100
	// coordinates, or if the reference is discrete in one.
	NoJumps bool
}

const (
	pkg           = "tempering"
	maxRungs      = 1000
	defaultWarmup = 2000
)

// NewKernel implements [chain.Method].
func (m Parallel) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if m.Rungs != 0 && (m.Rungs < 2 || m.Rungs > maxRungs) {
		return nil, errs.Invalidf("tempering: Rungs is %d; it must be from 2 to %d, or 0 to have it tuned", m.Rungs, maxRungs)
	}
	path, err := tempered.NewPath(pkg, t, m.Reference, m.Method, mh.Metropolis{})
	if err != nil {
		return nil, err
	}
	top, err := path.NewWalker(1)
	if err != nil {
		return nil, err
	}
	k := &kernel{
		path: path, fixedRungs: m.Rungs, jumps: !m.NoJumps && path.CanJump(), innerWarmup: top.DefaultWarmup(),
		rungs: []*tempered.Walker{top}, modes: new(tempered.Modes), spare: make([]float64, t.Dim()), fresh: make([]float64, t.Dim()),
	}
	k.forgetCounts()
	return k, nil
}
