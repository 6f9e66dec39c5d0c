package mh

import (
	"fmt"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// DelayedRejection follows a rejected candidate with one from the next proposal,
// and accepts it with a probability that keeps the chain reversible (Tierney and
// Mira, "Some adaptive Monte Carlo methods for Bayesian inference", 1999). Choose it
// when no one proposal suits the whole target: a bold one first, say, and a timid
// one for the narrow parts. It does not adapt; [DRAM] does.
//
// Its Accept statistic is 1 if a try before the last was accepted, and otherwise
// the last one's probability, so its mean is the share of steps that move.
type DelayedRejection struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Proposals are tried in order, each from the current point. Each must be a
	// [proposal.Density], as all of that package's are. The default on d
	// coordinates is Gaussian walks of scale 2.38/√d and a quarter of that.
	Proposals []proposal.Proposal
}

// NewKernel implements [chain.Method].
func (m DelayedRejection) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if err := needDensity("DelayedRejection", t); err != nil {
		return nil, err
	}
	dim, proposals := t.Dim(), m.Proposals
	if len(proposals) == 0 {
		proposals = []proposal.Proposal{proposal.Gaussian(walkScale(dim)), proposal.Gaussian(defaultShrink * walkScale(dim))}
	}
	k := &delayed{trial: newTrial(dim), path: newPath(len(proposals), dim)}
	for i, p := range proposals {
		clone, err := proposal.Clone(p, dim)
		if err != nil {
			return nil, fmt.Errorf("mh: DelayedRejection.Proposals[%d]: %w", i, err)
		}
		density, ok := clone.(proposal.Density)
		if !ok {
			return nil, errs.Invalidf("mh: DelayedRejection.Proposals[%d], a %T, gives no density; add the LogProb method of proposal.Density", i, p)
		}
		k.proposals, k.proposers = append(k.proposals, density), append(k.proposers, newProposer(density, dim))
	}
	k.saver = saver{"DelayedRejection", dim, k.fields}
	return k, nil
}

type delayed struct {
	trial
	saver
	path      path
	proposals []proposal.Density
	proposers []proposer // one for each
}

func (k *delayed) Step(s *chain.State, r *rng.Rand) error {
	k.path.begin(s.LogProb())
	copy(k.path.points[0], s.X())
	for try := range k.proposers {
		if _, err := k.proposers[try].propose(k.candidate, s, r); err != nil {
			return err
		}
		copy(k.path.next(), k.candidate)
		if logProb := s.Eval(k.candidate); k.path.try(&k.trial, k, logProb, r) {
			s.Move(k.candidate, logProb, nil)
			break
		}
	}
	return nil
}

func (k *delayed) logProposal(try int, to, from []float64) float64 {
	return k.proposals[try].LogProb(to, from)
}

func (k *delayed) Report(dst *chain.Stats) {
	dst.Accept = k.accept
	if first, ok := k.proposals[0].(proposal.Scaler); ok {
		dst.StepSize = first.Scale()
	}
}

func (k *delayed) fields(c *codec.Codec) {
	c.SameInt("the number of proposals", len(k.proposals))
	for _, p := range k.proposals {
		codec.Part(c, p)
	}
}
