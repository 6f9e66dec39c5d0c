package mh

import (
	"fmt"
	"math"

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
		k.proposals = append(k.proposals, density)
	}
	k.saver = saver{"DelayedRejection", dim, k.fields}
	return k, nil
}

type delayed struct {
	trial
	saver
	path      path
	proposals []proposal.Density
}

func (k *delayed) Step(s *chain.State, r *rng.Rand) error {
	k.path.begin(s.LogProb())
	copy(k.path.points[0], s.X())
	for _, p := range k.proposals {
		logRatio := p.Propose(k.candidate, s.X(), r)
		logProb := s.Eval(k.candidate)
		if math.IsNaN(logRatio) && logProb > math.Inf(-1) {
			return errRatio(s.X(), k.candidate)
		}
		copy(k.path.next(), k.candidate)
		if k.path.try(&k.trial, k, logProb, r) {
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

// tries gives the log density of each try's proposal, counting from 0.
type tries interface {
	logProposal(try int, to, from []float64) float64
}

// path holds the current point and the candidates of one step of delayed rejection.
type path struct {
	points [][]float64
	// weights[i] is the log density of being at point i, and then proposing and
	// rejecting each later point in turn.
	weights     []float64
	firstAccept float64
}

func newPath(tries, dim int) path {
	p := path{points: make([][]float64, tries+1), weights: make([]float64, 0, tries+1)}
	for i := range p.points {
		p.points[i] = make([]float64, dim)
	}
	return p
}

func (p *path) begin(logProb float64) { p.weights = append(p.weights[:0], logProb) }

// next returns the place for the next candidate.
func (p *path) next() []float64 { return p.points[len(p.weights)] }

// try reports whether to move to the next candidate. Its ratio compares the path
// with the same path walked backwards, whose rejections have the ratios of the
// shorter paths that end at the candidate; so all are built up together.
func (p *path) try(t *trial, q tries, logProb float64, r *rng.Rand) bool {
	last, backward, logRatio := len(p.weights), logProb, 0.0
	for i := last - 1; i >= 0; i-- {
		try := last - 1 - i
		backward += q.logProposal(try, p.points[i], p.points[last])
		p.weights[i] += q.logProposal(try, p.points[last], p.points[i])
		logRatio = backward - p.weights[i]
		backward += logRejection(-logRatio)
		p.weights[i] += logRejection(logRatio)
	}
	p.weights = append(p.weights, logProb)
	accepted := t.decide(logRatio, r)
	if last == 1 {
		p.firstAccept = t.accept
	}
	if accepted && last < len(p.points)-1 {
		t.accept = 1
	}
	return accepted
}

func logRejection(logRatio float64) float64 { return math.Log1p(-acceptance(logRatio)) }
