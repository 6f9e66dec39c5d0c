package chain

import (
	"context"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

const (
	// Taking the best of a few points avoids a start whose density is finite but absurd.
	startCandidates = 20
	// startRadius is the half-width of the box that suits most unconstrained coordinates.
	startRadius = 2.0
	// startRounds limits the search for a finite density.
	startRounds = 200
)

// startAt places s at the start from the given field of Config.
func startAt(s *State, x []float64, field string) error {
	s.Set(x)
	if s.density == nil {
		return nil
	}
	logProb := s.unscreened(slices.Clone(x))
	if isFinite(logProb) {
		return nil
	}
	cure := "give Init one inside the support"
	t := watch.WithoutOutputs(s.density)
	natural := make([]float64, len(target.Names(t)))
	target.Natural(natural, t, x)
	if !slices.Equal(natural, x) {
		cure = "that stands for the values " + errs.Point(natural) + ", as a start is on the unconstrained scale; convert it with a model's Start or with target.Bounds.Unconstrain"
	}
	return watch.Blame(errs.Newf(ErrNoStart, "chain: the log density is %g at the start %s from Config.%s; %s", logProb, errs.Point(x), field, cure), t)
}

// findStart places the chain at a start of its own choosing.
func (c *runner) findStart(ctx context.Context) error {
	if c.state.density != nil && climbs(c.kernel) {
		return c.survey.place(ctx, c)
	}
	return searchStart(ctx, c.state, c.target, bestOfBoth, c.rand)
}

// A startRule says which of a round's random points becomes the start.
type startRule int

const (
	bestOfBoth  startRule = iota // of the box's and the prior's
	bestOfPrior                  // unless the box's is better by priorHeadStart
	firstOfBox                   // which reaches basins that are low within the box
)

// priorHeadStart is a log weight that finds the prior's far modes, and still leaves its absurd draws.
const priorHeadStart = 1000

// searchStart places s at a point of the first round that has a finite one.
//
// If the prior can be drawn from, half of the points are its draws, which come in the
// model's own units. They vie with the box's by importance weight, not by height, so a
// vague prior's absurd draws lose, and a funnel's neck gains nothing.
func searchStart(ctx context.Context, s *State, t target.LogDensity, rule startRule, r *rng.Rand) error {
	x := make([]float64, t.Dim())
	split, _, _ := target.Split(t)
	prior, _ := split.(target.Distribution) // nil if there is none
	if s.density == nil {
		if _, gaussian := prior.(target.Gaussian); !gaussian {
			return errs.Newf(ErrNoStart, "chain: a target without a density needs a start in Config.Init")
		}
		prior.Draw(x, r)
		s.Set(x)
		return nil
	}
	var nans, poles int
	best := math.Inf(-1)
	for round := range startRounds {
		for i := range startCandidates {
			if ctx.Err() != nil {
				return errStopped
			}
			var bonus float64
			fromPrior := prior != nil && i%2 == 0
			if fromPrior {
				prior.Draw(x, r)
			} else {
				scatter(x, round, r)
			}
			if fromPrior && rule == bestOfPrior {
				bonus = priorHeadStart
			}
			switch logProb := s.unscreened(x); {
			case math.IsNaN(logProb):
				nans++
			case math.IsInf(logProb, 1):
				poles++
			case isFinite(logProb) && rule == firstOfBox && !fromPrior:
				s.Set(x)
				return nil
			case isFinite(logProb):
				if logWeight := logProb - logProposal(prior, x) + bonus; logWeight > best {
					best = logWeight
					s.Set(x)
				}
			}
		}
		if isFinite(best) {
			return nil
		}
	}
	const tried = startRounds * startCandidates
	return watch.Blame(errs.Newf(ErrNoStart, "chain: the log density is finite at none of %d random starts (%d gave NaN, %d +Inf and %d -Inf); check the density and its data, give a start in Config.Init, or declare its support with target.Bounded",
		tried, nans, poles, tried-nans-poles), t)
}

// logProposal returns the log density of the likelier source of x: the prior or the box.
func logProposal(prior target.Distribution, x []float64) float64 {
	if prior == nil {
		return 0
	}
	logPrior, logBox := prior.LogProb(x), -float64(len(x))*math.Log(2*startRadius)
	if inBox := slices.Min(x) >= -startRadius && slices.Max(x) <= startRadius; !isFinite(logPrior) || inBox && logBox > logPrior {
		return logBox
	}
	return logPrior
}

// scatter draws a candidate. After the first rounds it guesses at the supports
// that hand-written densities have: positive, small, large or increasing values.
func scatter(x []float64, round int, r *rng.Rand) {
	low, high := -startRadius, startRadius
	shape := 0
	if round > 1 {
		decades := 6 * float64(round) / startRounds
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
