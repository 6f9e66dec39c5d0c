package mh

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// UnadjustedLangevin is biased: it takes every candidate of [MALA], and so does not
// leave the target invariant. On a standard normal its variance is 1/(1-γ/2) for a
// step γ, and no diagnostic of convergence shows that. The bias vanishes with the
// step (Durmus and Moulines, "Nonasymptotic convergence analysis for the unadjusted
// Langevin algorithm", 2017). Choose it only where a rough answer will do, or to
// study the method.
//
// A step that leaves the support, or blows up, ends the run with an error.
type UnadjustedLangevin struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// StepSize fixes γ, which is positive. By default warm-up is that of [MALA],
	// and γ is a twentieth of its step, which inflates a normal's standard
	// deviation by 2% on one coordinate and by less on more.
	StepSize float64
	// Decay makes step k after warm-up γ/k^Decay, and lies from 0 to 1. The default
	// is 0, a constant step. With a falling step, means that weight each draw by
	// its [chain.Stats.StepSize] converge to the target's, fastest at ⅓.
	Decay float64
	// Covariance is as in [MALA].
	Covariance mat.Symmetric
}

// NewKernel implements [chain.Method].
func (m UnadjustedLangevin) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if !(m.Decay >= 0 && m.Decay <= 1) {
		return nil, errs.Invalidf("mh: UnadjustedLangevin.Decay is %g; it must lie from 0 to 1", m.Decay)
	}
	base, err := newLangevin("UnadjustedLangevin", t, MALA{StepSize: m.StepSize, Covariance: m.Covariance})
	if err != nil {
		return nil, err
	}
	k := &unadjusted{langevin: base, decay: m.Decay}
	k.visit = k.fields
	return k, nil
}

type unadjusted struct {
	*langevin
	decay, step float64
	warming     bool
	taken       uint64 // steps outside warm-up
}

func (k *unadjusted) Step(s *chain.State, r *rng.Rand) error {
	const shareOfTuned = 0.05
	k.step = k.scale.value
	if k.scale.tuning {
		return k.langevin.Step(s, r)
	}
	if k.fixed == 0 {
		k.step *= shareOfTuned
	}
	if !k.warming {
		k.taken++
		k.step /= math.Pow(float64(k.taken), k.decay)
	}
	r.FillNorm(k.noise)
	logProb, err := k.propose(s, k.step)
	if err != nil {
		return err
	}
	if math.IsInf(logProb, -1) {
		return errs.Invalidf("mh: UnadjustedLangevin's step of %g led to %s, where the log density is not finite; lower StepSize, declare the support with target.Bounded, or use mh.MALA", k.step, errs.Point(k.candidate))
	}
	k.accept = 1
	s.Move(k.candidate, logProb, k.nextGrad)
	return nil
}

func (k *unadjusted) BeginWarmup(steps int) {
	k.warming = true
	k.langevin.BeginWarmup(steps)
}

func (k *unadjusted) EndWarmup() {
	k.warming = false
	k.langevin.EndWarmup()
}

func (k *unadjusted) Report(dst *chain.Stats) { dst.Accept, dst.StepSize = k.accept, k.step }

func (k *unadjusted) fields(c *codec.Codec) {
	c.SameFloat("Decay", k.decay)
	c.Bool(&k.warming)
	c.Uint64(&k.taken)
	k.langevin.fields(c)
}
