// Package smc samples a target with several modes, and estimates its normalising
// constant (a Bayesian model's evidence, or marginal likelihood), by tempered
// sequential Monte Carlo:
//
//	res, err := smc.Run(ctx, posterior, nil, smc.Config{Seed: 1})
//	logZ, stdErr := res.LogZ()
//
// A population of particles starts from the prior or another reference, and
// reaches the target by small steps of importance sampling, so its weights hold up
// in dimensions where those of a single step collapse.
package smc

import (
	"cmp"
	"context"
	"io"
	"math"
	"runtime"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/target"
)

const pkg = "smc"

// ErrInvalid is a bad argument. It is the same value in every package.
var ErrInvalid = errs.ErrInvalid

// Config holds the settings of [Run]. A zero field means the default.
type Config struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Reference is a normalised distribution that covers the target, on the scale
	// that LogProb takes. The default is the prior of a [target.Posterior], which
	// must be proper, or else the uniform distribution on the box of a target that
	// [target.Bounded] gives a finite interval in every coordinate.
	Reference target.Distribution
	// Particles is the number in each run, at least 2. The default is 1000. Four
	// times as many halve the errors.
	Particles int
	// Runs is the number of runs, whose spread gives the standard errors. It is at
	// least 2, and the default is 16.
	Runs int
	// TargetESS, between 0 and 1, is the share of the effective sample size that
	// each change of temperature keeps. The default is 0.7. A higher one takes more
	// stages, and gives a more precise evidence.
	TargetESS float64
	// Moves is the number of the method's steps that each particle takes at each
	// temperature. By default they go on until the particles have forgotten where
	// they were, or stop getting further from there, and hardly any is stuck.
	Moves int
	// NoJumps leaves out the jumps among modes. Set it if the method keeps to a
	// constraint that LogProb does not check. There are none in any case above 100
	// coordinates, or if the reference is discrete in one.
	NoJumps bool
	// Seed fixes the result. 0 is a seed like any other.
	Seed uint64
	// Workers is the number of goroutines that move particles. The default is
	// GOMAXPROCS. It never changes the result.
	Workers int
	// Progress, such as os.Stderr, gets a line for each stage. In between it gets a bar
	// for the task under way if it is a terminal, and otherwise a line now and then.
	Progress io.Writer
}

// maxStages is far more than a proper target needs in ten thousand dimensions.
const maxStages = 5000

// Run carries particles along the densities q^(1-β) π^β, from a reference q at
// β = 0 to the target π at β = 1 (Del Moral, Doucet and Jasra, "Sequential Monte
// Carlo samplers", 2006). Choose it for a model's evidence or for several modes,
// above all with many cores; chain/tempering gives the same as a Markov chain.
//
// Each stage raises β as far as [Config.TargetESS] allows, reweights and resamples,
// and moves the particles by m, which it tunes on copies of them. They also try
// Metropolis jumps among normals fitted to the modes that they have found, and to
// any place where they are stuck. A nil m is
// hmc.NUTS{TargetAccept: 0.95} if the target and the reference have gradients,
// and otherwise mh.Auto{}, or mh.PCN{} for a prior without a density.
//
// The runs share their temperatures and tuning. Each has its own particles and
// random numbers, and makes its own estimate.
//
// If there are several modes, Run then weighs them by importance sampling. One that
// has too few particles was met too late, and Run makes a second pass, from a
// reference that has a normal in each mode. [Result.Findings] has the verdict.
//
// After an error the result is nil, since the particles are not yet the target's.
// A panic in the user's code matches [chain.ErrPanic].
func Run(ctx context.Context, t target.LogDensity, m chain.Method, cfg Config) (res *Result, err error) {
	defer errs.Recover(&err, chain.ErrPanic, pkg)
	s, err := newSampler(ctx, t, m, cfg)
	if err != nil {
		return nil, err
	}
	s.meter = newMeter(cfg.Progress)
	defer s.meter.close()
	a, err := s.temper(ctx)
	if err == nil && a.short != nil && a.complete && s.restartFrom(a.modes) {
		a, err = s.temper(ctx)
	}
	if err != nil {
		return nil, err
	}
	if res, err = s.result(target.Clone(t), a); err != nil {
		return nil, err
	}
	return res, nil
}

// temper makes one pass from the reference to the target.
func (s *sampler) temper(ctx context.Context) (audit, error) {
	err := s.drawReference(ctx)
	for err == nil && s.beta < 1 {
		err = s.stage(ctx)
	}
	if err != nil {
		return audit{}, err
	}
	return s.auditModes(ctx)
}

func (s *sampler) stage(ctx context.Context) error {
	next := s.nextBeta(s.beta, s.cfg.TargetESS)
	if next == s.beta || len(s.stages) == maxStages {
		return errs.Invalidf("smc: the temperatures stall at β = %.3g after %d stages; the target may be improper, or have much heavier tails than the reference", s.beta, len(s.stages))
	}
	if err := s.resample(next-s.beta, s.rand); err != nil {
		return s.failure.Blame(err, s.workers[0].path.Target())
	}
	s.beta = next
	if err := s.tune(ctx); err != nil {
		return err
	}
	return s.move(ctx)
}

// withDefaults checks c for a target of so many coordinates and natural values.
func (c Config) withDefaults(dim, values int) (Config, error) {
	c.Particles, c.Runs, c.TargetESS = cmp.Or(c.Particles, 1000), cmp.Or(c.Runs, 16), cmp.Or(c.TargetESS, 0.7)
	c.Workers = cmp.Or(c.Workers, runtime.GOMAXPROCS(0))
	const overhead = 24 // words a particle, for its stream, densities and weight
	need := 8 * float64(c.Particles) * float64(c.Runs) * float64(2*dim+2*values+overhead)
	switch {
	case c.Particles < 2:
		return c, errs.Invalidf("smc: Config.Particles is %d; it must be at least 2, or 0 for the default", c.Particles)
	case c.Runs < 2:
		return c, errs.Invalidf("smc: Config.Runs is %d; a standard error needs at least 2, and 0 means the default", c.Runs)
	case !(c.TargetESS > 0 && c.TargetESS < 1):
		return c, errs.Invalidf("smc: Config.TargetESS is %g; it is a share of the particles, between 0 and 1", c.TargetESS)
	case c.Moves < 0:
		return c, errs.Invalidf("smc: Config.Moves is %d; it cannot be negative, and 0 means the default", c.Moves)
	case c.Workers < 0:
		return c, errs.Invalidf("smc: Config.Workers is %d; it cannot be negative, and 0 means the default", c.Workers)
	case c.Progress != nil && errs.IsNil(c.Progress):
		return c, errs.Invalidf("smc: Config.Progress is a nil %T; pass os.Stderr", c.Progress)
	case need > min(memory.Limit(), math.MaxInt):
		return c, errs.Newf(chain.ErrMemory, "smc: %d runs of %d particles need %.3g GB of memory, and there are %.3g GB; lower Config.Particles", c.Runs, c.Particles, need/1e9, memory.Limit()/1e9)
	}
	return c, nil
}
