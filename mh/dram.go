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
// adaptive MCMC", 2006). Choose it for a nonlinear model with up to tens of
// parameters, whose posterior is wide in some places and narrow in others. Its
// Accept statistic is that of [DelayedRejection].
type DRAM struct {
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
	retries := &shrinkingTries{scales: make([]float64, cmp.Or(m.Tries, defaultTries))}
	for try := range retries.scales {
		retries.scales[try] = math.Pow(cmp.Or(m.Shrink, defaultShrink), float64(try))
	}
	retries.path = newPath(len(retries.scales), t.Dim())
	return newWalk("DRAM", t, Adaptive{m.Covariance, m.Scale, m.UpdateEvery, m.TargetAccept}, byDraws, retries)
}

// shrinkingTries is delayed rejection in the coordinates where the current point
// is the origin and the first try is standard normal, so no density needs a solve.
type shrinkingTries struct {
	scales []float64
	path   path
}

// step returns the first try's acceptance probability.
func (d *shrinkingTries) step(g *geometry, s *chain.State, r *rng.Rand) float64 {
	d.path.begin(s.LogProb())
	for _, scale := range d.scales {
		z := d.path.next()
		r.FillNorm(z)
		vec.Affine(z, scale, z, 0)
		g.displace(s.X(), z)
		if logProb := s.Eval(g.candidate); d.path.try(&g.trial, d, logProb, r) {
			s.Move(g.candidate, logProb, nil)
			break
		}
	}
	return d.path.firstAccept
}

func (d *shrinkingTries) logProposal(try int, to, from []float64) float64 {
	squares := 0.0
	for i, v := range to {
		squares += (v - from[i]) * (v - from[i])
	}
	return -squares / (2 * d.scales[try] * d.scales[try])
}

func (d *shrinkingTries) fields(c *codec.Codec) {
	c.SameInt("Tries", len(d.scales))
	if len(d.scales) > 1 {
		c.SameFloat("Shrink", d.scales[1])
	}
}
