package variate

import (
	"math"
)

const (
	// panelTolerance is the error allowed to a panel, as a share of all the mass.
	panelTolerance = 1e-10
	// logNegligible is the log of a share of the mass that can be left out.
	logNegligible = -30
	// steepDrop is a change in the log density that no panel could follow.
	steepDrop = 30
	// maxDoubt is the share of the mass that rounding may leave uncertain.
	maxDoubt = 1e-4
	// After patientCalls, a relative misfit below maxNoise is put down to rounding
	// inside the density's formula, which no halving would cure.
	patientCalls, maxNoise = 30_000, 1e-5
)

// quadrature covers a density with panels, from left to right.
type quadrature struct {
	survey  *survey
	panels  []panel
	logUnit float64 // masses are in this unit, which is at most about the whole
	mass    float64

	doubt       float64 // the sum of the panels' errors
	worst, near float64 // the largest of them, and its place
}

// cover appends the panels of every gap between the probes.
func (q *quadrature) cover(f logFunc) {
	s := q.survey
	s.discarded = s.discarded[:0]
	for i, right := range s.probes[1:] {
		left := s.probes[i]
		if law := s.lawBetween(left.x, right.x); law == nil {
			q.integrate(f, left, right)
		} else {
			q.raiseUnit(law.logMass())
			mass := math.Exp(law.logMass() - q.logUnit)
			q.keep(panel{left: left.x, right: right.x, mass: mass, power: law.power, poleIsRight: law.pole == right.x}, mass*law.relError)
		}
	}
}

// integrate appends panels for the gap from left to right, halving it until a
// polynomial fits each part.
func (q *quadrature) integrate(f logFunc, left, right probe) {
	logWidth := math.Log(right.x - left.x)
	if q.survey.err != nil || max(left.logP, right.logP)+logWidth < q.logUnit+logNegligible {
		return
	}
	if right.x-left.x <= inset(left.x) && math.IsInf(min(left.logP, right.logP), -1) {
		if left.logP < right.logP {
			q.survey.markEdge(f, right.x, left.x)
		} else {
			q.survey.markEdge(f, left.x, right.x)
		}
	}
	middle := midpoint(left.x, right.x)
	if math.Abs(left.logP-right.logP) > steepDrop && middle != left.x {
		q.integrateHalves(f, left, q.survey.at(f, middle), right)
		return
	}

	logP := [degree + 1]float64{0: left.logP, degree: right.logP}
	for i := 1; i < degree; i++ {
		logP[i] = q.survey.at(f, node(i, left.x, right.x)).logP
	}
	p, fit := fitPanel(left.x, right.x, &logP)
	q.raiseUnit(fit.logScale + logWidth)
	scale := math.Exp(fit.logScale + logWidth - q.logUnit)
	centre := probe{node(degree/2, left.x, right.x), logP[degree/2]}
	if !q.accepts(fit, scale) && left.x < centre.x && centre.x < right.x {
		for i := 1; i < degree; i++ {
			q.survey.discarded = append(q.survey.discarded, probe{node(i, left.x, right.x), logP[i]})
		}
		q.integrateHalves(f, left, centre, right)
		return
	}
	if fit.misfit > maxDoubt {
		q.survey.seekPole(f, left.x, right.x)
	}
	p.mass, p.doubt = p.mass*scale, fit.rounding*scale
	q.keep(p, fit.misfit*scale)
}

// keep appends a panel whose mass has the given error.
func (q *quadrature) keep(p panel, doubt float64) {
	p.doubt += doubt
	if p.mass > 0 {
		q.mass += p.mass
		q.panels = append(q.panels, p)
	}
	q.doubt += doubt
	if doubt > q.worst {
		q.worst, q.near = doubt, mean(p.left, p.right)
	}
}

// accepts reports whether a fit is good enough, or as good as it can be.
func (q *quadrature) accepts(fit fit, scale float64) bool {
	return fit.misfit*scale <= panelTolerance*max(1, q.mass) ||
		fit.misfit <= fit.rounding ||
		fit.misfit <= maxNoise && q.survey.calls > patientCalls
}

func (q *quadrature) integrateHalves(f logFunc, left, middle, right probe) {
	q.integrate(f, left, middle)
	q.integrate(f, middle, right)
}

// raiseUnit keeps masses from overflowing when a panel meets a peak far above
// all that the survey saw.
func (q *quadrature) raiseUnit(logMass float64) {
	const headroom = 600
	excess := logMass - q.logUnit - headroom
	if excess <= 0 {
		return
	}
	shrink := math.Exp(-excess)
	for i := range q.panels {
		q.panels[i].mass *= shrink
		q.panels[i].doubt *= shrink
	}
	q.logUnit += excess
	q.mass, q.doubt, q.worst = q.mass*shrink, q.doubt*shrink, q.worst*shrink
}

// normalise turns the masses into probabilities, and returns the log of their sum.
func (q *quadrature) normalise() float64 {
	below := 0.0
	for i := range q.panels {
		p := &q.panels[i]
		p.below, p.mass, p.doubt = below, p.mass/q.mass, p.doubt/q.mass
		below += p.mass
	}
	return q.logUnit + math.Log(q.mass)
}
