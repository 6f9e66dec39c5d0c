// Package mh holds the Metropolis-Hastings samplers.
package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Metropolis is the Metropolis-Hastings sampler.
type Metropolis struct {
	// Proposal says where to try next. It is never retuned.
	Proposal proposal.Proposal
}

// NewKernel implements [chain.Method].
func (m Metropolis) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	p, err := proposal.Clone(m.Proposal, t.Dim())
	if err != nil {
		return nil, err
	}
	return &metropolis{proposal: p, candidate: make([]float64, t.Dim())}, nil
}

type metropolis struct {
	proposal  proposal.Proposal
	candidate []float64
	accept    float64
}

func (k *metropolis) Step(s *chain.State, r *rng.Rand) error {
	logRatio := k.proposal.Propose(k.candidate, s.X(), r)
	logProb := s.Eval(k.candidate)
	if k.accept = math.Exp(min(0, logProb-s.LogProb()+logRatio)); math.IsNaN(k.accept) {
		k.accept = 0
	}
	if r.Float64() < k.accept {
		s.Move(k.candidate, logProb, nil)
	}
	return nil
}

func (k *metropolis) Report(dst *chain.Stats) { dst.Accept = k.accept }
