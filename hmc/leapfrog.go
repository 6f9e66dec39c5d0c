package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc/internal/reparam"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

// point is a place in phase space. Its position q is in the kernel's coordinates, and
// its momentum p and force are in the metric's, where the kinetic energy is |p|²/2.
type point struct {
	q, p, force []float64
	energy      float64
	// The same place as the target sees it. Without effects, x is q.
	x, grad []float64
	logProb float64
}

func (d *dynamics) newPoint() *point {
	if d.reparam == nil {
		v := vectors(4, d.dim())
		return &point{q: v[0], p: v[1], force: v[2], x: v[0], grad: v[3]}
	}
	v := vectors(5, d.dim())
	return &point{q: v[0], p: v[1], force: v[2], x: v[3], grad: v[4]}
}

// vectors returns count vectors that lie close together, each on cache lines of
// its own so that two chains never write to the same one.
func vectors(count, dim int) [][]float64 {
	const line = 8
	stride := (dim + line - 1) / line * line
	all, out := make([]float64, count*stride), make([][]float64, count)
	for i := range out {
		out[i] = all[i*stride:][:dim:dim]
	}
	return out
}

// dynamics is the Hamiltonian system: the kernel's coordinates, the metric on them,
// and the state through which the current step evaluates the target.
type dynamics struct {
	reparam *reparam.Map // nil without effects
	metric  metric
	state   *chain.State
	scratch []float64
}

func (d *dynamics) dim() int { return len(d.scratch) }

// locate puts z at the state's position, and returns the potential energy there.
func (d *dynamics) locate(z *point) (potential float64) {
	grad := d.state.Grad()
	copy(z.x, d.state.X())
	z.logProb = d.state.LogProb()
	if d.reparam != nil {
		potential = -d.reparam.Inverse(z.q, z.x)
		d.reparam.PullBack(d.scratch, grad)
		grad = d.scratch
	}
	d.metric.force(z.force, grad)
	return potential - z.logProb
}

// resampleMomentum puts z at the state's position with a fresh momentum.
func (d *dynamics) resampleMomentum(z *point, r *rng.Rand) {
	potential := d.locate(z)
	r.FillNorm(z.p)
	z.energy = vec.SumSquares(z.p)/2 + potential
}

// evaluate returns the potential energy at z.q, and the gradient of its negative.
func (d *dynamics) evaluate(z *point) (potential float64, grad []float64) {
	if d.reparam == nil {
		z.logProb = d.state.EvalGrad(z.grad, z.x)
		return -z.logProb, z.grad
	}
	logJacobian := d.reparam.Forward(z.x, z.q)
	z.logProb = d.state.EvalGrad(z.grad, z.x)
	d.reparam.PullBack(d.scratch, z.grad)
	return -z.logProb - logJacobian, d.scratch
}

// leapfrog sets to, which may be from, to one step after from: half a kick, a
// drift, half a kick. A point outside the support, or with a gradient that is not
// finite, gets infinite energy.
func (d *dynamics) leapfrog(to, from *point, step float64) {
	if m := &d.metric; m.isDiagonal() {
		vec.KickDrift(to.q, to.p, from.q, from.p, from.force, m.scale, step)
		potential, grad := d.evaluate(to)
		to.energy = vec.Kick(to.p, to.force, grad, m.scale, step)/2 + potential
	} else {
		vec.AddScaled(to.p, from.p, step/2, from.force)
		m.velocity(d.scratch, to.p)
		vec.AddScaled(to.q, from.q, step, d.scratch)
		potential, grad := d.evaluate(to)
		m.force(to.force, grad)
		to.energy = vec.AddScaledNorm(to.p, step/2, to.force)/2 + potential
	}
	if !(to.energy >= -math.MaxFloat64) {
		to.energy = math.Inf(1)
	}
}
