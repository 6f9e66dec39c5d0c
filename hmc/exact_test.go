package hmc

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/internal/dev/hierarchical"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/floats"
)

func invariance(t *testing.T, d target.LogDensity, exact func([]float64, *rng.Rand), m chain.Method) error {
	cfg := chaintest.Config{Seed: mctest.Seed(1), Trials: 60_000}
	if testing.Short() {
		cfg.Trials = 15_000
	}
	return chaintest.Invariance(t.Context(), d, exact, m, cfg)
}

// planted is NUTS with a fault that begins when warm-up ends.
type planted func(k *kernel) chain.Kernel

type plantedKernel struct {
	*kernel
	plant  planted
	stepOf chain.Kernel
}

func (p planted) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	k := mctest.Must(NUTS{}.NewKernel(t)).(*kernel)
	return &plantedKernel{k, p, k}, nil
}

func (k *plantedKernel) Step(s *chain.State, r *rng.Rand) error { return k.stepOf.Step(s, r) }

func (k *plantedKernel) EndWarmup() {
	k.kernel.EndWarmup()
	k.stepOf = k.plant(k.kernel)
}

type stepFunc func(*chain.State, *rng.Rand) error

func (f stepFunc) Step(s *chain.State, r *rng.Rand) error { return f(s, r) }

// withoutJacobian runs the kernel on a density that cancels the Jacobian which it adds.
func withoutJacobian(k *kernel) chain.Kernel {
	twin, z := k.reparam.CloneFor(target.EffectsOf(k.target)), make([]float64, k.dim())
	inner := chain.NewState(target.GradFunc(k.dim(), func(grad, x []float64) float64 {
		return k.target.(target.Differentiable).LogProbGrad(grad, x) - twin.Inverse(z, x)
	}))
	return stepFunc(func(s *chain.State, r *rng.Rand) error {
		inner.Set(s.X())
		err := k.Step(inner, r)
		s.Set(inner.X())
		return err
	})
}

func withoutReversibility(k *kernel) chain.Kernel {
	tree := k.trajectory.(*tree)
	tree.advance = func(to, from *point, step float64) (halved, reversible bool) {
		halved, _ = tree.step(to, from, step)
		return halved, true
	}
	return k
}

// withLongStep is no fault. It makes most trajectories halve a step.
func withLongStep(k *kernel) chain.Kernel {
	k.step, k.minLength = 1.5, 0
	return k
}

func TestLearnedParameterisationIsExact(t *testing.T) {
	for _, form := range []hierarchical.Form{hierarchical.Centred, hierarchical.NonCentred} {
		for name, sigma := range map[string][]float64{"a posterior": {0.1, 0.3, 1, 1, 3}, "a funnel": {1e6, 1e6, 1e6}} {
			t.Run(name+", "+string(form), func(t *testing.T) {
				t.Parallel()
				d, exact := hierarchical.Exact(form, sigma)
				if err := invariance(t, d, exact, NUTS{}); err != nil {
					t.Error(err)
				}
				if form == hierarchical.Centred || name == "a posterior" { // where the map is not the identity
					mctest.Error(t, invariance(t, d, exact, planted(withoutJacobian)), chaintest.ErrBiased)
				}
			})
		}
	}
}

// stairs is a standard normal that is 33 times as dense above 0 as below, which no step cures.
func stairs() (target.LogDensity, func([]float64, *rng.Rand)) {
	const jump = 3.5
	return target.GradFunc(1, func(grad, x []float64) float64 {
			grad[0] = -x[0]
			return math.Copysign(jump/2, x[0]) - x[0]*x[0]/2
		}), func(dst []float64, r *rng.Rand) {
			dst[0] = math.Copysign(r.NormFloat64(), r.Float64()-1/(1+math.Exp(jump)))
		}
}

func TestRefinedTrajectoryIsExact(t *testing.T) {
	mctest.Long(t)
	funnel, banana := zoo.Funnel(3, 2), zoo.Banana()
	jumping, exactJumping := stairs()
	for name, c := range map[string]struct {
		d     target.LogDensity
		exact func([]float64, *rng.Rand)
	}{"funnel": {funnel, funnel.Exact}, "banana": {banana, banana.Exact}, "stairs": {jumping, exactJumping}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, m := range []chain.Method{NUTS{}, NUTS{Slice: true}, planted(withLongStep)} {
				if err := invariance(t, c.d, c.exact, m); err != nil {
					t.Errorf("%T: %v", m, err)
				}
			}
			if name != "stairs" && !testing.Short() { // a short run cannot see the fault
				faulty := planted(func(k *kernel) chain.Kernel { return withLongStep(withoutReversibility(k).(*kernel)) })
				mctest.Error(t, invariance(t, c.d, c.exact, faulty), chaintest.ErrBiased)
			}
		})
	}
}

// The invariance test sees only a sum over all steps. This is the property itself.
func TestRefinedStepIsUndoneByTheSameRule(t *testing.T) {
	jumping, exactJumping := stairs()
	funnel, r := zoo.Funnel(3, 3), rng.New(mctest.Seed(1))
	for d, exact := range map[target.LogDensity]func([]float64, *rng.Rand){jumping: exactJumping, funnel: funnel.Exact} {
		dynamics := newDynamics(d, unitMetric(d.Dim()))
		refiner := newRefiner(dynamics)
		refiner.limit = maxHalvings
		from, to, back, hard := dynamics.newPoint(), dynamics.newPoint(), dynamics.newPoint(), 0
		for range 5000 {
			exact(from.x, r)
			dynamics.state.Set(from.x)
			dynamics.resampleMomentum(from, r)
			halved, reversible := refiner.step(to, from, 1)
			change := math.Abs(to.energy - from.energy)
			if !reversible || change > maxEnergyError {
				continue
			}
			if halved || change > maxStepError {
				hard++
			}
			if _, reversible := refiner.step(back, to, -1); !reversible || !floats.EqualApprox(back.x, from.x, 1e-6) {
				t.Fatalf("a step from %v to %v comes back to %v, and reversible is %v", from.x, to.x, back.x, reversible)
			}
		}
		if hard < 50 {
			t.Errorf("only %d steps were inaccurate at first", hard)
		}
	}
}
