// Package moments accumulates means, variances and covariances one draw at a time.
package moments

import (
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// Running holds a mean and sums of centred products, by Welford's update, which
// stays accurate however far the mean is from zero.
type Running struct {
	Count    int
	Mean     []float64
	Squares  []float64    // about the mean
	Products linalg.Lower // likewise; empty unless they were asked for
	delta    []float64
}

// New returns the moments of no draws. Products cost dim² for each draw.
func New(dim int, withProducts bool) *Running {
	m := &Running{Mean: make([]float64, dim), Squares: make([]float64, dim), delta: make([]float64, dim)}
	if withProducts {
		m.Products = linalg.NewLower(dim)
	}
	return m
}

// Add takes a draw.
func (m *Running) Add(x []float64) {
	m.Count++
	share := 1 / float64(m.Count)
	vec.Sub(m.delta, x, m.Mean)
	m.shift(share, 1-share)
}

// Merge takes all the draws of other, which has products if m does.
func (m *Running) Merge(other *Running) {
	if other.Count == 0 {
		return
	}
	before := float64(m.Count)
	m.Count += other.Count
	share := float64(other.Count) / float64(m.Count)
	vec.Sub(m.delta, other.Mean, m.Mean)
	m.shift(share, before*share)
	vec.Add(m.Squares, m.Squares, other.Squares)
	if m.Products.Dim > 0 {
		vec.Add(m.Products.Data, m.Products.Data, other.Products.Data)
	}
}

// shift moves the mean by a share of delta, and adds delta's weighted products.
func (m *Running) shift(share, weight float64) {
	vec.AddScaled(m.Mean, m.Mean, share, m.delta)
	for i, d := range m.delta {
		m.Squares[i] += weight * d * d
	}
	for i := range m.Products.Dim {
		row := m.Products.Row(i)
		vec.AddScaled(row, row, weight*m.delta[i], m.delta[:i+1])
	}
}

// Reset forgets every draw.
func (m *Running) Reset() {
	m.Count = 0
	clear(m.Mean)
	clear(m.Squares)
	clear(m.Products.Data)
}

// Fields visits the state for a checkpoint.
func (m *Running) Fields(c *codec.Codec) {
	c.Int(&m.Count)
	c.Floats(m.Mean)
	c.Floats(m.Squares)
	c.Floats(m.Products.Data)
}
