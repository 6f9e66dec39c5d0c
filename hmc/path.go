package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/rng"
)

// path builds the trajectories of plain HMC.
type path struct {
	*dynamics
	steps  int
	jitter float64
	z      *point
}

func newPath(d *dynamics, steps int, jitter float64) *path {
	return &path{d, steps, jitter, newPoint(len(d.metric.scale))}
}

// travel makes one HMC transition: a fresh momentum, some leapfrog steps, and a
// Metropolis test on the change in energy.
func (p *path) travel(out *outcome, step float64, depthLimit int, r *rng.Rand) {
	z := p.z
	p.launch(z, r)
	*out = outcome{energy: z.energy}
	for range p.length(out, step, depthLimit, r) {
		if p.leapfrog(z, z, step); !(z.energy-out.energy <= maxEnergyError) {
			out.diverge(z, z)
			return
		}
	}
	out.accept = min(1, math.Exp(out.energy-z.energy))
	if r.Float64() < out.accept {
		p.state.Move(z.x, z.logProb, z.grad)
		out.energy = z.energy
	}
}

// length draws the number of steps. It never depends on the position.
func (p *path) length(out *outcome, step float64, depthLimit int, r *rng.Rand) int {
	spread := 2*r.Float64() - 1
	if p.steps > 0 {
		return max(1, int(math.Round(float64(p.steps)*(1+p.jitter*spread))))
	}
	const maxDepth = 10
	limit := float64(int(1)<<min(depthLimit, maxDepth) - 1)
	steps := math.Ceil(math.Pi / 2 * (1 + spread/2) / step)
	out.saturated = steps > limit
	return int(min(steps, limit))
}

func (p *path) fields(c *codec.Codec) {
	c.SameString("the method", "hmc.HMC")
	c.SameInt("Steps", p.steps)
	c.SameFloat("Jitter", p.jitter)
}
