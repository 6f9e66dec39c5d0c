// Package zoo holds densities whose answers are known, for trying and testing
// samplers. Each has a gradient, its moments, its normalising constant and a way
// to make exact draws, and is safe to call from several goroutines.
package zoo

import (
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Density is a target together with its known answers.
type Density struct {
	// Name describes the density in a word or two.
	Name string
	// LogZ is the logarithm of the integral of exp(LogProb).
	LogZ float64
	// Mean and Variance hold each coordinate's moments.
	Mean, Variance []float64

	// eval returns the log density, and overwrites grad unless it is nil.
	eval  func(grad, x []float64) float64
	exact func(dst []float64, r *rng.Rand)
}

var _ target.Differentiable = (*Density)(nil)

// Dim returns the number of coordinates.
func (d *Density) Dim() int { return len(d.Mean) }

// LogProb returns the log density at x, which need not be normalised.
func (d *Density) LogProb(x []float64) float64 { return d.eval(nil, x) }

// LogProbGrad overwrites grad with the gradient at x, and returns the log density.
func (d *Density) LogProbGrad(grad, x []float64) float64 { return d.eval(grad, x) }

// Exact overwrites dst with an exact, independent draw.
func (d *Density) Exact(dst []float64, r *rng.Rand) { d.exact(dst, r) }

// univariate adapts a function that returns a log density and its derivative.
func univariate(f func(x float64) (logProb, slope float64)) func(grad, x []float64) float64 {
	return func(grad, x []float64) float64 {
		logProb, slope := f(x[0])
		if grad != nil {
			grad[0] = slope
		}
		return logProb
	}
}
