package adapt

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Sample holds draws in their order, and the gradient of the log density at each.
type Sample struct{ Draws, Grads [][]float64 }

// Clone returns a copy that shares no memory with s, which has a draw.
func (s Sample) Clone() Sample {
	rows := slices.Collect(slices.Chunk(slices.Concat(slices.Concat(s.Draws, s.Grads)...), len(s.Draws[0])))
	return Sample{rows[:len(s.Draws)], rows[len(s.Draws):]}
}

// Mean returns the mean of the draws.
func (s Sample) Mean() []float64 { return mean(s.Draws) }

// Split returns the first n draws, and the rest.
func (s Sample) Split(n int) (first, rest Sample) {
	return Sample{s.Draws[:n], s.Grads[:n]}, Sample{s.Draws[n:], s.Grads[n:]}
}

// Thin returns at most n draws, evenly spaced.
func (s Sample) Thin(n int) (thinned Sample) {
	n = min(n, len(s.Draws))
	for i := range n {
		j := i * len(s.Draws) / n
		thinned.Draws, thinned.Grads = append(thinned.Draws, s.Draws[j]), append(thinned.Grads, s.Grads[j])
	}
	return thinned
}

// Misfit judges a covariance Σ, given as the product with a gradient. For a normal
// with that covariance, x + Σg is constant. Misfit is its variance as a share of
// Var x + Var Σg, in the worst coordinate: 0 for a perfect fit, about 1 for none.
// It is NaN if some coordinate never changed.
func (s Sample) Misfit(multiply func(dst, grad []float64)) (worst float64) {
	dim, meanX, meanG := len(s.Draws[0]), mean(s.Draws), mean(s.Grads)
	vector := func() []float64 { return make([]float64, dim) }
	x, y, squares, products := vector(), vector(), vector(), vector()
	for i := range s.Draws {
		vec.Sub(x, s.Grads[i], meanG)
		multiply(y, x)
		vec.Sub(x, s.Draws[i], meanX)
		vec.MulAdd(squares, x, x)
		vec.MulAdd(squares, y, y)
		vec.MulAdd(products, x, y)
	}
	for i := range dim {
		worst = max(worst, 1+2*products[i]/squares[i])
	}
	return worst
}

// Asymmetry tells how far the target is from a normal of any covariance, even
// with far fewer draws than dimensions. For a normal, centred draws and gradients
// have xₐ·g_b = x_b·gₐ and the result is 0; it nears 1 where the two are unrelated.
func (s Sample) Asymmetry() float64 {
	s = s.Thin(24)
	dim, n := len(s.Draws[0]), len(s.Draws)
	ones := make([]float64, dim)
	vec.Fill(ones, 1)
	columns := s.rescaled(ones)
	product := func(a, b int) float64 { return vec.Dot(columns[a*dim:][:dim], columns[(n+b)*dim:][:dim]) }
	var differences, squares float64
	for a := range n {
		for b := range a {
			ab, ba := product(a, b), product(b, a)
			differences, squares = differences+(ab-ba)*(ab-ba), squares+ab*ab+ba*ba
		}
	}
	return differences / squares
}

// SlowestTime returns the autocorrelation time (1+ρ)/(1-ρ) of the coordinate whose
// autocorrelation ρ at lag 1 is greatest.
func (s Sample) SlowestTime() (slowest float64) {
	dim, centre := len(s.Draws[0]), mean(s.Draws)
	change, squares, jumps := make([]float64, dim), make([]float64, dim), make([]float64, dim)
	for i, x := range s.Draws[1:] {
		vec.Sub(change, x, centre)
		vec.MulAdd(squares, change, change)
		vec.Sub(change, x, s.Draws[i])
		vec.MulAdd(jumps, change, change)
	}
	for i := range dim {
		if jumps[i] > 0 {
			slowest = max(slowest, 4*squares[i]/jumps[i]-1)
		}
	}
	return slowest
}

func mean(vectors [][]float64) []float64 {
	sum, offset := make([]float64, len(vectors[0])), make([]float64, len(vectors[0]))
	for _, v := range vectors[1:] {
		// Offsets from the first vector make the mean of a constant exact.
		vec.Sub(offset, v, vectors[0])
		vec.Add(sum, sum, offset)
	}
	vec.AddScaled(sum, vectors[0], 1/float64(len(vectors)), sum)
	return sum
}
