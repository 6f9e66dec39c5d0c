package adapt

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Diagonal is the rescaling of each coordinate that brings a sample nearest to a
// standard normal in Fisher divergence (Seyboldt, Carlson and Carpenter, arXiv
// 2603.18845). For independent normals it is exact from any two draws.
type Diagonal struct {
	// Scale is (Var x / Var g)^¼ for each coordinate.
	Scale []float64
	// Flat lists the coordinates whose gradient never changed.
	Flat []int
	// Misfit is the greatest 1 + corr(x, g) over the coordinates: 0 if the scales
	// explain all, and near 1 under strong correlation.
	Misfit float64
}

// FitDiagonal fits the scales to s, which has at least two draws. A coordinate
// that did not move keeps its scale from previous, and none gets more than reach
// times its standard deviation, which it would where the density is nearly linear.
func FitDiagonal(s Sample, previous []float64, reach float64) Diagonal {
	dim, meanX, meanG := len(previous), mean(s.Draws), mean(s.Grads)
	vector := func() []float64 { return make([]float64, dim) }
	x, g, xx, gg, xg := vector(), vector(), vector(), vector(), vector()
	for i := range s.Draws {
		// Working in units of the previous scale keeps the squares in range.
		vec.Sub(x, s.Draws[i], meanX)
		vec.Div(x, x, previous)
		vec.Sub(g, s.Grads[i], meanG)
		vec.Mul(g, g, previous)
		vec.MulAdd(xx, x, x)
		vec.MulAdd(gg, g, g)
		vec.MulAdd(xg, x, g)
	}
	fit := Diagonal{Scale: vector()}
	for i := range dim {
		spread := math.Sqrt(xx[i] / float64(len(s.Draws)-1))
		factor := min(math.Sqrt(math.Sqrt(xx[i])/math.Sqrt(gg[i])), reach*spread)
		if gg[i] == 0 {
			factor, fit.Flat = spread, append(fit.Flat, i)
		}
		fit.Scale[i] = previous[i] * factor
		if !(fit.Scale[i] > 0) || math.IsInf(fit.Scale[i], 1) {
			fit.Scale[i] = previous[i]
		}
		if misfit := 1 + xg[i]/math.Sqrt(xx[i])/math.Sqrt(gg[i]); misfit > fit.Misfit {
			fit.Misfit = misfit
		}
	}
	return fit
}

// rescaled returns s centred, with draws divided and gradients multiplied by
// scale, as the columns of two matrices that lie side by side in both.
func (s Sample) rescaled(scale []float64) (both []float64) {
	dim, n := len(scale), len(s.Draws)
	both = make([]float64, 2*n*dim)
	meanX, meanG := mean(s.Draws), mean(s.Grads)
	for i := range n {
		x, g := both[i*dim:][:dim], both[(n+i)*dim:][:dim]
		vec.Sub(x, s.Draws[i], meanX)
		vec.Div(x, x, scale)
		vec.Sub(g, s.Grads[i], meanG)
		vec.Mul(g, g, scale)
	}
	return both
}
