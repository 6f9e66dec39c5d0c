package hmc

import "math"

// refiner takes a trajectory's steps, each in as many equal parts as the energy
// demands. This is WALNUTS: Bou-Rabee, Carpenter, Kleppe and Liu, "The
// Within-Orbit Adaptive Leapfrog No-U-Turn Sampler" (arXiv 2506.18746).
type refiner struct {
	*dynamics
	limit      int     // on the halvings
	worstError float64 // the greatest rise in energy that a whole step has made
	back       *point  // where the reverse of a step ends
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
	if math.Abs(change) <= maxStepError || r.limit == 0 {
		return false, true
	}
	// The energies on a path are the same in both directions, so the reverse step passes
	// with these halvings. It must not settle for fewer.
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
		energyError, parts := r.integrate(to, from, step, halvings)
		if energyError <= maxStepError {
			return halvings
		}
		// An error that halving leaves as it is comes from a jump in the density, the edge
		// of its support or a wrong gradient, and each further try would cost twice as much.
		repeats++
		if halvings <= 1 || parts == 1 || energyError != last && !(math.Abs(energyError/last-1) <= sameError) {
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
// its way. It stops after the part that takes that above the limit.
func (r *refiner) integrate(to, from *point, step float64, halvings int) (energyError float64, parts int) {
	lowest, highest := from.energy, from.energy
	for step = math.Ldexp(step, -halvings); parts < 1<<halvings && highest-lowest <= maxStepError; parts++ {
		r.leapfrog(to, from, step)
		from, lowest, highest = to, min(lowest, to.energy), max(highest, to.energy)
	}
	return highest - lowest, parts
}
