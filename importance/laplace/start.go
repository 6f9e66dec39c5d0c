package laplace

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

const (
	// A mode that draws 40% of all climbs is then missed one time in 60.
	randomStarts = 8
	// The best of a few draws of a vague prior is seldom absurd.
	priorCandidates = 20
	// startRadius is the half-width of the box that suits most unconstrained coordinates.
	startRadius = 2
	// Without a prior, half of the starts look for further modes in a box this wide.
	wideRadius = 10
	// So many tries widen the box, up to so many decades, in search of a finite density.
	startTries, startDecades = 1000, 6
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
	split, _, _ := target.Split(o.target)
	prior, _ := split.(target.Distribution) // nil if there is none
	for i := range randomStarts {
		var x []float64
		if i%2 == 1 && prior != nil {
			x = o.bestOfPrior(prior, r)
		} else if i%2 == 1 {
			x = o.firstOfBox(wideRadius, r)
		}
		if x == nil {
			x = o.firstOfBox(startRadius, r)
		}
		if x != nil {
			starts = append(starts, x)
		}
	}
	if len(starts) == 0 {
		return nil, watch.Blame(errs.Invalidf("laplace: the log density is finite at none of %d or more random starts; check the density and its data, give a start in Config.Init, or declare its support with target.Bounded", randomStarts*startTries), o.target)
	}
	return starts, nil
}

// bestOfPrior returns the likeliest of some draws, or nil.
func (o *objective) bestOfPrior(prior target.Distribution, r *rng.Rand) (best []float64) {
	x, highest := make([]float64, o.target.Dim()), math.Inf(-1)
	for range priorCandidates {
		prior.Draw(x, r)
		if logLik := o.value(x) - prior.LogProb(x); isFinite(logLik) && logLik > highest {
			best, highest = slices.Clone(x), logLik
		}
	}
	return best
}

// firstOfBox returns a point of the support, or nil. Later tries are of other sizes, and
// half of them are positive, as the supports of hand-written densities often are.
func (o *objective) firstOfBox(radius float64, r *rng.Rand) []float64 {
	x := make([]float64, o.target.Dim())
	for try := range startTries {
		high := radius * math.Pow(10, startDecades*float64(try)/startTries*(2*r.Float64()-1))
		low := -high * float64(1-try%2)
		for i := range x {
			x[i] = low + (high-low)*r.OpenFloat64()
		}
		if isFinite(o.value(x)) {
			return x
		}
	}
	return nil
}
