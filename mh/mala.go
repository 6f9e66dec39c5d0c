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

// MALA is the Metropolis-adjusted Langevin algorithm. With a step γ and a
// covariance C it proposes
//
//	y ~ N(x + γ C ∇log π(x), 2γ C)
//
// (Roberts and Tweedie, "Exponential convergence of Langevin distributions and
// their discrete approximations", 1996). An effective draw takes on the order of
// d^⅓ steps on d coordinates, against d for a walk. Choose it for one gradient a
// step on a smooth target, as in a Gibbs block or for SMC's particles. It sticks
// in tails lighter than a normal's, and hmc.NUTS is usually more efficient.
//
// The zero value learns C as that of [Metropolis] does, with the same default
// warm-up, and tunes γ.
type MALA struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// StepSize fixes γ, which is positive, and turns off all tuning. By default it
	// starts at 1.36/∛d and is tuned in warm-up.
	StepSize float64
	// Covariance fixes C, which is positive definite and best near the target's
	// covariance. By default it is learned, or is the identity if StepSize is set.
	Covariance mat.Symmetric
	// TargetAccept is the acceptance rate that tuning aims at, between 0 and 1. The
	// default is 0.574 (Roberts and Rosenthal, "Optimal scaling of discrete
	// approximations to Langevin diffusions", 1998).
	TargetAccept float64
}

// NewKernel implements [chain.Method].
func (m MALA) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	return asKernel(newLangevin("MALA", t, m))
}

// langevin is MALA's kernel. It works in the coordinates where C is the identity.
type langevin struct {
	geometry
	saver
	fixed                   float64
	noise, force, nextForce []float64
	nextGrad                []float64
}

func newLangevin(method string, t target.LogDensity, m MALA) (*langevin, error) {
	if err := cmp.Or(needGradient(method, t), checkPositive(method+".StepSize", m.StepSize), checkTargetAccept(method, m.TargetAccept, m.StepSize)); err != nil {
		return nil, err
	}
	dim, l := t.Dim(), bestLearning(t)
	switch {
	case m.StepSize != 0:
		l = nothing
	case m.Covariance != nil:
		l = scaleOnly
	}
	g, err := newGeometry(method, t, m.Covariance, l, cmp.Or(m.StepSize, 1.36/math.Cbrt(float64(dim))), cmp.Or(m.TargetAccept, 0.574))
	if err != nil {
		return nil, err
	}
	k := &langevin{geometry: g, fixed: m.StepSize}
	k.noise, k.force, k.nextForce, k.nextGrad = make([]float64, dim), make([]float64, dim), make([]float64, dim), make([]float64, dim)
	k.saver = saver{method, dim, k.fields}
	return k, nil
}

func (k *langevin) Step(s *chain.State, r *rng.Rand) error {
	if k.search != nil {
		return k.searchStep(s, r)
	}
	r.FillNorm(k.noise)
	logProb, err := k.propose(s, k.scale.value)
	if err != nil {
		return err
	}
	// A gradient may overflow far out. Where there is mass, rejecting every such
	// candidate would cut that part off the target, with nothing to show for it.
	const negligible = 30
	logRatio := k.logRatio(k.scale.value)
	if !(logRatio > math.Inf(-1)) && logProb > s.LogProb()-negligible && !allFinite(k.nextGrad) {
		return errGradient(k.nextGrad, k.candidate)
	}
	if k.decide(logProb-s.LogProb()+logRatio, r) {
		s.Move(k.candidate, logProb, k.nextGrad)
	}
	return k.learn(s, k.accept)
}

// propose makes the candidate that the noise stands for, and returns its log density.
func (k *langevin) propose(s *chain.State, step float64) (float64, error) {
	k.factor.MulTransVec(k.force, s.Grad())
	if !allFinite(s.Grad()) && s.LogProb() > math.Inf(-1) {
		return 0, errGradient(s.Grad(), s.X())
	}
	spread := math.Sqrt(2 * step)
	vec.AddScaled(k.candidate, k.noise, step/spread, k.force)
	k.factor.MulVec(k.candidate, k.candidate)
	vec.AddScaled(k.candidate, s.X(), spread, k.candidate)
	return s.EvalGrad(k.nextGrad, k.candidate), nil
}

func allFinite(v []float64) bool { return !math.IsNaN(0 * vec.Sum(v)) }

func errGradient(grad, x []float64) error {
	return errs.Newf(target.ErrGradient, "mh: the gradient is %s at %s, where the density is finite; check it with target.CheckGradient", errs.Point(grad), errs.Point(x))
}

// logRatio compares the noise with the one that would lead back from the candidate.
func (k *langevin) logRatio(step float64) float64 {
	k.factor.MulTransVec(k.nextForce, k.nextGrad)
	vec.Add(k.nextForce, k.nextForce, k.force)
	forward := vec.SumSquares(k.noise)
	backward := vec.AddScaledNorm(k.noise, math.Sqrt(step/2), k.nextForce)
	return (forward - backward) / 2
}

func (k *langevin) fields(c *codec.Codec) {
	c.SameFloat("StepSize", k.fixed)
	k.geometry.fields(c)
}
