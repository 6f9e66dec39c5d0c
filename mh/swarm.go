package mh

import (
	"errors"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/mh/internal/mixture"
	"github.com/ergodic-go/ergodic/mh/internal/shape"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

const (
	// Local steps aim at this acceptance, and are at most so long on average.
	localAccept, longestStep = 0.3, 0.7
	// Until the jumps have been measured, this share of the steps is local.
	firstLocalShare = 0.25
	// The walkers must be worth about as many draws as a chain will need, so that they
	// have been to the tails that it will meet.
	settledESS = 300
	// The lure of a place where the fit is thin grows no further than this log ratio.
	greatestLure = 8
)

func firstStep(dim int) float64 { return min(longestStep, walkScale(dim)) }

// riseBeyondChance is more than a typical draw is ever below another.
func riseBeyondChance(dim int) float64 { return float64(10 + dim) }

// A swarm is the warm-up of [auto]: a batch of walkers that take its steps side by side.
// The chain is the first of them. The others are lured to where the fit is thin, so the
// next fit errs on the wide side there.
type swarm struct {
	rounds
	patches
	walkers, tried points
	logWeights     []float64 // of the walkers
	local          []bool    // the kinds of their last steps

	tuner            shape.Tuner
	placed           bool
	level, logMass   float64 // of the best summit
	owed             int     // calls that later steps are to make up for
	mayEnd, hasEnded bool
}

func newSwarm(dim int) *swarm {
	return &swarm{
		rounds: newRounds(dim, batch), walkers: newPoints(dim), tried: newPoints(dim),
		logWeights: make([]float64, batch), local: make([]bool, batch), logMass: math.Inf(-1),
	}
}

// DefaultWarmup is a cap, which few targets reach.
func (k *auto) DefaultWarmup() int { return 10_000 + 2500*len(k.candidate) }

func (k *auto) BeginWarmup(steps int) {
	k.swarm, k.unused = newSwarm(len(k.candidate)), 0
	k.swarm.mayEnd = steps == k.DefaultWarmup() || k.mixture != nil // as after a warm start
}

func (k *auto) EndWarmup() { k.swarm = nil }

// warmStep gives the walkers one call a step on average, until the fit has settled.
func (k *auto) warmStep(s *chain.State, r *rng.Rand) error {
	w := k.swarm
	w.owed--
	if w.hasEnded || w.owed >= 0 {
		return nil
	}
	w.owed += batch
	if !w.placed {
		if err := k.place(s); err != nil {
			return err
		}
	}
	k.sweep(s, r)
	if isEndless(s.X()) {
		return errImproper(s.X())
	}
	k.patch(s)
	if w.left > 0 {
		return nil
	}
	return k.endRound(s, r)
}

// place gathers the walkers at the summit above s, or at s if there is a fit already.
func (k *auto) place(s *chain.State) error {
	w := k.swarm
	w.placed, w.level = true, s.LogProb()
	w.gather(s)
	if k.mixture == nil {
		const tries = 5 // a simulator may fail by chance
		err := k.restartAbove(s, s.X(), s.LogProb())
		for try := 1; try < tries && err != nil && !errors.Is(err, target.ErrImproper); try++ {
			err = k.restartAbove(s, s.X(), s.LogProb())
		}
		return err
	}
	k.usualLogWeight = s.LogProb() - k.mixture.LogProb(s.X()) // the data may be new
	return nil
}

func (w *swarm) gather(s *chain.State) {
	for _, x := range w.walkers.xs {
		copy(x, s.X())
	}
	vec.Fill(w.walkers.logProbs, s.LogProb())
}

// restartAbove begins anew from the summit above x, if that is clearly the heaviest so far.
func (k *auto) restartAbove(s *chain.State, x []float64, logProb float64) error {
	w := k.swarm
	if math.IsInf(logProb, -1) {
		return errOutside(x)
	}
	summit := optimise.Newton(s.EvalAll, x, logProb)
	if far := summit.Endless(); far != nil {
		return errImproper(far)
	}
	w.level = max(summit.LogProb, logProb)
	fit := mixture.New(summit.X, summit.Axes)
	switch {
	case fit == nil && k.mixture == nil:
		return errOutside(x)
	case fit == nil || summit.LogMass < w.logMass+riseBeyondChance(len(x))/2:
		return nil
	}
	s.Move(summit.X, summit.LogProb, nil)
	w.gather(s)
	k.outgrown = false
	w.rounds, w.patches, w.logMass, w.tuner = newRounds(len(x), batch), patches{}, summit.LogMass, shape.Tuner{}
	k.fitted, k.step, k.usualLogWeight = fitted{fit, firstLocalShare}, firstStep(len(x)), summit.LogProb-fit.LogProb(summit.X)
	return nil
}

// sweep gives each walker a step.
func (k *auto) sweep(s *chain.State, r *rng.Rand) {
	w := k.swarm
	copy(w.walkers.xs[0], s.X()) // another kernel may have moved it
	w.walkers.logProbs[0] = s.LogProb()
	for i, x := range w.walkers.xs {
		w.logWeights[i] = w.walkers.logProbs[i] - k.mixture.LogProb(x)
		w.local[i] = r.Float64() < k.localChance(w.logWeights[i])
		if w.local[i] {
			k.proposeLocal(w.tried.xs[i], x, r)
		} else {
			k.mixture.Draw(w.tried.xs[i], r)
		}
	}
	s.EvalAll(w.tried.logProbs, w.tried.xs)
	for i, x := range w.walkers.xs {
		from, to := w.logWeights[i], w.tried.logProbs[i]-k.mixture.LogProb(w.tried.xs[i])
		logRatio := k.logRatio(w.local[i], from, to)
		if i > 0 {
			logRatio += k.lure(to) - k.lure(from)
		}
		if k.decide(logRatio, r) {
			copy(x, w.tried.xs[i])
			w.walkers.logProbs[i], w.logWeights[i] = w.tried.logProbs[i], to
		}
		if w.local[i] {
			k.step = min(longestStep, w.tuner.Next(k.step, k.accept, localAccept))
		} else {
			w.observeJump(k.accept)
		}
		w.add(x, w.walkers.logProbs[i])
	}
	s.Move(w.walkers.xs[0], w.walkers.logProbs[0], nil)
}

func (k *auto) lure(logWeight float64) float64 {
	return min(max(k.thinness(logWeight), 0), greatestLure)
}

func (k *auto) endRound(s *chain.State, r *rng.Rand) error {
	w := k.swarm
	gain := w.refit(&k.fitted, r)
	k.usualLogWeight, w.mayPatch = w.sample.UsualLogWeight(k.mixture), true
	_, ess := w.sample.ESS()
	w.next(gain)
	w.tuner.Loosen()
	if best := floats.MaxIdx(w.walkers.logProbs); w.walkers.logProbs[best] > w.level+riseBeyondChance(len(k.candidate)) {
		return k.restartAbove(s, w.walkers.xs[best], w.walkers.logProbs[best])
	}
	if s.LogProb() < w.level-riseBeyondChance(len(k.candidate)) && hasEndlessTail(s) {
		return errImproper(s.X())
	}
	w.hasEnded = w.mayEnd && ess >= settledESS && gain < upheaval
	return nil
}

func (k *auto) swarmFields(c *codec.Codec) {
	if !shape.Optional(c, &k.swarm, func() *swarm { return newSwarm(len(k.candidate)) }) {
		return
	}
	w := k.swarm
	w.rounds.fields(c)
	w.patches.fields(c)
	w.walkers.fields(c)
	w.tuner.Fields(c)
	c.Bool(&w.placed)
	c.Float(&w.level, &w.logMass)
	c.Int(&w.owed)
	c.Bool(&w.mayEnd)
	c.Bool(&w.hasEnded)
	c.Require(!w.placed || k.mixture != nil, "warm-up lacks its proposal")
}
