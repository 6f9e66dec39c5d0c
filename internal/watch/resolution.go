package watch

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/target"
)

// A change in the log density of greatestJump, between two neighbouring values, means
// that they are about a quarter of a standard deviation apart, or more.
const greatestJump = 0.25

const epsilon = 0x1p-52

// lostResolution finds the coordinates whose natural values lie on a grid that is too
// coarse for the posterior: the least step that changes one makes the density jump.
func (w *Watch) lostResolution(p *probe) []diagnostics.Finding {
	steps := p.leastSteps(w.first)
	var suspects, columns []int
	for i, step := range steps {
		if step > 0 {
			suspects = append(suspects, i)
		}
	}
	if suspects == nil || !p.jumps(steps, suspects) {
		return nil
	}
	for _, i := range suspects {
		if p.jumps(steps, []int{i}) {
			columns = append(columns, p.coordinates[i].Column)
		}
	}
	names := target.Names(p.target)
	if columns == nil || slices.Max(columns) >= len(names) {
		return nil
	}
	return []diagnostics.Finding{{
		Kind: KindResolution, Rows: columns,
		Problem: fmt.Sprintf("Floating point cannot resolve the posterior of %s: the density jumps between one value that it can take and the next.", Listed(names, columns)),
		Advice: "If a bound is a huge number that stands for none, use an infinite bound, math.Inf. " +
			"Otherwise sample the distance from the bound, or from a typical value.",
	}}
}

// jumps reports whether the density jumps when the coordinates take their steps, up or down.
func (p *probe) jumps(steps []float64, coordinates []int) bool {
	const rounding = 1e-12 // far from the posterior, any step changes a vast log density that much
	for _, sign := range [...]float64{1, -1} {
		if math.Abs(p.eval(p.stepped(sign, steps, coordinates))-p.logProb) > greatestJump+rounding*math.Abs(p.logProb) {
			return true
		}
	}
	return false
}

func (p *probe) stepped(sign float64, steps []float64, coordinates []int) []float64 {
	x := slices.Clone(p.x)
	for _, i := range coordinates {
		x[i] += sign * steps[i]
	}
	return x
}

// leastSteps returns, within a factor of 2, the least step of each coordinate that
// changes its natural value both upward and downward. It is 0 for one on the natural scale,
// which may be discrete and undefined between its values, unless it is [cramped].
func (p *probe) leastSteps(first []float64) []float64 {
	steps := make([]float64, len(p.x))
	var growing []int
	for i, c := range p.coordinates[:min(len(p.coordinates), len(p.x))] {
		size := math.Abs(p.x[i])
		if isStretched(c) {
			size, growing = max(size, 0.25), append(growing, i) // exp rounds away less
		} else if !cramped(p.x[i], first[i]) {
			continue
		}
		steps[i] = math.Nextafter(size, math.Inf(1)) - size
	}
	if growing == nil {
		return steps
	}
	origin := natural(p.target, p.x, len(p.names))
	for factor := epsilon; len(growing) > 0 && factor < 1/epsilon; factor *= 2 {
		up := natural(p.target, p.stepped(1, steps, growing), len(p.names))
		down := natural(p.target, p.stepped(-1, steps, growing), len(p.names))
		if origin == nil || up == nil || down == nil {
			return nil
		}
		growing = slices.DeleteFunc(growing, func(i int) bool {
			column := p.coordinates[i].Column
			return up[column] != origin[column] && down[column] != origin[column]
		})
		for _, i := range growing {
			steps[i] *= 2
		}
	}
	for _, i := range growing { // it does not set that column after all
		steps[i] = 0
	}
	return steps
}

// isStretched reports whether a coordinate alone sets its value, through a map with ends.
func isStretched(c target.Coordinate) bool {
	return c.Scale != target.NaturalScale && c.Scale != target.CircleScale
}

// cramped reports whether floats have only whole numbers near a draw, or whether it is a few
// floats from another and is no value of a count or of a grid.
func cramped(x, other float64) bool {
	const fewFloats, greatestCount, finestGrid = 64, 1 << 31, 1e-3
	size := math.Abs(x)
	rounding := fewFloats * epsilon * size
	onGrid := size < greatestCount && math.Abs(math.Remainder(size, finestGrid)) <= rounding
	return size >= 1/epsilon || math.Abs(x-other) < rounding && !onGrid
}
