package chain

import (
	"context"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

const (
	// Taking the best of a few points avoids a start whose density is finite but
	// absurd. The search never seeks the mode, as a hierarchical model's is in its
	// funnel and R-hat needs dispersed starts.
	startCandidates    = 20
	startRadius        = 2.0
	startOptimisations = 3
	startRounds        = 200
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
	natural := make([]float64, len(target.Names(s.density)))
	target.Natural(natural, s.density, x)
	if !slices.Equal(natural, x) {
		cure = "that stands for the values " + errs.Point(natural) + ", as a start is on the unconstrained scale; convert it with a model's Start or with target.Bounds.Unconstrain"
	}
	return errs.Newf(ErrNoStart, "chain: the log density is %g at the start %s from Config.%s; %s", logProb, errs.Point(x), field, cure)
}

// findStart is searchStart, followed by optimisation if the kernel can. A later
// result replaces an earlier one only if it is much higher, so that chains still start
// in different modes of comparable mass, and R-hat can tell.
func findStart(ctx context.Context, s *State, t target.LogDensity, k Kernel, r *rng.Rand) error {
	optimiser, optimises := k.(Climber)
	if !optimises || s.density == nil {
		return searchStart(ctx, s, t, r)
	}
	var best []float64
	height, margin := math.Inf(-1), 3*float64(t.Dim())+20
	for range startOptimisations {
		if err := searchStart(ctx, s, t, r); err != nil {
			if best == nil || ctx.Err() != nil {
				return err
			}
			break
		}
		found := s.Stamp()
		optimiser.Climb(s, r)
		if best == nil || s.LogProb() > height+margin {
			best, height = slices.Clone(s.x), s.LogProb()
		}
		if s.Stamp() == found && s.LogProb() == height { // it began in the typical set
			break
		}
	}
	s.Set(best)
	return nil
}

// searchStart places s at the best point of the first round that has a finite one.
func searchStart(ctx context.Context, s *State, t target.LogDensity, r *rng.Rand) error {
	x := make([]float64, t.Dim())
	prior, _, _ := target.Split(t) // nil if there is none
	gaussian, hasGaussianPrior := prior.(target.Gaussian)
	if s.density == nil {
		if !hasGaussianPrior {
			return errs.Newf(ErrNoStart, "chain: a target without a density needs a start in Config.Init")
		}
		gaussian.Draw(x, r)
		s.Set(x)
		return nil
	}
	var nans, poles int
	best := math.Inf(-1)
	for round := range startRounds {
		for range startCandidates {
			if ctx.Err() != nil {
				return errStopped
			}
			switch distribution, drawable := prior.(target.Distribution); {
			case round == 0 && hasGaussianPrior, round%2 == 1 && drawable:
				distribution.Draw(x, r)
			default:
				scatter(x, round, r)
			}
			switch logProb := s.unscreened(x); {
			case math.IsNaN(logProb):
				nans++
			case math.IsInf(logProb, 1):
				poles++
			case logProb > best:
				best = logProb
				s.Set(x)
			}
		}
		if isFinite(best) {
			return nil
		}
	}
	const tried = startRounds * startCandidates
	return errs.Newf(ErrNoStart, "chain: the log density is finite at none of %d random starts (%d gave NaN, %d +Inf and %d -Inf); check the density and its data, give a start in Config.Init, or declare its support with target.Bounded",
		tried, nans, poles, tried-nans-poles)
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
