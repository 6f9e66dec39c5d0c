package optimise

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// Newton's step and the change in the curvature, in standard deviations, at which a peak is found.
	finalStep, finalChange = 1e-6, 0.01
	// A step that gains less than this is idle. Newton's method needs three such at most.
	idleGain, mostIdle = 1e-4, 8
	// A coordinate's width may exceed that given the others by this factor. Much beyond it,
	// a covariance matrix can't be told from a singular one.
	longestRidge = 3e6
)

// Ascend is [Climb] without regard to the mass: it goes on to near the highest point.
func Ascend(f Func, from Point, r *rng.Rand) Summit {
	a := newAscent(f, from, r)
	for range maxStages {
		a.measure(&a.at)
		if floats.Norm(a.at.X, math.Inf(1)) > horizon || !a.advance() && (a.learnHessian() < leastProgress || !a.advance()) {
			break
		}
	}
	s := Summit{X: a.at.X, LogProb: a.at.LogProb, LogMass: a.at.LogProb + a.measure(&a.at)}
	for i, width := range a.width {
		s.Axes = append(s.Axes, make([]float64, len(s.X)))
		s.Axes[i][i] = width
	}
	return s
}

// A Peak is a mode and the normal distribution with its curvature or, if it has a
// Flaw, the point at which the search for one ended.
type Peak struct {
	X       []float64
	LogProb float64
	Flaw    Flaw
	// Along lists the coordinates in which the flaw shows, if that is known.
	Along []int

	f    Batch
	grad Func       // nil if there is none
	axes *mat.Dense // its columns are a square root of the covariance
	dual *mat.Dense // the inverse of axes
}

// Polish takes the end of [Ascend] or [Newton] to the mode, by Newton's method on narrow
// differences. A step costs 2d gradients in d dimensions or, if grad is nil, d² densities.
func Polish(f Batch, grad Func, from Summit) *Peak {
	p := &Peak{X: from.X, LogProb: from.LogProb, f: f, grad: grad, axes: mat.NewDense(len(from.X), len(from.X), nil)}
	for j, axis := range from.Axes {
		p.axes.SetCol(j, axis)
	}
	spacing, distance := 0.0, math.Inf(1)
	for step, idle := 0, 0; p.invertAxes() && step < maxNewtonSteps && idle < mostIdle; step++ {
		slopes, curvature, taken := p.differentiate()
		spacing = taken
		if curvature == nil {
			p.Flaw = Wall
			break
		}
		move, change := p.rotate(slopes, curvature)
		before := p.LogProb
		distance = mat.Norm(move, 2)
		if distance < finalStep && change < finalChange {
			idle = mostIdle
		}
		p.advance(move)
		if p.LogProb < before+idleGain {
			idle++
		}
	}
	if p.Flaw == Sound {
		p.examine(spacing, distance)
	}
	if p.Flaw != Sound && p.ranAway() {
		p.Flaw, p.Along = Unsettled, nil
	}
	return p
}

// rotate makes the curvature 1 along every axis. It returns Newton's step in the new
// axes, and how far from 1 the curvature was.
func (p *Peak) rotate(slopes *mat.VecDense, curvature *mat.SymDense) (move *mat.VecDense, change float64) {
	move = mat.NewVecDense(len(p.X), nil)
	var eigen mat.EigenSym
	if !allFinite(curvature.RawSymmetric().Data) || !eigen.Factorize(curvature, true) {
		return move, math.Inf(1)
	}
	var rotation, axes mat.Dense
	eigen.VectorsTo(&rotation)
	values := eigen.Values(nil)
	rotation.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(max(math.Abs(values[j]), leastEigenvalue)) }, &rotation)
	axes.Mul(p.axes, &rotation)
	p.axes = &axes
	move.MulVec(rotation.T(), slopes)
	for j, value := range values {
		change = max(change, math.Abs(value-1))
		if slope := move.AtVec(j); value < -leastEigenvalue { // a saddle may have no slope to leave by
			move.SetVec(j, math.Copysign(max(math.Abs(slope), 1), slope))
		}
	}
	return move, change
}

// advance takes as much of a move as leads uphill.
func (p *Peak) advance(move *mat.VecDense) {
	var direction mat.VecDense
	direction.MulVec(p.axes, move)
	height, rounding := []float64{0}, resolution*math.Abs(p.LogProb)
	for halvings := range maxTrials {
		y := along(p.X, math.Ldexp(1, -halvings), direction.RawVector().Data)
		p.f(height, [][]float64{y})
		if height[0] >= p.LogProb-rounding {
			p.X, p.LogProb = y, height[0]
			return
		}
	}
}

// invertAxes sets dual, and reports false if the covariance is all but singular.
func (p *Peak) invertAxes() bool {
	sd := p.sd()
	var scaled mat.Dense
	scaled.Apply(func(i, _ int, v float64) float64 { return v / sd[i] }, p.axes)
	p.dual = &mat.Dense{}
	if floats.Max(sd) < horizon && floats.Min(sd) > 1/horizon {
		_ = p.dual.Inverse(&scaled) // a condition error shows in the lengths below
	}
	for i := range sd {
		if p.dual.IsEmpty() && sd[i] >= horizon || !p.dual.IsEmpty() && !(mat.Norm(p.dual.ColView(i), 2) < longestRidge) {
			p.Flaw, p.Along = Flat, append(p.Along, i)
		}
	}
	if p.dual.IsEmpty() && p.Flaw == Sound {
		p.Flaw = Unsettled
	}
	if !p.dual.IsEmpty() {
		p.dual.Apply(func(_, j int, v float64) float64 { return v / sd[j] }, p.dual)
	}
	return p.Flaw == Sound
}

func (p *Peak) sd() []float64 {
	sd := make([]float64, len(p.X))
	for i := range sd {
		sd[i] = floats.Norm(p.axes.RawRowView(i), 2)
	}
	return sd
}

// Covariance returns the inverse of the negated Hessian at a sound peak.
func (p *Peak) Covariance() *mat.SymDense {
	var cov mat.SymDense
	cov.SymOuterK(1, p.axes)
	return &cov
}

// LogMass is Laplace's approximation at a sound peak, up to a constant of the dimension.
func (p *Peak) LogMass() float64 {
	logVolume, _ := mat.LogDet(p.axes)
	return p.LogProb + logVolume
}

// Distance returns how many standard deviations x is from a sound peak.
func (p *Peak) Distance(x []float64) float64 {
	var z mat.VecDense
	z.MulVec(p.dual, mat.NewVecDense(len(x), floats.SubTo(slices.Clone(x), x, p.X)))
	return mat.Norm(&z, 2)
}
