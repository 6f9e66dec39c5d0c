package graph

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// A direction is a column less its components along the earlier ones, which
// modified Gram-Schmidt removes (Björck, 1967). With an index it stands for one
// column a group, each zero outside its group's rows.
type direction struct {
	column
	index   []int
	groups  int
	squares []float64 // of each group's length
	along   []column  // the multiples of each earlier direction that were removed
}

// dots returns the inner product of x and y in each of d's groups.
func (d *direction) dots(x, y []float64) []float64 {
	if d.index == nil {
		return []float64{vec.Dot(x, y)}
	}
	dots := make([]float64, d.groups)
	for r, j := range d.index {
		dots[j] += x[r] * y[r]
	}
	return dots
}

func (d *direction) group(row int) int {
	if d.index == nil {
		return 0
	}
	return d.index[row]
}

// remove takes from x its component along d, and adds the multiples to along.
// An error in a multiple leaves some of the component behind, but changes no sum.
func (d *direction) remove(x, along column) {
	multiples := d.dots(d.hi, x.hi)
	for j, square := range d.squares {
		if square == 0 {
			multiples[j] = 0
			continue
		}
		multiples[j] /= square
		if x.lo != nil {
			along.addProduct(j, 1, 0, multiples[j])
		} else {
			along.hi[j] += multiples[j]
		}
	}
	switch {
	case x.lo != nil:
		for r := range x.hi {
			x.addProduct(r, d.hi[r], d.lo[r], -multiples[d.group(r)])
		}
	case d.index == nil:
		vec.AddScaled(x.hi, x.hi, -multiples[0], d.hi)
	default:
		for r, j := range d.index {
			x.hi[r] -= multiples[j] * d.hi[r]
		}
	}
}

const (
	// A sweep that leaves less than this share of a squared length is repeated,
	// since what is left may be its own error (Daniel and others, 1976).
	resweep = 1e-4
	// maxSweeps leave nothing that twice the working precision could resolve.
	maxSweeps = 4
)

// orthogonalise sweeps the earlier directions out of d, whose squares are set.
func (d *direction) orthogonalise(earlier []*direction) {
	for _, e := range earlier {
		d.along = append(d.along, newColumn(make([]float64, e.groups), d.lo != nil))
	}
	shrank := make([]bool, d.groups)
	for range min(maxSweeps, maxSweeps*len(earlier)) {
		for i, e := range earlier {
			e.remove(d.column, d.along[i])
		}
		for j, square := range d.dots(d.hi, d.hi) {
			shrank[j], d.squares[j] = square > 0 && square < resweep*d.squares[j], square
		}
		if !slices.Contains(shrank, true) {
			return
		}
	}
	for j := range shrank {
		if shrank[j] {
			d.squares[j] = 0
		}
	}
}
