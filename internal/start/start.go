// Package start looks for random points at which a log density is finite, for chains
// and optimisers to start from.
package start

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Radius is the half-width of the box that suits most unconstrained coordinates.
const Radius = 2.0

const (
	// Taking the best of a few points avoids a start whose density is finite but absurd.
	candidates = 20
	// rounds limits the search for a finite density.
	rounds = 200
	// priorHeadStart is a log weight that finds the prior's far modes, and still leaves its absurd draws.
	priorHeadStart = 1000
)

// A Rule says which of a round's random points becomes the start.
type Rule int

// The rules.
const (
	BestOfBoth  Rule = iota // of the box's and the prior's
	BestOfPrior             // unless the box's is better by priorHeadStart
	FirstOfBox              // which reaches basins that are low within the box
)

// Prior returns that of t, or nil if it has none that can be drawn from.
func Prior(t target.LogDensity) target.Distribution {
	split, _, _ := target.Split(t)
	prior, _ := split.(target.Distribution)
	return prior
}

// A Search draws points from a box about 0, and from a prior.
type Search struct {
	LogProb func(x []float64) float64
	Prior   target.Distribution // may be nil
	Radius  float64             // of the box
}

// Find sets best to a point of the first round that has a finite one. The caller puts its
// package's name before an error.
//
// If there is a prior, half of the points are its draws, which come in the model's
// own units. They vie with the box's by importance weight, not by height, so a
// vague prior's absurd draws lose, and a funnel's neck gains nothing.
func (s Search) Find(ctx context.Context, best []float64, rule Rule, r *rng.Rand) error {
	x, highest := make([]float64, len(best)), math.Inf(-1)
	var nans, poles int
	for round := range rounds {
		for i := range candidates {
			if err := ctx.Err(); err != nil {
				return err
			}
			var bonus float64
			fromPrior := s.Prior != nil && i%2 == 0
			if fromPrior {
				s.Prior.Draw(x, r)
			} else {
				s.scatter(x, round, r)
			}
			if fromPrior && rule == BestOfPrior {
				bonus = priorHeadStart
			}
			switch logProb := s.LogProb(x); {
			case math.IsNaN(logProb):
				nans++
			case math.IsInf(logProb, 1):
				poles++
			case isFinite(logProb) && rule == FirstOfBox && !fromPrior:
				copy(best, x)
				return nil
			case isFinite(logProb):
				if logWeight := logProb - s.logProposal(x) + bonus; logWeight > highest {
					highest = logWeight
					copy(best, x)
				}
			}
		}
		if isFinite(highest) {
			return nil
		}
	}
	const tried = rounds * candidates
	return fmt.Errorf("the log density is finite at none of %d random starts (%d gave NaN, %d +Inf and %d -Inf); check the density and its data, give a start in Config.Init, or declare its support with target.Bounded",
		tried, nans, poles, tried-nans-poles)
}

// logProposal returns the log density of the likelier source of x: the prior or the box.
func (s Search) logProposal(x []float64) float64 {
	if s.Prior == nil {
		return 0
	}
	logPrior, logBox := s.Prior.LogProb(x), -float64(len(x))*math.Log(2*s.Radius)
	if inBox := slices.Min(x) >= -s.Radius && slices.Max(x) <= s.Radius; !isFinite(logPrior) || inBox && logBox > logPrior {
		return logBox
	}
	return logPrior
}

// scatter draws a candidate. After the first rounds it guesses at the supports
// that hand-written densities have: positive, small, large or increasing values.
func (s Search) scatter(x []float64, round int, r *rng.Rand) {
	low, high := -s.Radius, s.Radius
	shape := 0
	if round > 1 {
		decades := 6 * float64(round) / rounds
		high = math.Pow(10, decades*(2*r.Float64()-1))
		low, shape = -high, r.IntN(5)
	}
	if shape > 1 {
		low = 0
	}
	for i := range x {
		x[i] = low + (high-low)*r.OpenFloat64()
		if shape == 4 { // coordinates of unlike size
			x[i] = math.Pow(high, 2*r.Float64()-1)
		}
	}
	if shape == 1 || shape == 3 {
		slices.Sort(x)
	}
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
