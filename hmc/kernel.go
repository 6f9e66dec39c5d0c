package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc/internal/reparam"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// trajectory is the part in which NUTS and HMC differ.
type trajectory interface {
	// transition moves the dynamics' state.
	transition(out *outcome, p plan, r *rng.Rand)
	// fields pins the options in a checkpoint.
	fields(c *codec.Codec)
}

// kernel is one chain's NUTS or HMC transition.
type kernel struct {
	settings
	dynamics
	trajectory trajectory
	target     target.LogDensity

	started        bool
	effectsChecked bool    // not saved, as a warm start may bring other effects
	step           float64 // 0 until it is known
	minLength      float64 // of a trajectory, in units of the metric; see lengthAdaptor
	warmup         *warmup // nil outside warm-up
	last           outcome
	lastStep       float64
}

func newKernel(t target.LogDensity, s settings) (*kernel, error) {
	if err := target.Validate(t); err != nil {
		return nil, err
	}
	if _, ok := t.(target.Differentiable); !ok {
		return nil, errs.Newf(target.ErrNoGradient, "hmc: the target has no gradient; write one with target.GradFunc, approximate it with target.FiniteDiff, or sample with mh.Metropolis{}")
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	dim := t.Dim()
	if need := s.bytesNeeded(float64(dim)); need > memory.Limit() {
		return nil, errs.Newf(chain.ErrMemory, "hmc: a chain in %d dimensions needs %.3g GB of memory with this Metric, and there are %.3g GB", dim, need/1e9, memory.Limit()/1e9)
	}
	k := &kernel{settings: s, target: t, step: s.stepSize}
	k.metric, k.scratch = unitMetric(dim), vectors(1, dim)[0]
	var err error
	if s.invMetric != nil {
		k.metric, err = givenMetric(s.invMetric, dim)
	} else if s.fitsMetric() && !s.noReparam {
		k.reparam, err = reparam.New(dim, target.EffectsOf(t))
	}
	return k, err
}

func (s settings) bytesNeeded(dim float64) float64 {
	const vectors, matrices = 128, 24
	if s.form == Dense {
		return 8 * dim * (vectors + matrices*dim)
	}
	return 8 * dim * vectors
}

// Step implements [chain.Kernel].
func (k *kernel) Step(s *chain.State, r *rng.Rand) error {
	k.state = s
	if !k.started {
		if err := k.checkStart(); err != nil {
			return err
		}
		k.started = true
	}
	if k.reparam != nil && !k.effectsChecked {
		if err := k.reparam.Check(s.X()); err != nil {
			return err
		}
		k.effectsChecked = true
	}
	if k.warmup != nil {
		return k.warmStep(r)
	}
	if err := k.needStep(r); err != nil {
		return err
	}
	k.transition(math.MaxInt, r)
	return nil
}

func (k *kernel) transition(depthLimit int, r *rng.Rand) {
	k.lastStep = k.step
	halvings := 0
	if k.tunesStep() {
		halvings = maxHalvings
		k.lastStep *= 1 + stepJitter*(2*r.Float64()-1)
	}
	k.trajectory.transition(&k.last, plan{k.lastStep, k.leastDepth(), depthLimit, halvings}, r)
}

// forgetTuning leaves the kernel as a new one is, if it fits its metric.
func (k *kernel) forgetTuning() {
	k.metric, k.step = unitMetric(k.dim()), k.stepSize
	if k.reparam != nil {
		k.reparam.Reset()
	}
}

// leastDepth is the user's MinDepth, or else the depth nearest to minLength.
func (k *kernel) leastDepth() int {
	if k.minDepth > 0 || k.minLength == 0 {
		return k.minDepth
	}
	_, exponent := math.Frexp(k.minLength / k.step / math.Sqrt2)
	return max(exponent, 0)
}

// needStep searches for a first step, if there is none.
func (k *kernel) needStep(r *rng.Rand) (err error) {
	if k.step == 0 {
		k.step, err = k.searchStep(1, r)
	}
	return err
}

func (k *kernel) checkStart() error {
	grad, x := k.state.Grad(), k.state.X()
	if math.IsInf(k.state.LogProb(), -1) {
		return errs.Newf(chain.ErrNoStart, "hmc: LogProbGrad gives no finite log density at the start %s", errs.Point(x))
	}
	for i, g := range grad {
		if math.IsNaN(g) || math.IsInf(g, 0) {
			return errs.Newf(chain.ErrNoStart, "hmc: coordinate %d of the gradient is %g at the start %s; test it with target.CheckGradient, or give another start in Config.Init", i, g, errs.Point(x))
		}
	}
	return nil
}

// Report implements [chain.Reporter].
func (k *kernel) Report(dst *chain.Stats) {
	last := &k.last
	dst.Accept, dst.StepSize, dst.Energy, dst.Depth = last.accept, k.lastStep, last.energy, last.depth
	dst.Divergent, dst.Saturated, dst.DivergedAt = last.divergent, last.saturated, last.divergedAt
	if last.nanGradient {
		dst.NaNs = 1
	}
}
