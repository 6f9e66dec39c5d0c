package shape

import (
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// moments holds a running mean and sums of centred products, by Welford's update,
// which stays accurate however far the mean is from zero.
type moments struct {
	count    int
	mean     []float64
	squares  []float64
	products linalg.Lower // empty above MaxDense
	delta    []float64
}

func newMoments(dim int) moments {
	m := moments{mean: make([]float64, dim), squares: make([]float64, dim), delta: make([]float64, dim)}
	if dim <= MaxDense {
		m.products = linalg.NewLower(dim)
	}
	return m
}

func (m *moments) add(x []float64) {
	m.count++
	share := 1 / float64(m.count)
	vec.Sub(m.delta, x, m.mean)
	vec.AddScaled(m.mean, m.mean, share, m.delta)
	for i, d := range m.delta {
		m.squares[i] += (1 - share) * d * d
	}
	for i := range m.products.Dim {
		row := m.products.Row(i)
		vec.AddScaled(row, row, (1-share)*m.delta[i], m.delta[:i+1])
	}
}

func (m *moments) reset() {
	m.count = 0
	clear(m.mean)
	clear(m.squares)
	clear(m.products.Data)
}

func (m *moments) fields(c *codec.Codec) {
	c.Int(&m.count)
	c.Floats(m.mean)
	c.Floats(m.squares)
	c.Floats(m.products.Data)
}
