package mh

import (
	"cmp"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Metropolis is the Metropolis-Hastings sampler. From x it draws y from a proposal
// q, and moves there with probability
//
//	min(1, π(y) q(x|y) / π(x) q(y|x))
//
// (Hastings, "Monte Carlo sampling methods using Markov chains and their
// applications", 1970).
//
// The zero value is the choice where [Auto] is not, as in many dimensions: a Gaussian walk that
// learns the target's scales and correlations in warm-up, from any start. Up to 64
// coordinates the run chooses its starts as it does for Auto. Then the walk
// searches: it moves along one axis at a time, tunes the length of each, and rotates
// the axes to the density's curvature and to the draws' covariance. Measuring the
// curvature at most doubles the search's evaluations. Then it refines the result as
// [Adaptive] does, except above 100 coordinates or on a [target.Derived]. Above 500
// coordinates it learns only their scales.
//
// The default warm-up is at most about 2500 steps on one coordinate, 17,000 on ten,
// 210,000 on a hundred and 700,000 on three hundred. Up to a hundred it ends after
// about a sixth of that if the draws confirm the search's axes, as on a mild target.
// Noise in the density, as from a simulator, misleads the tuning: give a Proposal.
type Metropolis struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Proposal says where to try next, and is used as it is unless TuneScale is
	// set. The default is the adaptive walk.
	Proposal proposal.Proposal
	// TuneScale lets warm-up rescale each chain's clone of Proposal, which must be
	// a [proposal.Scaler], as all the walks of that package are.
	TuneScale bool
	// TargetAccept is the acceptance rate that tuning aims at, between 0 and 1. The
	// default falls from 0.44 on one coordinate to 0.234 on five or more.
	TargetAccept float64
}

// NewKernel implements [chain.Method].
func (m Metropolis) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if err := cmp.Or(needDensity("Metropolis", t), checkFraction("Metropolis.TargetAccept", m.TargetAccept)); err != nil {
		return nil, err
	}
	if m.Proposal == nil {
		k, err := newBestWalk("Metropolis", t, m.TargetAccept)
		if err == nil && k.shortcut.allowed && t.Dim() <= maxFittedDim {
			return climbingWalk{walk: k}, nil
		}
		return asKernel(k, err)
	}
	p, err := proposal.Clone(m.Proposal, t.Dim())
	if err != nil {
		return nil, err
	}
	k := &metropolis{trial: newTrial(t.Dim()), proposer: newProposer(p, t.Dim())}
	k.scaler, _ = p.(proposal.Scaler)
	switch {
	case m.TuneScale:
		return newTunedMetropolis(k, cmp.Or(m.TargetAccept, walkAccept(t.Dim())))
	case m.TargetAccept != 0:
		return nil, errs.Invalidf("mh: Metropolis has a TargetAccept of %g, but uses its Proposal as it is; set TuneScale", m.TargetAccept)
	}
	k.saver = saver{"Metropolis with a fixed proposal", t.Dim(), k.fields}
	return k, nil
}

type metropolis struct {
	trial
	saver
	proposer proposer
	scaler   proposal.Scaler // its proposal, or nil
}

func (k *metropolis) Step(s *chain.State, r *rng.Rand) error {
	logRatio, err := k.proposer.propose(k.candidate, s, r)
	if err != nil {
		return err
	}
	k.try(s, logRatio, r)
	return nil
}

func (k *metropolis) Report(dst *chain.Stats) {
	dst.Accept = k.accept
	if k.scaler != nil {
		dst.StepSize = k.scaler.Scale()
	}
}

// Source implements [iid.Sourced].
func (k *metropolis) Source() target.Distribution {
	if p, ok := k.proposer.Proposal.(iid.Sourced); ok {
		return p.Source()
	}
	return nil
}

func (k *metropolis) fields(c *codec.Codec) { codec.Part(c, k.proposer.Proposal) }

// tunedMetropolis also steers its proposal's scale.
type tunedMetropolis struct {
	*metropolis
	scale tunedScale
}

func newTunedMetropolis(base *metropolis, targetAccept float64) (chain.Kernel, error) {
	if base.scaler == nil {
		return nil, errs.Invalidf("mh: Metropolis.TuneScale is set, but the proposal has no scale to tune; use a walk, or implement proposal.Scaler")
	}
	k := &tunedMetropolis{base, tunedScale{value: base.scaler.Scale(), targetAccept: targetAccept}}
	if !(k.scale.value > 0) {
		return nil, errs.Invalidf("mh: the Scale of %T is %g; it must be positive", base.scaler, k.scale.value)
	}
	k.saver = saver{"Metropolis with a tuned scale", len(k.candidate), k.fields}
	return k, nil
}

func (k *tunedMetropolis) Step(s *chain.State, r *rng.Rand) error {
	if err := k.metropolis.Step(s, r); err != nil || !k.scale.tuning {
		return err
	}
	k.scale.observe(k.accept)
	k.scaler.SetScale(k.scale.value)
	return k.scale.checkBounded(s.X())
}

func (k *tunedMetropolis) DefaultWarmup() int    { return scaleWarmup + 100*min(len(k.candidate), 1e6) }
func (k *tunedMetropolis) BeginWarmup(steps int) { k.scale.begin(steps) }
func (k *tunedMetropolis) EndWarmup()            { k.scale.end() }

func (k *tunedMetropolis) fields(c *codec.Codec) {
	k.metropolis.fields(c)
	k.scale.fields(c)
	if c.Loading() { // a user's Scaler need not save its scale
		k.scaler.SetScale(k.scale.value)
	}
}
