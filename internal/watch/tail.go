package watch

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
)

const (
	// So far inside a coordinate's brink, a bound is ten floats away, and rounding matters little.
	inset = 3.0
	// A tail that is down by negligibleDrop at its brink has no share worth finding.
	negligibleDrop = 20.0
	// Subnormal numbers count as 0, since math.Log is wrong for them on amd64. They span
	// less than this in the logarithm.
	leastNormal, subnormalSpan = 0x1p-1022, 40.0
)

// lostTails finds the coordinates with mass nearer to a bound than floats can come, as
// beside the pole of Beta(2, 0.05). The density is -Inf there, so no draw shows the loss.
func (w *Watch) lostTails(p *probe) []diagnostics.Finding {
	var columns []int
	for _, side := range [...]float64{-1, 1} {
		for i, distance := range w.brinks(p, side) {
			if distance > 0 && p.shareBeyond(i, side, distance) > leastShare {
				columns = append(columns, p.coordinates[i].Column)
			}
		}
	}
	if columns == nil {
		return nil
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	return []diagnostics.Finding{{
		Kind: KindResolution, Rows: columns,
		Problem: fmt.Sprintf("Floating point cannot resolve the posterior of %s: a part of it rounds to a bound, and is left out.", Listed(p.names, columns)),
		Advice:  "Sample the logarithm of the distance from that bound, and write the density in terms of it, as a model's priors do.",
	}}
}

// brinks returns how far each coordinate can move to one side before its natural value is
// its bound. That is 0 if the brink is out of the draws' reach. All move at once, so it
// costs a few calls of the transform, and none of the density.
func (w *Watch) brinks(p *probe, side float64) []float64 {
	const (
		// A logit's brink is within 37. A tail that reaches a further one has vast values of its own.
		leastReach, reachPerValue = 40, 20
		beyondAll                 = 2000 // exp overflows or underflows
		halvings                  = 12
	)
	var moving []int
	for i, c := range p.coordinates {
		if isStretched(c) {
			moving = append(moving, i)
		}
	}
	if p.names == nil || moving == nil {
		return nil
	}
	at := func(distances []float64) []float64 {
		return natural(p.target, p.stepped(side, distances, moving), len(p.names))
	}
	bounds := at(slices.Repeat([]float64{beyondAll}, len(p.x)))
	brinks, next, step := make([]float64, len(p.x)), make([]float64, len(p.x)), make([]float64, len(p.x))
	for _, i := range moving {
		next[i] = min(leastReach+reachPerValue*max(math.Abs(p.x[i]), math.Abs(w.first[i])), beyondAll)
		step[i] = next[i]
	}
	for range 1 + halvings {
		values := at(next)
		if bounds == nil || values == nil {
			return nil
		}
		moving = slices.DeleteFunc(moving, func(i int) bool {
			if column := p.coordinates[i].Column; values[column] == bounds[column] || math.Abs(values[column]-bounds[column]) < leastNormal {
				brinks[i] = next[i]
			}
			step[i] /= 2
			next[i] = brinks[i] - step[i]
			return brinks[i] == 0
		})
	}
	return brinks
}

// shareBeyond estimates the share of the mass along coordinate i that is cut off at a
// brink, so far to one side. It extends the tail as an exponential, which a pole's is.
func (p *probe) shareBeyond(i int, side, brink float64) float64 {
	logHeight := func(distance float64) float64 { return p.evalWith(i, p.x[i]+side*distance) - p.logProb }
	last := logHeight(brink - inset)
	if !(last > -negligibleDrop) || logHeight(brink+subnormalSpan) > math.Inf(-1) {
		return 0
	}
	decay := (logHeight(brink-2*inset) - last) / inset
	if decay <= 0 {
		return 1
	}
	// The grid holds the draw, so a peak that is too narrow for it counts for more, not less.
	const points, leastStep = 64, 0.5
	step, kept := max(4*brink/points, leastStep), 0.0
	for k := range points {
		if height := math.Exp(logHeight((math.Floor(brink/step) - float64(k)) * step)); height > 0 {
			kept += height * step
		}
	}
	lost := math.Exp(last-decay*inset) / decay
	return lost / (lost + kept)
}
