package optimise

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
)

const (
	// A stage has at most this many steps, as measuring the widths costs two gradients.
	stageSteps = 5
	// It ends sooner once it has gained this, and a unit for each dimension: a funnel
	// gives at most that for each factor of e by which it narrows.
	stageGain = 5
	// A stage that adds less log mass than this is idle.
	leastProgress = 0.5
	// This many idle stages in a row end a climb. One can be the widths' noise.
	patience = 2
	// maxStages limits the cost on a density that rises for ever.
	maxStages = 200
	// A density that still rises at this distance is taken to be improper.
	horizon = 1e100
)

// A stage is a point of the ascent at which the widths were measured.
type stage struct {
	Point
	width   []float64
	logMass float64 // the log density, plus the log of the widths' product
}

// Climb returns a point in the typical set of the mode above from, and whether that
// is another point than from. It gives up on a density that rises for ever.
//
// It judges its path by the mass near each point, the height times the widths, much
// as Pathfinder does (Zhang, Carpenter, Gelman and Vehtari, 2022). The height rises all
// the way down a funnel's neck, but the mass falls. The result is the first point with
// as much mass as a normal's typical set has, so climbs from different starts stay apart.
func Climb(f Func, from Point, r *rng.Rand) (end Point, moved bool) {
	if !from.inSupport() {
		return from, false
	}
	a, typicalDrop := newAscent(f, from, r), float64(len(from.X))/2
	depth := typicalDrop + 1
	var stages []stage // those within depth of the top
	top, topAtHessian, idle := math.Inf(-1), math.Inf(-1), 0
	for range maxStages {
		if floats.Distance(a.at.X, from.X, math.Inf(1)) > horizon {
			return from, false
		}
		logMass := a.at.LogProb + a.measure(&a.at)
		idle++
		if logMass > top+leastProgress {
			idle = 0
		}
		top = max(top, logMass)
		stages = append(stages, stage{a.at.clone(), slices.Clone(a.width), logMass})
		stages = slices.DeleteFunc(stages, func(s stage) bool { return s.logMass < top-depth })
		if idle < patience && a.advance() {
			continue
		}
		if top < topAtHessian+depth || a.learnHessian() < depth || !a.advance() {
			break
		}
		topAtHessian, idle = top, patience-1
	}
	first := stages[0]
	if slices.Equal(first.X, from.X) {
		return from, false
	}
	return first.scatter(f, 1-(top-first.logMass)/typicalDrop, r), true
}

// advance takes a stage's steps, and reports false if they came to rest at once.
func (a *ascent) advance() bool {
	start := a.at.LogProb
	for range stageSteps {
		if !a.step() {
			return a.at.LogProb > start+leastProgress
		}
		if a.at.LogProb > start+stageGain+float64(len(a.direction)) {
			break
		}
	}
	return true
}

// scatter moves a stage that is too near the mode back to the typical set, by normal
// noise with the given share of the widths' variance. It shrinks the noise until the
// density falls, and by no more than a normal's would.
func (s *stage) scatter(f Func, share float64, r *rng.Rand) Point {
	const shrink, leastSpread = 0.7, 0.1
	p, dim := newPoint(len(s.X)), float64(len(s.X))
	for spread := math.Sqrt(share); spread > leastSpread; spread *= shrink {
		r.FillNorm(p.X)
		for i, z := range p.X {
			p.X[i] = s.X[i] + spread*s.width[i]*z
		}
		if p.evaluate(f) && p.LogProb < s.LogProb && p.LogProb > s.LogProb-dim/2-2*math.Sqrt(dim) {
			return p
		}
	}
	return s.Point
}
