package laplace

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/start"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
)

const (
	// A mode that draws 40% of all climbs is then missed one time in 60.
	randomStarts = 8
	// Without a prior, half of the starts look for further modes in a box this wide.
	wideRadius = 10
)

// starts returns points at which the objective is finite: init, or else random ones.
func (o *objective) starts(init [][]float64, r *rng.Rand) (starts [][]float64, err error) {
	for i, x := range init {
		if len(x) != o.target.Dim() {
			return nil, errs.Invalidf("laplace: Config.Init[%d] has %d values, and the target has %d coordinates", i, len(x), o.target.Dim())
		}
		if !isFinite(o.value(x)) {
			return nil, watch.Blame(errs.Invalidf("laplace: the log density is not finite at Config.Init[%d], %s; give a start inside the support, on the scale that LogProb takes, as a model's Start does", i, errs.Point(x)), o.target)
		}
		starts = append(starts, slices.Clone(x))
	}
	if len(init) > 0 {
		return starts, nil
	}
	prior := start.Prior(o.target)
	for i := range randomStarts {
		search, rule := start.Search{LogProb: o.unscreened, Prior: prior, Radius: start.Radius}, start.FirstOfBox
		if i%2 == 1 && prior != nil {
			rule = start.BestOfPrior
		} else if i%2 == 1 {
			search.Radius = wideRadius
		}
		x := make([]float64, o.target.Dim())
		if err := search.Find(o.ctx, x, rule, r); err == nil {
			starts = append(starts, x)
		} else if i == 1 && len(starts) == 0 { // both kinds of search have failed
			return nil, watch.Blame(errs.Invalidf("laplace: %v", err), o.target)
		}
	}
	return starts, nil
}
