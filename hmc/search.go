package hmc

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// searchStep doubles or halves the step until one leapfrog step's acceptance
// crosses a half (Hoffman and Gelman 2014, algorithm 4), and keeps the side that
// is accepted.
func (k *kernel) searchStep(step float64, r *rng.Rand) (float64, error) {
	from, to := k.newPoint(), k.newPoint()
	k.resampleMomentum(from, r)
	accepts := func(step float64) bool {
		k.leapfrog(to, from, step)
		// A large fall in energy is as much an error as a large rise, unless it is
		// rounding in a huge one.
		return math.Abs(to.energy-from.energy) <= math.Ln2+1e-12*math.Abs(from.energy)
	}
	if accepts(step) {
		for ; accepts(2*step) && step < math.MaxFloat64/4; step *= 2 {
			if floats.Distance(to.x, from.x, math.Inf(1)) > endless {
				return 0, errs.Newf(target.ErrImproper, "hmc: the density seems improper: it does not fall within %g of %s; give every parameter a proper prior or a bound", endless, errs.Point(from.x))
			}
		}
	} else {
		for step /= 2; !accepts(step); step /= 2 {
			if step < 1/(endless*endless) {
				return 0, errs.Invalidf("hmc: no step from %s is small enough to keep the energy; the density must be continuous, and the same each time that it is called", errs.Point(from.x))
			}
		}
	}
	return step, nil
}

// checkFlat looks far out along some coordinates whose gradient has been constant.
// The step search misses these, since the other coordinates limit the step.
func (k *kernel) checkFlat(coordinates []int) error {
	for _, i := range coordinates[:min(len(coordinates), mostFlatChecked)] {
		x := slices.Clone(k.state.X())
		for _, x[i] = range []float64{-endless, endless} {
			if k.state.EvalGrad(k.scratch, x) < k.state.LogProb() {
				continue
			}
			name := ""
			if names := target.Names(k.target); len(names) == len(x) {
				name = " (" + names[i] + ")"
			}
			return errs.Newf(target.ErrImproper, "hmc: the density seems improper: it does not fall as coordinate %d%s goes to %g; give it a proper prior or a bound", i, name, x[i])
		}
	}
	return nil
}
