package adapt

import (
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// Window keeps a chain's latest draws and the gradients there.
type Window struct {
	dim, capacity int
	added         int
	draws, grads  []float64 // rings of capacity vectors
}

// NewWindow returns a window that forgets all but the last capacity draws.
func NewWindow(dim, capacity int) *Window { return &Window{dim: dim, capacity: capacity} }

// Add copies a draw and its gradient.
func (w *Window) Add(x, grad []float64) {
	if w.draws == nil {
		w.draws, w.grads = make([]float64, 0, w.capacity*w.dim), make([]float64, 0, w.capacity*w.dim)
	}
	if w.added < w.capacity {
		w.draws, w.grads = append(w.draws, x...), append(w.grads, grad...)
	} else {
		at := w.added % w.capacity * w.dim
		copy(w.draws[at:], x)
		copy(w.grads[at:], grad)
	}
	w.added++
}

// Added returns the number of draws ever added.
func (w *Window) Added() int { return w.added }

// Last returns the latest n draws, or as many as there are, oldest first. The
// sample is valid until the next Add.
func (w *Window) Last(n int) Sample {
	var s Sample
	for i := w.added - min(n, w.added, w.capacity); i < w.added; i++ {
		at := i % w.capacity * w.dim
		s.Draws, s.Grads = append(s.Draws, w.draws[at:at+w.dim]), append(s.Grads, w.grads[at:at+w.dim])
	}
	return s
}

// Fields visits the state for a checkpoint.
func (w *Window) Fields(c *codec.Codec) {
	c.Int(&w.capacity)
	c.Int(&w.added)
	c.VarFloats(&w.draws)
	c.VarFloats(&w.grads)
	c.Require(w.capacity > 0 && w.added >= 0 && len(w.draws) == min(w.added, w.capacity)*w.dim && len(w.grads) == len(w.draws), "the window of draws has the wrong size")
}

// Sample holds draws, and the gradient of the log density at each.
type Sample struct{ Draws, Grads [][]float64 }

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
