package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

// maxEnergyError is the rise in energy at which a trajectory has diverged.
const maxEnergyError = 1000

// point is a place in phase space. Its momentum p and force are in the metric's
// coordinates, where the kinetic energy is |p|²/2.
type point struct {
	x, p, grad, force []float64
	logProb, energy   float64
	previous          []float64 // x before the last step, to report a divergence
}

func newPoint(dim int) *point {
	v := vectors(5, dim)
	return &point{x: v[0], p: v[1], grad: v[2], force: v[3], previous: v[4]}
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

// dynamics is the Hamiltonian system: the metric, and the state through which
// the current step evaluates the target.
type dynamics struct {
	metric  metric
	state   *chain.State
	scratch []float64
}

func (d *dynamics) dim() int { return len(d.scratch) }

// resampleMomentum puts z at the state's position with a fresh momentum.
func (d *dynamics) resampleMomentum(z *point, r *rng.Rand) {
	d.metric.force(z.force, d.state.Grad())
	copy(z.x, d.state.X())
	r.FillNorm(z.p)
	z.logProb = d.state.LogProb()
	z.energy = vec.SumSquares(z.p)/2 - z.logProb
}

// leapfrog sets to, which may be from, to one step after from: half a kick, a
// drift, half a kick. A point outside the support, or with a gradient that is not
// finite, gets infinite energy.
func (d *dynamics) leapfrog(to, from *point, step float64) {
	x := from.x
	if to == from {
		to.x, to.previous = to.previous, to.x
	}
	var squares float64
	if m := &d.metric; m.isDiagonal() {
		vec.KickDrift(to.x, to.p, x, from.p, from.force, m.scale, step)
		to.logProb = d.state.EvalGrad(to.grad, to.x)
		squares = vec.Kick(to.p, to.force, to.grad, m.scale, step)
	} else {
		vec.AddScaled(to.p, from.p, step/2, from.force)
		m.velocity(d.scratch, to.p)
		vec.AddScaled(to.x, x, step, d.scratch)
		to.logProb = d.state.EvalGrad(to.grad, to.x)
		m.force(to.force, to.grad)
		squares = vec.AddScaledNorm(to.p, step/2, to.force)
	}
	to.energy = squares/2 - to.logProb
	if math.IsNaN(to.energy) {
		to.energy = math.Inf(1)
	}
}

// plan holds what a kernel decides about one trajectory.
type plan struct {
	step float64
	// A trajectory whose length is not fixed takes fewer than 2^depthLimit steps,
	// and heeds no U-turn in fewer than 2^minDepth points.
	minDepth, depthLimit int
}

// outcome describes one trajectory.
type outcome struct {
	accept, energy       float64
	stepAccept           float64 // accept, without the blame for meeting a wall
	worstError           float64 // the greatest rise in energy
	steps, depth         int
	divergent, saturated bool
	atWall               bool // it diverged by leaving the support, which no smaller step prevents
	nanGradient          bool // it diverged where only the gradient was amiss
	divergedAt           []float64
}

// count records one more step, and reports whether the trajectory goes on.
func (o *outcome) count(to, from *point, energyError float64) bool {
	o.steps++
	if energyError > o.worstError {
		o.worstError = energyError
	}
	if !(energyError <= maxEnergyError) {
		o.diverge(to, from)
	}
	return !o.divergent
}

// diverge records that the step from one point to another lost the trajectory.
func (o *outcome) diverge(to, from *point) {
	o.nanGradient = -to.logProb-o.energy < maxEnergyError && floats.HasNaN(to.grad)
	o.divergent, o.atWall, o.divergedAt = true, o.nanGradient || math.IsInf(to.logProb, -1), from.x
	if to == from {
		o.divergedAt = to.previous
	}
}
