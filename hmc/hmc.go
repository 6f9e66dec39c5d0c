// Package hmc holds Hamiltonian Monte Carlo and the No-U-Turn sampler, the MCMC
// methods for a density that has a gradient, such as a Bayesian model's posterior.
// [NUTS] is the method to try first:
//
//	res, err := chain.Run(ctx, posterior, hmc.NUTS{}, chain.Config{Seed: 1})
//
// Warm-up (burn-in) optimises until it reaches the typical set, tunes the leapfrog
// step size, and fits a [Metric], or mass matrix, to the draws and their gradients,
// so that the target looks like a standard normal to the sampler. For a hierarchical
// model it also learns how to standardise each effect, so write the model centred or
// non-centred, as you like. It takes 500 steps by default. On an easy target it ends
// early, after 120 to 360, and the remaining steps cost nothing. Any other length of
// warm-up is used in full. Nothing changes after warm-up.
//
// The target should be smooth, on the whole of its space; target.Bounded and
// package model see to that. At a wall the draws stay exact, but each trajectory
// that meets it counts as divergent.
package hmc

import (
	"cmp"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// NUTS is the No-U-Turn sampler: Hamiltonian Monte Carlo that doubles each
// trajectory until it makes a U-turn. Choose it whenever there is a gradient, from
// one dimension to many thousands. It does not cross between distant modes.
//
// The algorithm is from Hoffman and Gelman, "The No-U-Turn Sampler" (2014), with
// the multinomial choice and the criterion of Betancourt, "A Conceptual
// Introduction to Hamiltonian Monte Carlo" (2017), checked across subtrees too.
// Where the curvature is too great for the tuned step, as in a funnel's neck, it halves
// that step up to ten times (Bou-Rabee, Carpenter, Kleppe and Liu, "The Within-Orbit
// Adaptive Leapfrog No-U-Turn Sampler", 2025). A divergence is what that cannot cure.
type NUTS struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// TargetAccept, in (0, 1), is the mean acceptance to which the step is tuned.
	// A higher one gives smaller steps, which serve better where the curvature varies.
	// The default is 0.8, and rises as far as 0.98 if warm-up meets large errors
	// in the energy.
	TargetAccept float64
	// MaxDepth, from 1 to 30, limits a trajectory to 2^MaxDepth - 1 leapfrog
	// steps, counting a halved step as one. The default is 10.
	MaxDepth int
	// MinDepth, from 1 to MaxDepth - 1, is the depth up to which a trajectory
	// doubles even after a U-turn. By default warm-up raises it above 1 only if
	// some coordinate mixes much more slowly than the others.
	MinDepth int
	// StepSize, if positive, is the leapfrog step, in units of the metric, and is
	// never halved. By default it is tuned, and varied by up to 10% from one
	// trajectory to the next.
	StepSize float64
	// Metric is the form of metric (mass matrix) to fit. The default is [Auto].
	Metric Metric
	// InvMetric, if set, is the inverse mass matrix, and none is fitted. It should
	// be near the target's covariance, in its own coordinates, which are then kept. A
	// *mat.DiagDense is applied as a diagonal.
	InvMetric mat.Symmetric
	// Slice selects the paper's first form, which chooses uniformly among the
	// points above a slice. It is a little less efficient.
	Slice bool
	// NoReparam samples a [target.Hierarchical] in its own coordinates. By default
	// warm-up learns how to standardise its effects, unless it fits no metric.
	NoReparam bool
}

