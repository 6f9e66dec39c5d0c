package mh

import (
	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/mh/internal/mixture"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// walkWithJumps is the kernel of [Auto] on a density that changes between steps. Its
// draws then spread wider than the density does, so its local steps owe nothing to their fit.
type walkWithJumps struct {
	*walk
	fitted
	rounds *rounds // nil outside warm-up
}

// Without a fixed density there is no telling where the fit is thin, so the walk keeps half of the steps.
const leastWalkShare = 0.5

func newWalkWithJumps(t target.LogDensity) (*walkWithJumps, error) {
	base, err := newBestWalk("Auto", t, 0)
	if err != nil {
		return nil, err
	}
	k := &walkWithJumps{walk: base, fitted: fitted{localShare: mostLocalShare}}
	k.saver = saver{"Auto with a walk", t.Dim(), k.fields}
	return k, nil
}

func (k *walkWithJumps) Step(s *chain.State, r *rng.Rand) error {
	if k.mixture != nil && k.search == nil && r.Float64() >= max(k.localShare, leastWalkShare) {
		k.jump(s, r)
	} else if err := k.walk.Step(s, r); err != nil {
		return err
	}
	if k.rounds != nil && k.search == nil {
		k.learnJumps(s, r)
	}
	return nil
}

func (k *walkWithJumps) jump(s *chain.State, r *rng.Rand) {
	k.mixture.Draw(k.candidate, r)
	k.try(s, k.mixture.LogProb(s.X())-k.mixture.LogProb(k.candidate), r)
	if k.rounds != nil {
		k.rounds.observeJump(k.accept)
	}
}

func (k *walkWithJumps) learnJumps(s *chain.State, r *rng.Rand) {
	k.rounds.add(s.X(), s.LogProb())
	if k.rounds.left > 0 {
		return
	}
	if k.mixture == nil {
		k.mixture = k.rounds.sample.Independent()
	}
	gain := 0.0
	if k.mixture != nil {
		gain = k.rounds.refit(&k.fitted, r)
	}
	k.rounds.next(gain)
}

func (k *walkWithJumps) BeginWarmup(steps int) {
	k.walk.BeginWarmup(steps)
	if len(k.candidate) <= maxFittedDim {
		k.rounds = k.newRounds()
	}
}

func (k *walkWithJumps) newRounds() *rounds { return new(newRounds(len(k.candidate), 1)) }

func (k *walkWithJumps) EndWarmup() {
	k.walk.EndWarmup()
	k.rounds = nil
}

func (k *walkWithJumps) fields(c *codec.Codec) {
	k.walk.fields(c)
	mixture.Visit(c, &k.mixture, len(k.candidate))
	c.Float(&k.localShare)
	if shape.Optional(c, &k.rounds, k.newRounds) {
		k.rounds.fields(c)
	}
}
