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
	points [2]*point
}

func newPath(d *dynamics, steps int, jitter float64) *path {
	return &path{d, steps, jitter, [2]*point{d.newPoint(), d.newPoint()}}
}

// transition makes one HMC transition: a fresh momentum, some leapfrog steps, and a
// Metropolis test on the change in energy.
func (p *path) transition(out *outcome, plan plan, r *rng.Rand) {
	z, before := p.points[0], p.points[1]
	p.resampleMomentum(z, r)
	*out = outcome{energy: z.energy}
	acceptance := func(energy float64) float64 { return min(1, math.Exp(out.energy-energy)) }
	for range p.length(out, plan, r) {
		z, before = before, z
		p.leapfrog(z, before, plan.step)
		if !out.count(z, before, z.energy-out.energy) {
			if out.leftSupport { // a shorter step would meet it all the same
				out.stepAccept = acceptance(before.energy) * (1 - 1/float64(out.steps))
			}
			return
		}
	}
	out.accept = acceptance(z.energy)
	out.stepAccept = out.accept
	if r.Float64() < out.accept {
		p.state.Move(z.x, z.logProb, z.grad)
		out.energy = z.energy
	}
}

// length draws the number of steps. It never depends on the position.
func (p *path) length(out *outcome, plan plan, r *rng.Rand) int {
	spread := 2*r.Float64() - 1
	if p.steps > 0 {
		return max(1, int(math.Round(float64(p.steps)*(1+p.jitter*spread))))
	}
	limit := float64(int(1)<<min(plan.depthLimit, defaultMaxDepth) - 1)
	steps := math.Ceil(math.Pi / 2 * (1 + spread/2) / plan.step)
	out.saturated = steps > limit
	return int(min(steps, limit))
}

func (p *path) fields(c *codec.Codec) {
	c.SameString("the method", "hmc.HMC")
	c.SameInt("Steps", p.steps)
	c.SameFloat("Jitter", p.jitter)
}
