package tempered

import (
	"math"
	"slices"
)

// Apart reports whether a valley of the target parts two points.
func (p *Path) Apart(a, b []float64) bool {
	defer p.Forget()
	return valley(&density{p, 1}, make([]float64, p.Dim()), a, b, min(p.Eval(a).Target, p.Eval(b).Target))
}

// RisesAbove reports whether a compass search of the target gets from start to a log
// density above bar. Its first steps are a small part of the way to another point.
// gonum's searches would call the density on a goroutine where a panic ends the program.
func (p *Path) RisesAbove(bar float64, start, another []float64) bool {
	const sweeps, firstStep = 60, 1e-3
	defer p.Forget()
	x, steps, height := slices.Clone(start), make([]float64, len(start)), p.Eval(start).Target
	for i := range steps {
		steps[i] = firstStep * math.Abs(another[i]-x[i])
	}
	for sweep := 0; sweep < sweeps && height <= bar; sweep++ {
		for i, old := range x {
			x[i] += steps[i]
			if next := p.Eval(x).Target; next > height {
				height, steps[i] = next, 2*steps[i]
			} else {
				x[i], steps[i] = old, -steps[i]/2
			}
		}
	}
	return height > bar
}
