package smc

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/tempered"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

// population holds the equally weighted particles of all runs, run after run.
type population struct {
	particles
	before  particles // as they were after resampling
	perRun  int
	logZ    []float64 // each run's estimate so far
	weights []float64 // scratch
	parents []int     // scratch
}

type particles struct {
	dim    int
	xs     []float64
	points []tempered.Point
}

func (p *particles) x(i int) []float64 { return p.xs[i*p.dim:][:p.dim] }

func (p *particles) set(i int, x []float64, point tempered.Point) {
	copy(p.x(i), x)
	p.points[i] = point
}

func newPopulation(runs, perRun, dim int) population {
	n := runs * perRun
	return population{
		particles: particles{dim, make([]float64, n*dim), make([]tempered.Point, n)},
		before:    particles{dim, make([]float64, n*dim), make([]tempered.Point, n)},
		perRun:    perRun, logZ: make([]float64, runs), weights: make([]float64, n), parents: make([]int, n),
	}
}

// nextBeta finds, by bisection on the logarithm of the rise, the highest β whose
// weights keep the given share of the ESS. Particles outside the target's support
// are lost at any β, and don't count.
func (p *population) nextBeta(beta, share float64) float64 {
	var ratios []float64
	for _, point := range p.points {
		if point.Shared() {
			ratios = append(ratios, point.Ratio)
		}
	}
	keeps := func(rise float64) bool {
		logWeights := p.weights[:len(ratios)]
		vec.Affine(logWeights, rise, ratios, 0)
		return importance.ESS(logWeights) >= share*float64(len(ratios))
	}
	if len(ratios) == 0 || keeps(1-beta) {
		return 1
	}
	low, high := -700.0, math.Log(1-beta)
	for high-low > 0.01 {
		if middle := (low + high) / 2; keeps(math.Exp(middle)) {
			low = middle
		} else {
			high = middle
		}
	}
	return beta + math.Exp(low)
}

// resample weights the particles for a rise in β, adds the mean weight to each
// run's evidence, and draws each run's particles anew from its own.
func (p *population) resample(rise float64, r *rng.Rand) error {
	survivor := slices.IndexFunc(p.points, tempered.Point.Shared)
	if survivor < 0 {
		return errs.Newf(importance.ErrZeroWeights, "smc: the target's log density is -Inf or NaN at all %d draws from the reference; check it, or give a Reference that covers its support", len(p.points))
	}
	for run := range p.logZ {
		first := run * p.perRun
		points, weights, parents := p.points[first:][:p.perRun], p.weights[:p.perRun], p.parents[first:][:p.perRun]
		if !slices.ContainsFunc(points, tempered.Point.Shared) {
			// Its estimate is zero for good. It borrows a particle to have one to move.
			p.logZ[run] = math.Inf(-1)
			copy(parents, slices.Repeat([]int{survivor}, p.perRun))
			continue
		}
		for i, point := range points {
			weights[i] = rise * point.Ratio
		}
		logSum, err := importance.Normalize(weights, weights)
		if err == nil {
			err = importance.Resample(parents, weights, importance.Systematic, r)
		}
		if err != nil {
			return err
		}
		p.logZ[run] += logSum - math.Log(float64(p.perRun))
		for i := range parents {
			parents[i] += first
		}
	}
	for i, parent := range p.parents {
		p.before.set(i, p.x(parent), p.points[parent])
	}
	copy(p.xs, p.before.xs)
	copy(p.points, p.before.points)
	return nil
}
