package rejection

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// horizon is how many of the proposal's scales the search may go from its centre.
const horizon = 1e12

// maximise goes uphill from start, unless that is nil, by pattern search. The ratio's
// peak is often at a wall, a kink or a pole, where gonum's optimisers stop short.
func (s *search) maximise(start []float64) {
	const maxRounds = 20
	if start == nil {
		return
	}
	x := slices.Clone(start)
	// The axes alone serve most ratios, and are sure to end beside a wall.
	height := s.ascend(x, s.height(x), s.directions(false))
	var ridges []direction
	for range maxRounds {
		from, before := slices.Clone(x), height
		height = s.ascend(x, height, append(s.directions(true), ridges...))
		if !(height-before > tolerance/100) {
			return
		}
		// A round that zigzags up a ridge shows the ridge's direction.
		ridges = append(ridges, direction{vector: floats.SubTo(from, x, from), step: 1})
	}
}

// A direction is the next step to try: along one axis, or else along a vector.
type direction struct {
	axis   int
	vector []float64
	step   float64
}

// directions returns the axes and, if oblique, some differences between the
// proposal's draws, which follow its correlations and slide along slanting walls.
func (s *search) directions(oblique bool) (all []direction) {
	const obliques = 16
	for j, scale := range s.scale {
		all = append(all, direction{axis: j, step: scale / 4})
	}
	if dim := len(s.scale); oblique && dim > 1 {
		other := make([]float64, dim)
		for range obliques {
			vector := make([]float64, dim)
			s.Proposal.Draw(vector, s.r)
			s.Proposal.Draw(other, s.r)
			floats.Sub(vector, other)
			all = append(all, direction{vector: vector, step: 0.25})
		}
	}
	return all
}

// ascend moves x, whose height is given, until no direction has a step left that
// gains. A step doubles when it gains, and shrinks when neither sign of it does.
func (s *search) ascend(x []float64, height float64, directions []direction) float64 {
	const maxSweeps = 150
	next := make([]float64, len(x))
	gains := func(d *direction) bool {
		copy(next, x)
		if d.vector == nil {
			next[d.axis] += d.step
		} else {
			floats.AddScaled(next, d.step, d.vector)
		}
		if s.distance(next) <= horizon {
			if h := s.height(next); h > height {
				copy(x, next)
				height = h
				return true
			}
		}
		d.step = -d.step
		return false
	}
	for sweep, active := 0, true; active && sweep < maxSweeps && s.err == nil; sweep++ {
		active = false
		for i := range directions {
			d := &directions[i]
			least := 1e-6
			if d.vector == nil {
				least = s.resolution(x, d.axis) / 4
			}
			if math.Abs(d.step) < least {
				continue
			}
			active = true
			for sign := 0; sign < 2; sign++ {
				if gains(d) {
					d.step *= 6
					break
				}
			}
			d.step /= 3
		}
	}
	return height
}

// leap tries ever longer jumps from the best point along each axis, and maximises
// from one that lands higher. A single heavy tail among many shows only so.
func (s *search) leap() {
	x, before := slices.Clone(s.best), s.bestHeight
	for j, from := range x {
		for jump := 1.0; jump < horizon; jump *= 2 {
			for _, sign := range [...]float64{-1, 1} {
				x[j] = from + sign*jump*s.scale[j]
				s.height(x)
			}
		}
		x[j] = from
	}
	if s.bestHeight > before {
		s.maximise(s.best)
	}
}
