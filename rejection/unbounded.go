package rejection

import (
	"math"
	"slices"
)

// growth is the rise in the log ratio, over a factor of 100 in distance, that
// shows it to have no bound: that of a power above 0.002.
const growth = 0.01

// checkTail reports a ratio that is greatest far out, and still rising there.
func (s *search) checkTail() {
	if s.err != nil || s.distance(s.best) < 1e6 {
		return
	}
	x, top := slices.Clone(s.best), s.bestHeight
	for j, c := range s.centre {
		if math.Abs(x[j]-c) > 1e4*s.scale[j] {
			x[j] = c + (x[j]-c)/100
		}
	}
	if top-s.height(x) > growth && s.err == nil {
		s.err = errUnbounded(s.best, reasonTail)
	}
}

// checkPole reports a ratio that rises as much in the last tiny steps to its peak
// as in the steps before, which are ten times longer. A smooth one levels off.
func (s *search) checkPole() {
	x := slices.Clone(s.best)
	for j, peak := range x {
		for _, step := range [...]float64{s.resolution(x, j), -s.resolution(x, j)} {
			var heights [3]float64
			for i, steps := range [...]float64{4, 40, 400} {
				x[j] = peak + steps*step
				heights[i] = s.height(x)
			}
			x[j] = peak
			if last, before := heights[0]-heights[1], heights[1]-heights[2]; before > growth/2 && last > before/2 {
				s.err = errUnbounded(x, reasonPole)
			}
		}
	}
}
