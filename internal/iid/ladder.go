package iid

import "math"

// A line is integrated by ladders: distances that double from nearest to farthest,
// in lengths of its direction, each of which stands for log 2 times itself.
const nearest, farthest = 0x1p-18, 0x1p12

// climb visits each rung of a ladder that has mass, in units of exp(level), and
// that the proposal covers, or else does not. It returns the distance of the last
// rung that is well above the one before, or 0.
func (l *line) climb(start, sign, reach float64, covered bool, visit func(t, mass float64)) (risen float64) {
	const logLeast, logMost = -100, 100
	// The golden ratio staggers the lines' rungs, so that together they leave no wide gap.
	_, stagger := math.Modf(float64(l.number) * math.Phi)
	before := math.Inf(1)
	for distance := nearest * math.Exp2(stagger); distance < reach; distance *= 2 {
		t := start + sign*distance
		logF := l.at(l.logF, t)
		if logF-l.level > logLeast && l.covers(t) == covered {
			visit(t, math.Exp(min(logF-l.level, logMost))*distance*math.Ln2)
		}
		if logF > before+1 {
			risen = distance
		}
		before = logF
		if math.IsInf(logF, -1) && distance < stations[0]/16 {
			distance *= 8 // most likely the density ends here too
		}
	}
	return risen
}

// peak returns a local maximum between two points, by ternary search.
func (l *line) peak(a, b float64) float64 {
	for math.Abs(b-a) > nearest {
		third := (b - a) / 3
		if l.at(l.logF, a+third) < l.at(l.logF, b-third) {
			a += third
		} else {
			b -= third
		}
	}
	return a
}
