package optimise

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// A gain under this is within a sampler's ordinary step.
	leastRise = 0.5
	// A later point wins unless its log mass is this far below the best, as down a funnel.
	massSlack = 2
	// maxNewtonSteps limits the cost on a long bent ridge, which a sampler can finish.
	maxNewtonSteps = 100
	// No axis grows more than a hundredfold on the word of one curvature.
	leastEigenvalue = 1e-4
	// A search tries so many lengths of step at once.
	stepsAtOnce = 8
)

// A Summit is the end of [Newton], and the normal distribution that fits there.
type Summit struct {
	X                []float64
	LogProb, LogMass float64
	// Axes are the columns of a square root of the covariance.
	Axes [][]float64
}

// Endless returns a point at which the density seems to go on for ever, or nil.
func (s Summit) Endless() []float64 {
	for _, axis := range s.Axes {
		if far := along(s.X, 1, axis); floats.Norm(far, math.Inf(1)) > horizon/bendSlack {
			return far
		}
	}
	return nil
}

// Newton is [Climb] for a density without a gradient, and goes on to the mode. It takes
// damped Newton steps, on differences as wide as the density itself. A step costs about
// d² evaluations in d dimensions, which come in a few batches, and one step solves a normal.
func Newton(f Batch, x []float64, logProb float64) Summit {
	s := newStencil(f, slices.Clone(x), logProb)
	s.resize()
	end, top := s.summit(), math.Inf(-1)
	realigned := true
	for step, idle := 0, 0; step < maxNewtonSteps && idle <= patience; step++ {
		// Far out, a heavy tail bends too little to be told from a flat one.
		if farOut := relativeBend*s.logProb < -1; !farOut && end.Endless() != nil {
			break
		}
		before := s.logProb
		s.advance(s.rotate())
		s.x, s.logProb = s.best, s.bestLogProb
		stalled := s.logProb < before+leastRise
		fits := s.resize()
		// Along a wall, only the coordinates' own axes may lead anywhere.
		retry := stalled && s.metWall && !realigned
		here := s.summit()
		idle++
		if here.LogMass > top+leastRise {
			idle = 0
		}
		top = max(top, here.LogMass)
		if here.LogMass >= top-massSlack {
			end = here
		}
		realigned, s.metWall = retry, false
		if retry {
			s.alignAxes()
			s.resize()
		} else if stalled || fits && s.promise() < leastRise {
			break
		}
	}
	return end
}

func (s *stencil) summit() Summit {
	axes := make([][]float64, len(s.arms))
	for i := range axes {
		axes[i] = slices.Clone(s.arms[i].axis)
		floats.Scale(s.arms[i].width(), axes[i])
	}
	return Summit{s.x, s.logProb, s.logProb + s.logWidths(), axes}
}

// slope is along the axis, and 0 if the way up leads into a wall.
func (a *arm) slope() float64 {
	if a.walled() {
		return max(a.ahead, 0)
	}
	return (a.ahead - a.behind) / 2
}

// promise is the gain that the arms foresee.
func (s *stencil) promise() (gain float64) {
	for i := range s.arms {
		slope := s.arms[i].slope() * s.arms[i].width()
		gain += slope * slope / 2
	}
	return gain
}

// rotate turns the arms that have no wall to the axes of the curvature, and makes that
// 1 along each. It returns the slope along every arm, and how much each has grown.
func (s *stencil) rotate() (slopes, growth []float64) {
	slopes, growth = make([]float64, len(s.arms)), slices.Repeat([]float64{1}, len(s.arms))
	var free []int
	for i := range s.arms {
		slopes[i] = s.arms[i].slope()
		if !s.arms[i].walled() {
			free = append(free, i)
		}
	}
	var eigen mat.EigenSym
	if len(free) == 0 || !eigen.Factorize(s.curvature(free), true) {
		return slopes, growth
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	old, oldSlopes := slices.Clone(s.arms), slices.Clone(slopes)
	for j, value := range eigen.Values(nil) {
		to := free[j]
		growth[to] = 1 / math.Sqrt(max(math.Abs(value), leastEigenvalue)) // a saddle is left uphill
		s.arms[to].axis, slopes[to] = make([]float64, len(s.x)), 0
		for i, from := range free {
			share := growth[to] * vectors.At(i, j)
			floats.AddScaled(s.arms[to].axis, share, old[from].axis)
			slopes[to] += share * oldSlopes[from]
		}
		s.logVolume += math.Log(growth[to])
	}
	return slopes, growth
}

// curvature returns the negated Hessian along some arms. A pair whose points leave the
// support counts as uncorrelated.
func (s *stencil) curvature(arms []int) *mat.SymDense {
	curvature := mat.NewSymDense(len(arms), nil)
	var points [][]float64
	for i, a := range arms {
		for _, b := range arms[:i] {
			both := along(s.arms[a].axis, 1, s.arms[b].axis)
			points = append(points, along(s.x, 1, both), along(s.x, -1, both))
		}
	}
	rises := s.rises(points)
	for i, a := range arms {
		curvature.SetSym(i, i, s.arms[a].bend())
		for j, b := range arms[:i] {
			cross := -(rises[0] + rises[1] + s.arms[a].bend() + s.arms[b].bend()) / 2
			// Beyond this, a cliff has met the corner.
			if limit := 2 * max(1, math.Abs(s.arms[a].bend()), math.Abs(s.arms[b].bend())); math.Abs(cross) < limit {
				curvature.SetSym(i, j, cross)
			}
			rises = rises[2:]
		}
	}
	return curvature
}

// advance tries Newton's step, longer ones, and shorter ones that turn to the steepest
// ascent (Levenberg and Marquardt). It goes on while the longest or none is the best.
func (s *stencil) advance(slopes, growth []float64) {
	if vec.SumSquares(slopes)/2 < leastRise {
		return
	}
	step := func(power int) []float64 {
		damping := math.Pow(4, float64(-power)) - 1
		softest := slices.Max(growth)
		y := slices.Clone(s.x)
		for i, slope := range slopes {
			share := math.Pow(2, float64(power))
			if power < 0 {
				share = 1 / (1 + damping*(growth[i]/softest)*(growth[i]/softest))
			}
			floats.AddScaled(y, share*slope, s.arms[i].axis)
		}
		return y
	}
	for first, tries := -stepsAtOnce+3, 0; tries < maxTries; tries++ {
		points := make([][]float64, stepsAtOnce)
		for k := range points {
			points[k] = step(first + k)
		}
		rises := s.rises(points)
		switch best := floats.MaxIdx(rises); {
		case best == stepsAtOnce-1 && rises[best] > 0 && first > -stepsAtOnce:
			first += stepsAtOnce
		case rises[best] < 0 && first < 0 && first > -4*stepsAtOnce:
			first -= stepsAtOnce
		default:
			return
		}
	}
}
