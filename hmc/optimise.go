package hmc

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/optimise"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

const (
	// A draw from the typical set hardly reaches a distance of this much for each
	// dimension, plus a margin for the long tail of a chi-squared in few.
	atypicalPerDim, atypicalMargin = 3, 10
	// The first metric is diagonal unless that misses some variance by this factor.
	leastFirstCorrection = 1.15
)

// Climb implements [chain.Climber]. It leaves the kernel as it is.
func (k *kernel) Climb(s *chain.State, r *rng.Rand) { climb(s, r) }

// climb reports whether s moved.
func climb(s *chain.State, r *rng.Rand) bool {
	end, moved := optimise.Climb(s.EvalGrad, pointOf(s), r)
	if moved {
		s.Move(end.X, end.LogProb, end.Grad)
	}
	return moved
}

func pointOf(s *chain.State) optimise.Point {
	return optimise.Point{X: s.X(), Grad: s.Grad(), LogProb: s.LogProb()}
}

// optimise brings the state to the typical set, and leaves the curvature there as the
// metric. Far out, trajectories that must keep their energy would need thousands of
// gradients for what this does in dozens.
func (d *dynamics) optimise(r *rng.Rand) {
	// A straight slope does not show how far off the mode is.
	straight := d.probeCurvature(r)
	if (straight || d.distance() > d.atypicalDistance()) && climb(d.state, r) {
		d.probeCurvature(r)
	}
}

// distance returns the squared length of the force, which for a normal target
// is the squared distance from the mode, in standard deviations. In the typical set
// it is near the dimension.
func (d *dynamics) distance() float64 {
	d.metric.force(d.scratch, d.state.Grad())
	return vec.SumSquares(d.scratch)
}

// atypicalDistance is a distance that a draw from the typical set hardly reaches.
func (d *dynamics) atypicalDistance() float64 {
	return atypicalPerDim*float64(d.dim()) + atypicalMargin
}

// probeCurvature makes the curvature at the state the metric, and reports whether
// some coordinate has none.
func (d *dynamics) probeCurvature(r *rng.Rand) (straight bool) {
	curvature := optimise.Measure(d.state.EvalGrad, pointOf(d.state), r)
	matters := func(axis optimise.Axis) bool {
		return math.Abs(math.Log(axis.Precision)) > math.Log(leastFirstCorrection)
	}
	var directions []adapt.Direction
	if slices.ContainsFunc(curvature.Axes, matters) {
		for _, axis := range curvature.Axes {
			directions = append(directions, adapt.Direction{Vector: axis.Vector, Variance: 1 / axis.Precision})
		}
	}
	d.metric = fittedMetric(curvature.Width, directions)
	return curvature.Linear
}
