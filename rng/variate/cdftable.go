package variate

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

const (
	// cdfSlack is the rounding error that a CDF is allowed.
	cdfSlack = 1e-10
	// knotMass is the most probability between two knots, jumps aside.
	knotMass = 1.0 / 512
)

// A knot is a point and the CDF there.
type knot struct{ x, p float64 }

func (v *CDFInversion) at(x float64) knot { return knot{x, v.cdf(x)} }

// tabulate finds finite ends for the mass, and fills in the knots between them.
func (v *CDFInversion) tabulate(lower, upper float64) error {
	origin := v.at(min(max(0, lower), upper))
	left := v.walk(origin, lower, func(p float64) bool { return p > 0 })
	right := v.walk(origin, upper, func(p float64) bool { return p < 1-epsilon })
	slices.Reverse(left)
	outline := slices.Concat(left, []knot{origin}, right)
	if err := checkRising(outline...); err != nil {
		return err
	}
	first, last := outline[0], outline[len(outline)-1]
	if math.IsInf(lower, -1) && first.p > cdfSlack {
		return errs.Invalidf("variate: the CDF is still %g at %g; it must fall to 0, or the interval needs a lower end", first.p, first.x)
	}
	if last.p < 1-cdfSlack {
		return errs.Invalidf("variate: the CDF is only %.12g at %g; it must rise to 1: normalise it, or widen the interval", last.p, last.x)
	}
	v.knots = []knot{first}
	for i, k := range outline[1:] {
		if err := v.fill(outline[i], k); err != nil {
			return err
		}
	}
	return nil
}

// walk goes from a knot towards end in steps that double. Towards an infinite
// end it stops with the mass, since many formulas overflow further out.
func (v *CDFInversion) walk(from knot, end float64, massBeyond func(p float64) bool) []knot {
	var knots []knot
	k := from
	for step := math.Copysign(1, end-from.x); k.x != end && (isFinite(end) || massBeyond(k.p)); step *= 2 {
		x := from.x + step
		if math.Abs(step) >= math.Abs(end-from.x) || !massBeyond(k.p) {
			x = end
		}
		if !isFinite(x) {
			break
		}
		k = v.at(x)
		knots = append(knots, k)
	}
	return knots
}

// fill appends the knots that follow low, up to and including high.
func (v *CDFInversion) fill(low, high knot) error {
	x := v.between(low.x, high.x)
	if high.p-low.p <= knotMass || x == low.x {
		// A search needs sorted values, so level out falls within the slack.
		high.p = max(high.p, v.knots[len(v.knots)-1].p)
		v.knots = append(v.knots, high)
		return nil
	}
	middle := v.at(x)
	if err := checkRising(low, middle, high); err != nil {
		return err
	}
	if err := v.fill(low, middle); err != nil {
		return err
	}
	return v.fill(middle, high)
}

func checkRising(knots ...knot) error {
	for i, k := range knots {
		if !(k.p >= -cdfSlack && k.p <= 1+cdfSlack) {
			return errs.Invalidf("variate: the CDF is %g at %g; it must be in [0, 1]: normalise it, or narrow the interval to where its formula holds", k.p, k.x)
		}
		if before := knots[max(i-1, 0)]; k.p < before.p-cdfSlack {
			return errs.Invalidf("variate: the CDF falls from %.12g at %g to %.12g at %g; a CDF never falls", before.p, before.x, k.p, k.x)
		}
	}
	return nil
}
