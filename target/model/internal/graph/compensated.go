package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// A column holds hi + lo in each element, which is twice the working precision
// (Dekker, 1971), or only hi if lo is nil.
type column struct{ hi, lo []float64 }

func newColumn(hi []float64, precise bool) column {
	if precise {
		return column{hi, make([]float64, len(hi))}
	}
	return column{hi: hi}
}

// twoSum returns a+b and its rounding error.
func twoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// addProduct adds (hi+lo)*x to element i.
func (c column) addProduct(i int, hi, lo, x float64) {
	product := float64(hi * x) // the conversion forbids fusing it with the sum
	sum, rest := twoSum(c.hi[i], product)
	c.hi[i], c.lo[i] = twoSum(sum, rest+c.lo[i]+math.FMA(hi, x, -product)+lo*x)
}

// scale multiplies each element by its weight.
func (c column) scale(weights []float64) {
	for i := range c.lo {
		c.lo[i] = math.FMA(c.hi[i], weights[i], -(c.hi[i] * weights[i]))
	}
	vec.Mul(c.hi, c.hi, weights)
}

// compensated is the sum of its arguments times their columns, rounded once.
type compensated struct{ columns []column }

func (c *compensated) forward(f *frame) {
	clear(f.out)
	clear(f.work)
	sum := column{f.out, f.work}
	for j, x := range f.in {
		for i, hi := range c.columns[j].hi {
			sum.addProduct(i, hi, c.columns[j].lo[i], At(x, i))
		}
	}
}

func (c *compensated) backward(f *frame) {
	for j, dst := range f.inAdj {
		accumulateProduct(dst, f.adj, c.columns[j].hi)
	}
}

// pairwiseSum returns the sum of x, with an error that hardly grows with its length.
func pairwiseSum(x []float64) float64 {
	const block = 256
	if len(x) <= block {
		return vec.Sum(x)
	}
	return pairwiseSum(x[:len(x)/2]) + pairwiseSum(x[len(x)/2:])
}
