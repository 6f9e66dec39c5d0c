package tempered

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/target"
)

// Point holds the log densities at one position, from which that at any β follows.
type Point struct {
	Reference, Target float64
	// Ratio is Target - Reference: the log likelihood, if the reference is the prior.
	Ratio float64
}

var outside = Point{math.Inf(-1), math.Inf(-1), math.Inf(-1)}

// LogProb returns the tempered log density, for β in (0, 1].
func (p Point) LogProb(beta float64) float64 {
	switch {
	case beta == 1:
		return p.Target
	case p.Uncovered():
		return math.Inf(-1)
	}
	return p.Reference + beta*p.Ratio
}

// Shared reports whether the reference and the target both have mass at the point.
func (p Point) Shared() bool { return math.Abs(p.Ratio) <= math.MaxFloat64 }

// Uncovered reports whether the target has mass where the reference has none.
func (p Point) Uncovered() bool { return math.IsInf(p.Ratio, 1) }

// Eval returns the densities at x. NaN and +Inf count as outside the support.
func (p *Path) Eval(x []float64) Point {
	if !p.hasLast || !slices.Equal(x, p.lastX) {
		p.evaluate(nil, x, 1)
	}
	return p.lastPoint
}

// evaluate returns the log density at β, and overwrites grad unless it is nil. It
// passes on a NaN, for the chain to count.
func (p *Path) evaluate(grad, x []float64, beta float64) float64 {
	copy(p.lastX, x)
	p.lastPoint, p.hasLast, p.evaluating = outside, true, true
	logProb := p.evaluateEnds(grad, x, beta)
	p.evaluating = false
	if p.changed == nil && !slices.Equal(x, p.lastX) {
		p.changed = watch.Unchanged(p.pkg, p.lastX, x)
	}
	return logProb
}

func (p *Path) evaluateEnds(grad, x []float64, beta float64) float64 {
	var logQ, other float64
	if grad != nil {
		logQ = p.referenceGrad.LogProbGrad(grad, x)
	} else if p.hasDensity {
		logQ = p.reference.LogProb(x)
	}
	if !(math.Abs(logQ) <= math.MaxFloat64) {
		if p.fromPrior {
			return logQ // the likelihood need not be defined there
		}
		logQ = math.Inf(-1)
	}
	if grad != nil {
		other = p.otherGrad.LogProbGrad(p.scratch, x)
		p.blend(grad, beta)
	} else {
		other = p.other.LogProb(x)
	}
	switch {
	case !(other <= math.MaxFloat64):
		p.noteNaN()
		return other
	case math.IsInf(other, -1):
		return other
	case p.fromPrior:
		p.lastPoint = Point{Reference: logQ, Target: logQ + other, Ratio: other}
	default:
		p.lastPoint = Point{Reference: logQ, Target: other, Ratio: other - logQ}
	}
	return p.lastPoint.LogProb(beta)
}

// blend turns the reference's gradient into the tempered one.
func (p *Path) blend(grad []float64, beta float64) {
	switch {
	case p.fromPrior:
		vec.AddScaled(grad, grad, beta, p.scratch)
	case beta == 1: // the reference's may be undefined
		copy(grad, p.scratch)
	default:
		for i, g := range p.scratch {
			grad[i] = (1-beta)*grad[i] + beta*g
		}
	}
	// A vague prior reaches where gradients overflow, far from the target. A
	// Metropolis step stays exact with any other value there.
	if beta < 1 && math.IsNaN(0*vec.Sum(grad)) {
		for i, g := range grad {
			if math.IsNaN(0 * g) {
				grad[i] = 0
			}
		}
	}
}

// density is the path at one β, as a [target.Derived] and a [target.Posterior].
type density struct {
	path *Path
	beta float64
}

func (d *density) Dim() int                    { return d.path.Dim() }
func (d *density) Derivation() string          { return "tempering" }
func (d *density) LogProb(x []float64) float64 { return d.path.evaluate(nil, x, d.beta) }

// Split gives the reference as the prior, which lets pCN follow the path.
func (d *density) Split() (prior, likelihood target.LogDensity, err error) {
	if d.path.otherGrad != nil {
		return d.path.reference, ratioWithGradient{ratio{d}, make([]float64, d.Dim())}, nil
	}
	return d.path.reference, ratio{d}, nil
}

// exposed returns d with a gradient if the path has one.
func (d *density) exposed() target.LogDensity {
	if d.path.otherGrad != nil {
		return densityWithGradient{d}
	}
	return d
}

type densityWithGradient struct{ *density }

func (d densityWithGradient) LogProbGrad(grad, x []float64) float64 {
	return d.path.evaluate(grad, x, d.beta)
}

// ratio is the tempered likelihood.
type ratio struct{ of *density }

func (l ratio) Dim() int                    { return l.of.Dim() }
func (l ratio) LogProb(x []float64) float64 { return l.after(l.of.LogProb(x)) }

// after returns the tempered ratio of the evaluation that gave logProb.
func (l ratio) after(logProb float64) float64 {
	if !(logProb <= math.MaxFloat64) {
		return logProb
	}
	return l.of.beta * l.of.path.lastPoint.Ratio
}

type ratioWithGradient struct {
	ratio
	priorGrad []float64
}

func (l ratioWithGradient) LogProbGrad(grad, x []float64) float64 {
	logRatio := l.after(l.of.path.evaluate(grad, x, l.of.beta))
	l.of.path.referenceGrad.LogProbGrad(l.priorGrad, x)
	vec.Sub(grad, grad, l.priorGrad)
	return logRatio
}
