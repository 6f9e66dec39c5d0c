package mixture

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// A cloud is weighted points, stored by coordinates so that a fit is vector arithmetic.
type cloud struct {
	n       int
	values  []float64
	weights []float64 // in independent draws
}

func newCloud(dim, n int) *cloud { return &cloud{n, make([]float64, dim*n), make([]float64, n)} }

func (c *cloud) dim() int { return len(c.values) / c.n }

func (c *cloud) column(i int) []float64 { return c.values[i*c.n:][:c.n] }

// within returns the points that have a share in a component, with that much of their weight.
func (c *cloud) within(shares []float64) *cloud {
	const negligible = 0.02
	var rows []int
	for row, share := range shares {
		if share > negligible {
			rows = append(rows, row)
		}
	}
	part := newCloud(c.dim(), len(rows))
	for i := range c.dim() {
		from, to := c.column(i), part.values[i*part.n:]
		for k, row := range rows {
			to[k] = from[row]
		}
	}
	for k, row := range rows {
		part.weights[k] = c.weights[row] * shares[row]
	}
	return part
}

// A view is a cloud in the coordinates of one component after another.
type view struct {
	*cloud
	of        *cloud
	offsets   []float64
	distances []float64 // squared
}

func newView(of *cloud) *view {
	return &view{&cloud{of.n, slices.Clone(of.values), of.weights}, of, make([]float64, len(of.values)), make([]float64, of.n)}
}

func (v *view) from(c *component) {
	dim := len(c.mean)
	for i, mean := range c.mean {
		vec.Affine(v.offsets[i*v.n:][:v.n], 1, v.of.column(i), -mean)
	}
	clear(v.distances)
	for i := range dim {
		vec.MatVec(v.column(i), v.offsets, c.inverse[i*dim:][:dim])
		vec.MulAdd(v.distances, v.column(i), v.column(i))
	}
}
