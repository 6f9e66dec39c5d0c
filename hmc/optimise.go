package hmc

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

// Climb implements [chain.Climber]. It leaves the kernel as it is.
func (k *kernel) Climb(s *chain.State, r *rng.Rand) {
	d := dynamics{metric: unitMetric(k.dim()), state: s, scratch: k.scratch}
	d.optimise(r)
}

// optimise brings the state to the typical set by damped Newton steps, and
// leaves the curvature there as the metric. Far out, trajectories that must keep
// their energy would need thousands of gradients for what this does in dozens.
func (d *dynamics) optimise(r *rng.Rand) {
	const maxRounds = 60
	for range maxRounds {
		if !d.probeCurvature(r) || !d.newtonStep() {
			return
		}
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
func (d *dynamics) atypicalDistance() float64 { return 3*float64(d.dim()) + 10 }

// newtonStep moves towards the edge of the typical set, and reports whether that
// gained much. It takes no small gain: a funnel offers about one unit for each
// dimension, round after round, all the way down its neck.
func (d *dynamics) newtonStep() bool {
	distance, dim := d.distance(), float64(d.dim())
	if !(distance > d.atypicalDistance()) {
		return false
	}
	v := vectors(3, d.dim())
	origin, direction, x, grad := slices.Clone(d.state.X()), v[0], v[1], v[2]
	d.metric.velocity(direction, d.scratch)
	gains := func(length, least float64) bool {
		vec.AddScaled(x, origin, length, direction)
		logProb := d.state.EvalGrad(grad, x)
		if !(logProb > d.state.LogProb()+least) || !allFinite(grad) {
			return false
		}
		d.state.Move(x, logProb, grad)
		return true
	}

	least, longest := 2*dim+5, 1/relativeSize(direction, origin)
	length := min(1-math.Sqrt(dim/distance), longest)
	for tries := 0; !gains(length, max(least, length*distance/10)); tries++ {
		length /= 3
		if tries == 12 || length*distance < least {
			return false
		}
	}
	for length < longest && length*vec.Dot(d.state.Grad(), direction) > d.atypicalDistance() {
		length = min(2*length, longest)
		if !gains(length, least) {
			break
		}
	}
	return true
}

// probeCurvature fits the metric to the gradient's changes over tiny moves: one
// along each axis of the metric, or in many dimensions a few random ones for the
// diagonal. It reports false, and changes nothing, at the edge of the support.
func (d *dynamics) probeCurvature(r *rng.Rand) bool {
	origin, slope, dense := d.state.X(), d.state.Grad(), d.dim() <= maxDenseDim
	probes := 4
	if dense {
		probes = d.dim()
	}
	radius := max(1e-3, 1e-6*math.Sqrt(d.distance())) // above the rounding of a large gradient
	var sample adapt.Sample
	for j := range probes {
		for i := range d.scratch {
			d.scratch[i] = 0
			if !dense {
				d.scratch[i] = float64(r.Uint64()&2) - 1
			} else if i == j {
				d.scratch[i] = math.Sqrt(float64(probes))
			}
		}
		v := vectors(4, d.dim())
		x, grad, mirrorX, mirrorGrad := v[0], v[1], v[2], v[3]
		d.metric.velocity(x, d.scratch)
		step := min(radius, 1e-4/relativeSize(x, origin))
		vec.AddScaled(x, origin, step, x)
		if math.IsInf(d.state.EvalGrad(grad, x), -1) || !allFinite(grad) {
			return false
		}
		for i := range x {
			// A little added curvature bounds the scale where the density is linear.
			widest := 3 * max(1, math.Abs(origin[i]))
			x[i] = (x[i] - origin[i]) / step
			grad[i] = (grad[i]-slope[i])/step - x[i]/(widest*widest)
			mirrorX[i], mirrorGrad[i] = -x[i], -grad[i] // so that the sample is centred
		}
		sample.Draws, sample.Grads = append(sample.Draws, x, mirrorX), append(sample.Grads, grad, mirrorGrad)
	}
	diagonal := adapt.FitDiagonal(sample, d.metric.scale, math.Inf(1))
	var directions []adapt.Direction
	if dense && diagonal.Misfit > negligibleMisfit {
		directions = adapt.FitDirections(sample, diagonal.Scale, exactRidge)
	}
	d.metric = fittedMetric(diagonal.Scale, directions)
	return true
}

// relativeSize is 1 for a move v that shifts some coordinate of x by as much as
// its own size, or by 1 if it is small.
func relativeSize(v, x []float64) (size float64) {
	for i := range v {
		size = max(size, math.Abs(v[i])/max(1, math.Abs(x[i])))
	}
	return size
}

func allFinite(v []float64) bool { return vec.SumSquares(v) <= math.MaxFloat64 }
