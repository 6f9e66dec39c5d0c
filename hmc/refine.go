package hmc

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// refiner takes a trajectory's steps, each in as many equal parts as the energy
// demands. This is WALNUTS: Bou-Rabee, Carpenter, Kleppe and Liu, "The
// Within-Orbit Adaptive Leapfrog No-U-Turn Sampler" (arXiv 2506.18746).
//
// A step is accurate if it keeps the energy, as in the paper, and is also stable. The
// energy's error depends on the phase of the fastest oscillation, so by itself it passes
// many a step that is too long, and then half of the halved steps are not reversible.
type refiner struct {
	*dynamics
	limit      int     // on the halvings
	worstError float64 // the greatest rise in energy that a whole step has made
	between    *point  // where every other part of a step ends
	back       *point  // where the reverse of a step ends
}

func newRefiner(d *dynamics) refiner {
	return refiner{dynamics: d, between: d.newPoint(), back: d.newPoint()}
}

// The results of a search for the number of halvings, beside that number.
const (
	incurable = -1 // no step is accurate, so the whole one is taken
	beyond    = -2 // none up to the number asked for is
)

// step sets to one step after from. It reports whether the step had to be halved, and
// whether the same rule, applied at to, would lead back to from. A trajectory that went
// on past a step that is not so reversible would break detailed balance.
func (r *refiner) step(to, from *point, step float64) (halved, reversible bool) {
	r.leapfrog(to, from, step)
	change := to.energy - from.energy
	if change > r.worstError {
		r.worstError = change
	}
	if r.limit == 0 || math.Abs(change) <= maxStepError && r.isStable(to, from, step) {
		return false, true
	}
	// Both tests are the same in either direction, so the reverse step passes with these
	// halvings. It must not settle for fewer.
	if halvings := r.search(to, from, step, 1, r.limit); halvings > 0 {
		return true, r.search(r.back, to, -step, 0, halvings-1) == beyond
	}
	r.leapfrog(to, from, step)
	return false, math.IsInf(to.energy, 1) || r.search(r.back, to, -step, 1, r.limit) < 0
}

// search returns the fewest halvings in a range that make a step accurate, and
// leaves its end in to.
func (r *refiner) search(to, from *point, step float64, fewest, most int) int {
	last, repeats := 0.0, 0
	for halvings := fewest; halvings <= most; halvings++ {
		energyError, parts, accurate := r.integrate(to, from, step, halvings)
		if accurate {
			return halvings
		}
		// An error that halving leaves as it is comes from a jump in the density, the edge
		// of its support or a wrong gradient, and each further try would cost twice as much.
		repeats++
		same := energyError == last || math.Abs(energyError/last-1) <= sameError
		if !same || halvings <= 1 || parts == 1 || energyError <= maxStepError {
			repeats = 0
		}
		if repeats == repeatsToGiveUp {
			return incurable
		}
		last = energyError
	}
	return beyond
}

// integrate takes a step in 2^halvings parts, and returns the range of the energies on
// its way. It stops after the first part that is not accurate.
func (r *refiner) integrate(to, from *point, step float64, halvings int) (energyError float64, parts int, accurate bool) {
	lowest, highest, total := from.energy, from.energy, 1<<halvings
	step = math.Ldexp(step, -halvings)
	for accurate = true; accurate && parts < total; parts++ {
		next := to
		if (total-parts)%2 == 0 {
			next = r.between
		}
		r.leapfrog(next, from, step)
		lowest, highest = min(lowest, next.energy), max(highest, next.energy)
		accurate = highest-lowest <= maxStepError && r.isStable(next, from, step)
		from = next
	}
	return highest - lowest, parts, accurate
}

// isStable compares a leapfrog step with the frequency ω that its change in force Δf
// shows: ω² = |Δf|² / |Δf·Δq|, which the fastest oscillation dominates in almost any phase.
func (r *refiner) isStable(to, from *point, step float64) bool {
	vec.Sub(r.scratch, to.force, from.force)
	squares := vec.SumSquares(r.scratch)
	// Δq is the step times the momentum halfway, which is (p + p')/2 - step Δf/4.
	along := (vec.Dot(r.scratch, from.p)+vec.Dot(r.scratch, to.p))/2 - step*squares/4
	return math.Abs(step)*squares <= maxStiffness*math.Abs(along)
}
