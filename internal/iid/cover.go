package iid

import (
	"context"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
)

// KindUncovered is the kind of a finding on mass that cannot be drawn.
const KindUncovered = "uncovered"

// Uncovered is the mass that a density has where the proposal is zero, which no
// weight or rejection can show. It is a rough quadrature rule.
type Uncovered []Missed

// Missed is a point that the proposal cannot draw.
type Missed struct {
	Natural []float64
	Mass    float64 // that it stands for, as a multiple of the mass that is covered
}

// Mass returns all that is missed, as a multiple of the mass that is covered.
func (u Uncovered) Mass() (mass float64) {
	for _, m := range u {
		mass += m.Mass
	}
	return mass
}

// Heaviest returns the point that stands for the most mass. u is not empty.
func (u Uncovered) Heaviest() []float64 {
	best := u[0]
	for _, m := range u {
		if m.Mass > best.Mass {
			best = m
		}
	}
	return best.Natural
}

// Biases reports whether the mass matters to an estimate with this relative error.
func (u Uncovered) Biases(relErr float64) bool {
	const (
		shareOfError = 0.25 // a bias of this many standard errors hardly changes an interval's coverage
		least, most  = 1e-6, 0.02
	)
	mass := u.Mass()
	return mass > most || mass > max(shareOfError*relErr, least)
}

// BiasesDraws reports whether the mass matters to so many draws. It lies a few
// standard deviations out, and moves their mean by that much more.
func (u Uncovered) BiasesDraws(ess float64) bool {
	const deviations = 2.5
	return u.Biases(1 / (deviations * math.Sqrt(ess)))
}

// Finding describes the mass. u is not empty.
func (u Uncovered) Finding() diagnostics.Finding {
	return diagnostics.Finding{
		Kind:    KindUncovered,
		Problem: fmt.Sprintf("The proposal is zero at %s and other points that matter, so the draws leave out a part of the answer.", errs.Point(u.Heaviest())),
		Advice:  "Widen the proposal's support, or make the target -Inf there if it is meant to be cut short.",
	}
}

// Cover finds the mass of the density exp(logF) that the proposal misses. On lines
// through draws that follow the density, it compares the integral beyond the
// proposal's support with that within. It can overlook a narrow gap in the
// support, and a mode far outside it that leaves no trace in the log density.
func (s *Run) Cover(ctx context.Context, logF func(x []float64) float64, draws [][]float64) Uncovered {
	return s.cover(ctx, s.Target, s.Proposal, logF, draws)
}

// Sourced is a kernel or a proposal that may take all its candidates from one distribution.
// A composition does not pass it on, as another part may go where this one cannot.
type Sourced interface {
	// Source returns the distribution, or nil.
	Source() target.Distribution
}

// CoverOf is [Run.Cover] for another driver's draws of t, which all stem from q. It
// finds nothing if one of them lies outside q, as the driver then has a way there.
func CoverOf(ctx context.Context, t target.LogDensity, q target.Distribution, draws [][]float64) Uncovered {
	pilot := newPilot(t.Dim())
	for _, x := range draws {
		if math.IsInf(q.LogProb(x), -1) {
			return nil
		}
		pilot.Offer(x, 0)
	}
	return pilot.cover(ctx, t, q, t.LogProb, draws)
}

func (p *Pilot) cover(ctx context.Context, t target.LogDensity, q target.Distribution, logF func(x []float64) float64, draws [][]float64) Uncovered {
	// One round of lines tells whether there is a fault, and a doubtful one gets more.
	const harmless, certain, rounds, obliques = 1e-5, 0.2, 4, 4
	if _, everywhere := q.(target.Gaussian); everywhere || len(draws) == 0 {
		return nil
	}
	ranges, whole := p.extent()
	l := line{target: t, logF: logF, logQ: q.LogProb, whole: whole, columns: len(target.Names(t)), x: make([]float64, p.dim), direction: make([]float64, p.dim)}
	var alongAxes, alongOthers Uncovered
	round := 0
	for ; round < rounds; round++ {
		if mass := max(alongAxes.Mass(), alongOthers.Mass()) / float64(round); round > 0 && (mass < harmless || mass > certain) {
			break
		}
		for j := 0; j < p.dim+obliques && ctx.Err() == nil; j++ {
			l.number++
			l.origin = draws[l.number%len(draws)]
			// A difference of draws follows their correlations, and reaches a corner.
			floats.SubTo(l.direction, draws[(l.number+len(draws)/2)%len(draws)], l.origin)
			if j < p.dim {
				clear(l.direction)
				l.direction[j] = ranges[j]
				alongAxes = append(alongAxes, l.missed(1)...)
			} else {
				alongOthers = append(alongOthers, l.missed(1.0/obliques)...)
			}
		}
	}
	if alongOthers.Mass() > alongAxes.Mass() {
		alongAxes = alongOthers
	}
	for i := range alongAxes {
		alongAxes[i].Mass /= float64(round)
	}
	return alongAxes
}