// NewKernel implements [chain.Method].
func (m NUTS) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if m.MaxDepth < 0 || m.MaxDepth > greatestMaxDepth {
		return nil, errs.Invalidf("hmc: MaxDepth is %d; it must be from 1 to 30, or 0 for the default", m.MaxDepth)
	}
	maxDepth := cmp.Or(m.MaxDepth, defaultMaxDepth)
	if m.MinDepth < 0 || m.MinDepth >= max(maxDepth, 2) {
		return nil, errs.Invalidf("hmc: MinDepth is %d; it must be from 1 to %d, below MaxDepth, or 0 for the default", m.MinDepth, max(maxDepth-1, 1))
	}
	k, err := newKernel(t, settings{m.TargetAccept, nutsAccept, m.StepSize, m.MinDepth, m.Metric, m.InvMetric, m.NoReparam})
	if err != nil {
		return nil, err
	}
	k.trajectory = newTree(&k.dynamics, maxDepth, m.Slice)
	return k, nil
}

// HMC is Hamiltonian Monte Carlo with a path whose length is chosen in advance
// (Duane, Kennedy, Pendleton and Roweth 1987; Neal, "MCMC using Hamiltonian
// dynamics", 2011). Choose it over [NUTS] when each step must have a known cost.
// It mixes far worse than NUTS at a wall, so declare any bounds with target.Bounded.
type HMC struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Steps is the number of leapfrog steps in a path. By default it is drawn
	// anew for each path, to last between an eighth and three eighths of a normal's
	// period under the metric, and is at most 1023.
	Steps int
	// Jitter, in [0, 1], varies Steps uniformly by up to that share, so that no
	// coordinate's period can match the path. It needs Steps. The default is 0.
	Jitter float64
	// TargetAccept is as for [NUTS], except that its default starts at 0.65.
	TargetAccept float64
	// StepSize is as for [NUTS], except that no step is halved.
	StepSize float64
	// Metric is as for [NUTS].
	Metric Metric
	// InvMetric is as for [NUTS].
	InvMetric mat.Symmetric
	// NoReparam is as for [NUTS].
	NoReparam bool
}

// NewKernel implements [chain.Method].
func (m HMC) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	switch {
	case m.Steps < 0 || m.Steps > math.MaxInt32/2:
		return nil, errs.Invalidf("hmc: Steps is %d; it must be from 1 to a billion, or 0 for the default", m.Steps)
	case !(m.Jitter >= 0 && m.Jitter <= 1):
		return nil, errs.Invalidf("hmc: Jitter is %g; it must be from 0 to 1", m.Jitter)
	case m.Jitter > 0 && m.Steps == 0:
		return nil, errs.Invalidf("hmc: Jitter is %g, but Steps is not set; the default path has a jitter of its own", m.Jitter)
	}
	k, err := newKernel(t, settings{m.TargetAccept, hmcAccept, m.StepSize, 0, m.Metric, m.InvMetric, m.NoReparam})
	if err != nil {
		return nil, err
	}
	k.trajectory = newPath(&k.dynamics, m.Steps, m.Jitter)
	return k, nil
}

// settings holds the options that both methods share.
type settings struct {
	targetAccept, defaultAccept float64
	stepSize                    float64
	minDepth                    int
	form                        Metric
	invMetric                   mat.Symmetric
	noReparam                   bool
}

func (s settings) check() error {
	switch {
	case !(s.targetAccept >= 0 && s.targetAccept < 1):
		return errs.Invalidf("hmc: TargetAccept is %g; it must be between 0 and 1, such as 0.9", s.targetAccept)
	case !(s.stepSize >= 0) || math.IsInf(s.stepSize, 1):
		return errs.Invalidf("hmc: StepSize is %g; it must be positive and finite, or 0 to have it tuned", s.stepSize)
	case s.form < Auto || s.form > Dense:
		return errs.Invalidf("hmc: Metric is %d; it must be Auto, Unit, Diagonal, LowRank or Dense", s.form)
	case s.form != Auto && s.invMetric != nil:
		return errs.Invalidf("hmc: Metric asks to fit a metric, and InvMetric gives one; set only one of them")
	}
	return nil
}

func (s settings) tunesStep() bool  { return s.stepSize == 0 }
func (s settings) fitsMetric() bool { return s.form != Unit && s.invMetric == nil }
