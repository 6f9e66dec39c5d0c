package mh

import (
	"cmp"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// DRAM is [Adaptive] with delayed rejection: a rejected step is followed by a
// shorter one of the same shape (Haario, Laine, Mira and Saksman, "DRAM: efficient
// adaptive MCMC", 2006). It moves more often than the walk, but gives fewer effective
// draws for each call, so for a nonlinear model try [Auto] first. Its
// Accept statistic is that of [DelayedRejection].
type DRAM struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Covariance, Scale and UpdateEvery are as in [Adaptive].
	Covariance  mat.Symmetric
	Scale       float64
	UpdateEvery int
	// TargetAccept is as in [Metropolis], for the first try alone.
	TargetAccept float64
	// Tries is the most candidates in one step, from 1 to 10. The default is 2.
	Tries int
	// Shrink is the ratio of each try's scale to the one before, between 0 and 1.
	// The default is 0.25.
	Shrink float64
}

const (
	defaultTries, maxTries = 2, 10
	defaultShrink          = 0.25
)

// NewKernel implements [chain.Method].
func (m DRAM) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if err := cmp.Or(needDensity("DRAM", t), checkFraction("DRAM.Shrink", m.Shrink)); err != nil {
		return nil, err
	}
	if m.Tries < 0 || m.Tries > maxTries {
		return nil, errs.Invalidf("mh: DRAM.Tries is %d; it must be from 1 to %d, or 0 for the default", m.Tries, maxTries)
	}
	base, err := newWalk("DRAM", t, Adaptive{Covariance: m.Covariance, Scale: m.Scale, UpdateEvery: m.UpdateEvery, TargetAccept: m.TargetAccept}, byDraws)
	if err != nil {
		return nil, err
	}
	tries := cmp.Or(m.Tries, defaultTries)
	k := &dram{walk: base, scales: make([]float64, tries), path: newPath(tries, t.Dim())}
	for try := range k.scales {
		k.scales[try] = math.Pow(cmp.Or(m.Shrink, defaultShrink), float64(try))
	}
	k.visit = k.fields
	return k, nil
}

// dram keeps its path in the coordinates where the current point is the origin and
// the first try is standard normal, so no density needs a solve.
type dram struct {
	*walk
	scales []float64 // of each try
	path   path
}

// Step tries ever shorter steps until one is accepted. In warm-up it then adapts
// the covariance to the draw, and the scale to the first try's acceptance.
func (k *dram) Step(s *chain.State, r *rng.Rand) error {
	if k.search != nil {
		return k.searchStep(s, r)
	}
	k.path.begin(s.LogProb())
	for _, scale := range k.scales {
		z := k.path.next()
		r.FillNorm(z)
		vec.Affine(z, scale, z, 0)
		k.displace(s.X(), z)
		if logProb := s.Eval(k.candidate); k.path.try(&k.trial, k, logProb, r) {
			s.Move(k.candidate, logProb, nil)
			break
		}
	}
	return k.learn(s, k.path.firstAccept)
}

func (k *dram) logProposal(try int, to, from []float64) float64 {
	squares := 0.0
	for i, v := range to {
		squares += (v - from[i]) * (v - from[i])
	}
	return -squares / (2 * k.scales[try] * k.scales[try])
}

func (k *dram) fields(c *codec.Codec) {
	c.SameFloat("Scale", k.firstScale)
	c.SameInt("Tries", len(k.scales))
	if len(k.scales) > 1 {
		c.SameFloat("Shrink", k.scales[1])
	}
	k.geometry.fields(c)
}
