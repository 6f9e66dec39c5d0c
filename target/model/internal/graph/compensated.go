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

// accumulate adds a*x to a column that may be empty, and keeps the sum's error.
func (c *column) accumulate(a float64, x []float64) {
	if c.hi == nil {
		c.hi = make([]float64, len(x))
		vec.Affine(c.hi, a, x, 0)
		return
	}
	if c.lo == nil {
		c.lo = make([]float64, len(x))
	}
	for i, v := range x {
		c.addProduct(i, v, 0, a)
	}
}

// scale multiplies each element by its weight.
func (c column) scale(weights []float64) {
	for i := range c.lo {
		c.lo[i] = math.FMA(c.hi[i], weights[i], -(c.hi[i]*weights[i])) + c.lo[i]*weights[i]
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

// sumBlock is the most elements that are added one after another. Halving longer
// sums keeps their error from growing with the number of rows.
const sumBlock = 1024

func pairwiseSum(x []float64) float64 {
	if len(x) <= sumBlock {
		return vec.Sum(x)
	}
	half := len(x) / 2 &^ (sumBlock/2 - 1) // whole vectors
	return pairwiseSum(x[:half]) + pairwiseSum(x[half:])
}

func pairwiseDot(x, y []float64) float64 {
	if len(x) <= sumBlock {
		return vec.Dot(x, y)
	}
	half := len(x) / 2 &^ (sumBlock/2 - 1)
	return pairwiseDot(x[:half], y[:half]) + pairwiseDot(x[half:], y[half:])
}
