package mh

import (
	"cmp"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// PCN is the preconditioned Crank-Nicolson sampler, for a posterior whose prior is
// normal with mean m. With w a draw from the prior, it proposes
//
//	y = m + √(1-β²) (x-m) + β (w-m)
//
// which leaves the prior invariant, so only the likelihood decides (Cotter,
// Roberts, Stuart and White, "MCMC methods for functions", 2013). Choose it for a
// function on a grid with a Gaussian process prior: its acceptance rate holds as
// the grid is refined, where a random walk's falls to zero. It is slow if the data
// are much more precise than the prior.
//
// Build the target with [target.NewPosterior], on a prior from [target.Normal],
// [target.MultiNormal] or [target.NormalFromSampler]. Any other target gets an
// error that matches [target.ErrNoPrior]. The default warm-up is 2000 steps.
type PCN struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// StepSize fixes β, above 0 and up to 1, where the candidates are independent
	// draws from the prior. By default it starts at 0.2 and is tuned in warm-up.
	StepSize float64
	// TargetAccept is the acceptance rate that tuning aims at, between 0 and 1. The
	// default is 0.25.
	TargetAccept float64
}

// NewKernel implements [chain.Method].
func (m PCN) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if !(m.StepSize >= 0 && m.StepSize <= 1) {
		return nil, errs.Invalidf("mh: PCN.StepSize is %g; it must be above 0 and at most 1, or 0 to tune it", m.StepSize)
	}
	if err := cmp.Or(target.Validate(t), checkTargetAccept("PCN", m.TargetAccept, m.StepSize)); err != nil {
		return nil, err
	}
	prior, likelihood, err := target.Split(t)
	derived, isDerived := t.(target.Derived)
	switch {
	case err != nil && isDerived:
		return nil, fmt.Errorf("mh: PCN needs a Gaussian prior, which it does not get under %s: %w", derived.Derivation(), err)
	case err != nil:
		return nil, fmt.Errorf("mh: PCN needs a Gaussian prior: %w", err)
	}
	gaussian, ok := prior.(target.Gaussian)
	if !ok {
		return nil, errs.Newf(target.ErrNoPrior, "mh: PCN needs a Gaussian prior, and the target's is not known to be one; make it with target.Normal, MultiNormal or NormalFromSampler")
	}
	if n := len(gaussian.GaussianMean()); n != t.Dim() {
		return nil, errs.Invalidf("mh: the mean of PCN's prior has %d coordinates, and the target has %d", n, t.Dim())
	}
	if err := needDensity("PCN's likelihood", likelihood); err != nil {
		return nil, err
	}
	k := &pcn{trial: newTrial(t.Dim()), target: t, guard: watch.NewGuard(t.Dim()), prior: gaussian, likelihood: likelihood, derived: isDerived, fixed: m.StepSize}
	k.beta = tunedScale{value: cmp.Or(m.StepSize, 0.2), targetAccept: cmp.Or(m.TargetAccept, 0.25)}
	k.saver = saver{"PCN", t.Dim(), k.fields}
	return k, nil
}

type pcn struct {
	trial
	saver
	target     target.LogDensity
	guard      watch.Guard // around the likelihood
	fault      error       // that the guard has seen
	prior      target.Gaussian
	likelihood target.LogDensity
	derived    bool
	fixed      float64
	beta       tunedScale

	// The prior may have no density, so the state's own is never asked for.
	logLikelihood float64
	knownAt       chain.Stamp
	nans          int
}

func (k *pcn) Step(s *chain.State, r *rng.Rand) (err error) {
	defer watch.Recover(&err, "mh", k.target, &k.guard.At)
	x, beta := s.X(), k.beta.value
	if k.knownAt != s.Stamp() {
		k.logLikelihood, k.knownAt = k.eval(x), s.Stamp()
	}
	if math.IsInf(k.logLikelihood, -1) && !k.derived {
		return errs.Newf(chain.ErrNoStart, "mh: the log likelihood is not finite at PCN's start %s; give one where it is, in Config.Init", errs.Point(x))
	}
	k.prior.Draw(k.candidate, r)
	keep := math.Sqrt(1 - beta*beta)
	for i, mean := range k.prior.GaussianMean() {
		k.candidate[i] = mean + keep*(x[i]-mean) + beta*(k.candidate[i]-mean)
	}
	k.nans = 0 // the candidate's only, or a restored kernel would count more
	logLikelihood := k.eval(k.candidate)
	if k.decide(logLikelihood-k.logLikelihood, r) {
		s.Set(k.candidate)
		k.logLikelihood, k.knownAt = logLikelihood, s.Stamp()
	}
	k.beta.observe(k.accept)
	k.beta.value = min(k.beta.value, 1)
	return k.fault
}

// eval screens the log likelihood as [chain.State.Eval] does a density.
func (k *pcn) eval(x []float64) float64 {
	var logLikelihood float64
	if k.guard.Due() {
		logLikelihood = k.guard.Audit(k.likelihood.LogProb, x, &k.fault)
	} else {
		k.guard.Begin(x)
		logLikelihood = k.likelihood.LogProb(x)
		k.guard.End()
	}
	if logLikelihood <= math.MaxFloat64 {
		return logLikelihood
	}
	k.nans++
	return math.Inf(-1)
}

func (k *pcn) DefaultWarmup() int { return scaleWarmup }
func (k *pcn) EndWarmup()         { k.beta.end() }

func (k *pcn) BeginWarmup(steps int) {
	if k.fixed == 0 {
		k.beta.begin(steps)
	}
}

func (k *pcn) Report(dst *chain.Stats) {
	dst.Accept, dst.StepSize, dst.NaNs = k.accept, k.beta.value, k.nans
}

func (k *pcn) fields(c *codec.Codec) {
	c.SameFloat("StepSize", k.fixed)
	k.beta.fields(c)
}
