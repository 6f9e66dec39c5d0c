package iid

import (
	"math"

	"github.com/ergodic-go/ergodic/target"
)

// stations are the distances at which a line is searched for the edges of a support.
var stations = [...]float64{0.25, 0.5, 0.75, 1, 4, 64, farthest}

// A line runs through a draw, which is at t = 0.
type line struct {
	target            target.LogDensity
	logF, logQ        func(x []float64) float64 // the density, and the proposal's
	whole             []bool                    // the coordinates that are kept to whole numbers
	number, columns   int
	level             float64 // logF at the origin
	origin, direction []float64
	x                 []float64
}

// missed returns the mass beyond the proposal's support, times weight.
func (l *line) missed(weight float64) (u Uncovered) {
	var edges [][2]float64 // each a point just outside, and the way further out
	for _, sign := range [...]float64{-1, 1} {
		from, covered := 0.0, true
		for _, station := range stations {
			to := sign * station
			switch was := covered; {
			case l.covers(to) == was:
			case was:
				edges, covered = append(edges, [2]float64{l.edge(from, to), sign}), false
			default:
				edges, covered = append(edges, [2]float64{l.edge(to, from), -sign}), true
			}
			from = to
		}
	}
	// A line may leave a lattice or a surface at once, and then tells nothing.
	if len(edges) == 0 || !l.covers(nearest) && !l.covers(-nearest) {
		return nil
	}
	l.level = l.at(l.logF, 0)
	note := func(t, mass float64) {
		m := Missed{make([]float64, l.columns), mass}
		if l.at(func(x []float64) float64 { target.Natural(m.Natural, l.target, x); return 0 }, t) == 0 {
			u = append(u, m)
		}
	}
	for _, edge := range edges {
		start, sign := edge[0], edge[1]
		// The logarithm of even a narrow mode slopes towards it from far away.
		if distance := l.climb(start, sign, farthest, false, note); distance > 0 {
			peak := l.peak(start+sign*distance/2, start+sign*distance*2)
			l.climb(peak, -1, distance/4, false, note)
			l.climb(peak, 1, distance/4, false, note)
		}
	}
	if len(u) == 0 {
		return nil
	}
	within := nearest
	for _, sign := range [...]float64{-1, 1} {
		l.climb(0, sign, farthest, true, func(_, mass float64) { within += mass })
	}
	for i := range u {
		u[i].Mass *= weight / within
	}
	return u
}

// edge returns a point just outside the proposal's support, between two others.
func (l *line) edge(inside, outside float64) float64 {
	for math.Abs(outside-inside) > nearest {
		if t := (inside + outside) / 2; l.covers(t) {
			inside = t
		} else {
			outside = t
		}
	}
	return outside
}

func (l *line) covers(t float64) bool { return l.at(l.logQ, t) > math.Inf(-1) }

// at returns f at t. A NaN or a panic gives -Inf, since the run did not need the point.
func (l *line) at(f func(x []float64) float64, t float64) (logProb float64) {
	defer func() {
		if recover() != nil || math.IsNaN(logProb) {
			logProb = math.Inf(-1)
		}
	}()
	for j, v := range l.origin {
		l.x[j] = v + t*l.direction[j]
		if l.whole[j] {
			l.x[j] = math.Round(l.x[j])
		}
	}
	return f(l.x)
}
