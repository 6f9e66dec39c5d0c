package laplace

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// explain returns the error for a search whose highest point has a flaw. A random
// density or a wrong gradient would cause any flaw, and so comes first.
func (o *objective) explain(p *optimise.Peak, faults []diagnostics.Finding, start []float64) error {
	if _, ok := o.target.(target.Differentiable); ok && o.grad != nil && len(faults) == 0 {
		if err := target.CheckGradient(o.target, start); errors.Is(err, target.ErrGradient) {
			return fmt.Errorf("laplace: no mode was found: %w", err)
		}
	}
	flaw, along := p.Flaw, p.Along
	if bounded := o.atBounds(p); bounded != nil {
		flaw, along = optimise.Rising, bounded
	}
	which := o.named(along)
	var cause, cure string
	switch flaw {
	case optimise.Wall:
		cause = "the highest point is at the edge of the support"
		cure = "Declare the bounds with target.Bounded, so that the mode is sought on the whole line."
	case optimise.Rising:
		cause = "the density is highest at a bound, or at infinity, of " + which
		cure = "Use a prior that vanishes there, or leave Config.NoJacobian unset, as the Jacobian vanishes at a bound."
	case optimise.Rough:
		cause = "the density has a corner, a jump or noise in " + which + ", and so no curvature"
		cure = "Smooth it, or tighten a solver's tolerance, or else sample it with mh.Auto."
	case optimise.Flat:
		cause = "the density is flat, or all but flat, along " + which
		cure = "Give a proper prior to what the data do not identify, and centre any predictor that is far from 0. The neck of a funnel can look like this too."
	default:
		cause = "the density was still rising when the search ended"
		cure = "It may be improper, or have a pole or a funnel."
	}
	if slices.ContainsFunc(target.EffectsOf(o.target), func(e target.Effects) bool { return !e.NonCentred }) {
		cure += " A hierarchical model has no mode if its effects can shrink to a point; sample it with hmc.NUTS."
	}
	if len(faults) > 0 {
		cure += " " + strings.Join(watch.Notes(faults), " ")
		if faults[0].Kind == watch.KindRandom { // the others may only come of where the search ended
			cause, cure = "the density is random", faults[0].Advice
		}
	}
	err := watch.At(errs.Newf(ErrNoMode, "laplace: there is no smooth mode: %s", cause), o.target, p.X)
	return watch.Blame(fmt.Errorf("%w. %s", err, strings.TrimSuffix(cure, ".")), o.target)
}

// atBounds returns the coordinates in which the density is higher than at 0, and does not
// fall further out. A climb can end where it is too level to show that it rises.
func (o *objective) atBounds(p *optimise.Peak) (coordinates []int) {
	const further, level = 3, 1e-6
	for i, c := range target.Coordinates(o.target) {
		inner, outer := slices.Clone(p.X), slices.Clone(p.X)
		inner[i] = 0
		switch {
		case c.Scale != target.NaturalScale && math.Abs(p.X[i]) > further:
			outer[i] += math.Copysign(further, p.X[i]) // much further would round to the bound
		case p.Flaw == optimise.Flat && slices.Contains(p.Along, i):
			outer[i] *= 2
		default:
			continue
		}
		if o.value(inner) < p.LogProb-level && o.value(outer) > p.LogProb-level {
			coordinates = append(coordinates, i)
		}
	}
	return coordinates
}

// named returns the names of the values that some coordinates set.
func (o *objective) named(coordinates []int) string {
	described := target.Coordinates(o.target)
	if len(coordinates) == 0 || len(described) != o.target.Dim() {
		return "some coordinate"
	}
	var columns []int
	for _, i := range coordinates {
		columns = append(columns, described[i].Column)
	}
	return watch.Listed(target.Names(o.target), columns)
}
