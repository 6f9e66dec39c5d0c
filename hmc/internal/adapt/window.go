package adapt

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
	"gonum.org/v1/gonum/stat"
)

// Window keeps a chain's latest draws, with the log density and gradient at each.
type Window struct {
	dim, capacity int
	added         int
	rows          [][]float64 // a ring; each row is a draw, its gradient and its log density
}

// NewWindow returns a window that forgets all but the last capacity draws.
func NewWindow(dim, capacity int) *Window { return &Window{dim: dim, capacity: capacity} }

// Add copies a draw into the window.
func (w *Window) Add(x, grad []float64, logProb float64) {
	if w.added < w.capacity {
		w.rows = append(w.rows, make([]float64, 2*w.dim+1))
	}
	row := w.rows[w.added%w.capacity]
	copy(row, x)
	copy(row[w.dim:], grad)
	row[2*w.dim] = logProb
	w.added++
}

// Added returns the number of draws ever added.
func (w *Window) Added() int { return w.added }

// row returns the draw that is age steps older than the latest.
func (w *Window) row(age int) []float64 { return w.rows[(w.added-1-age)%w.capacity] }

// Last returns the latest n draws, or as many as there are, oldest first. The
// sample is valid until the next Add.
func (w *Window) Last(n int) (s Sample) {
	for age := min(n, len(w.rows)) - 1; age >= 0; age-- {
		row := w.row(age)
		s.Draws, s.Grads = append(s.Draws, row[:w.dim]), append(s.Grads, row[w.dim:2*w.dim])
	}
	return s
}

// Settled is [Window.Last] without the draws from before the chain reached its
// present level of log density.
func (w *Window) Settled(n int) Sample {
	n = min(n, len(w.rows))
	recent := make([]float64, min(n, max(10, n/3)))
	for age := range recent {
		recent[age] = w.row(age)[2*w.dim]
	}
	level, spread := stat.MeanStdDev(recent, nil)
	tolerance := 4*max(spread, math.Sqrt(float64(w.dim)/2)) + 5
	for age := len(recent); age < n; age++ {
		if math.Abs(w.row(age)[2*w.dim]-level) > tolerance {
			return w.Last(age)
		}
	}
	return w.Last(n)
}

// Fields visits the state for a checkpoint.
func (w *Window) Fields(c *codec.Codec) {
	c.Int(&w.capacity)
	c.Int(&w.added)
	c.Require(w.capacity > 0 && w.added >= 0, "the window of draws has the wrong size")
	if c.Loading() {
		w.rows = nil
	}
	for i := 0; i < min(w.added, w.capacity) && (c.Loading() || i < len(w.rows)); i++ {
		if c.Loading() {
			w.rows = append(w.rows, make([]float64, 2*w.dim+1))
		}
		c.Floats(w.rows[i])
	}
}
