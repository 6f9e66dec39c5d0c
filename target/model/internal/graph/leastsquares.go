package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// reduceSquares gives the sum of squares of a linear form a cost that does not
// grow with its length.
//
// For A = QR, |Aθ| = |Rθ|. The observations are one column of A, with the
// coefficient 1, so no large sums of squares are subtracted, and nothing is
// inverted, so the rank of A does not matter. Effects that share an index are
// projected out first, group by group, which leaves one row a group for each.
//
// If a column is nearly a combination of the others, as data with a large offset
// are, its elements of R cancel in Rθ. Then R and that product are computed in
// twice the working precision.
func reduceSquares(a *Node) *Node {
	if !is[sumSquares](a) {
		return a
	}
	residual, scale, weights := a.args[0], Const(1), Const(1)
	for is[mul](residual) && residual.uses == 1 && isLinear(residual) {
		x, y := residual.args[0], residual.args[1]
		switch {
		case y.n == 1:
			residual, scale = x, times(scale, y)
		case isData(y):
			residual, weights = x, times(weights, y)
		default:
			residual, weights = y, times(weights, x)
		}
	}
	for _, precise := range []bool{false, true} {
		form, ok := takeApart(residual, true).withOneIndex()
		if !ok {
			break
		}
		qr, ok := form.factorise(weights, precise)
		if !ok {
			break
		}
		if precise || !qr.cancels {
			return times(qr.squaredNorm(), Square(scale))
		}
	}
	return a
}

func sumOfSquares(a *Node) *Node { return newNode(sumSquares{}, 1, 0, a) }

// A factorisation writes a linear form along orthogonal directions.
type factorisation struct {
	directions []*direction // one for each of effects, then for each element of theta
	effects    []*Node
	theta      *Node
	cancels    bool // whether the working precision is too little
}

// Shares of a column's squared length that are left in its direction.
const (
	cancelled = 1e-10 // five digits are lost
	dependent = 1e-29 // only rounding error is left, as of an intercept beside groups
)

// factorise overwrites the form's columns. It fails if their squares are out of range.
func (f *linearForm) factorise(weights *Node, precise bool) (qr factorisation, ok bool) {
	columns, coefs := f.dense()
	if len(coefs) == 0 {
		return qr, false
	}
	qr.theta = Concat(coefs...)
	for _, g := range f.groups {
		qr.effects = append(qr.effects, g.effects)
		qr.directions = append(qr.directions, &direction{column: newColumn(slices.Clone(f.spread(g.weight)), precise), index: g.index, groups: g.effects.n})
	}
	for values := range slices.Chunk(columns, f.n) {
		qr.directions = append(qr.directions, &direction{column: newColumn(values, precise), groups: 1})
	}
	copy(qr.directions[len(qr.directions)-1].lo, f.offset.lo)
	for k, d := range qr.directions {
		if weights.n > 1 {
			d.scale(weights.value)
		}
		d.squares = d.dots(d.hi, d.hi)
		whole := vec.Sum(d.squares)
		if !(whole > 1e-200 && whole < 1e200) && slices.ContainsFunc(d.hi, func(v float64) bool { return v != 0 }) {
			return qr, false
		}
		d.orthogonalise(qr.directions[:k])
		left, observed := vec.Sum(d.squares), f.offset.hi != nil && k == len(qr.directions)-1
		qr.cancels = qr.cancels || left < cancelled*whole && (observed || left > dependent*whole)
	}
	return qr, true
}

// squaredNorm adds up the squares of the coordinates along each direction.
func (qr factorisation) squaredNorm() *Node {
	terms, dense := len(qr.effects), qr.directions[len(qr.effects):]
	p, precise := len(dense), dense[0].lo != nil
	columns, squares := make([]column, p), make([]float64, p)
	for k, d := range dense {
		columns[k] = newColumn(make([]float64, p), precise)
		for j, multiple := range d.along[terms:] {
			columns[k].hi[j] = multiple.hi[0]
			if precise {
				columns[k].lo[j] = multiple.lo[0]
			}
		}
		columns[k].hi[k], squares[k] = 1, d.squares[0]
	}
	norm := sumOfSquares(qr.coordinates(nil, columns, squares))
	for i, d := range qr.directions[:terms] {
		columns := []column{newColumn(slices.Repeat([]float64{1}, d.groups), precise)}
		for _, later := range qr.directions[i+1:] {
			columns = append(columns, later.along[i])
		}
		norm = Add(norm, sumOfSquares(qr.coordinates(qr.effects[i:], columns, d.squares)))
	}
	return norm
}

// coordinates returns the sum of the effects and the elements of theta, each times
// its column, with every row times the root of its square.
func (qr factorisation) coordinates(effects []*Node, columns []column, squares []float64) *Node {
	lengths := make([]float64, len(squares))
	for i, square := range squares {
		lengths[i] = math.Sqrt(square)
	}
	if columns[0].lo != nil {
		args := slices.Clone(effects)
		for k := range qr.theta.n {
			args = append(args, Slice(qr.theta, k, 1))
		}
		return Mul(newNode(&compensated{columns}, len(lengths), len(lengths), args...), Const(lengths...))
	}
	var matrix []float64
	for k, c := range columns {
		c.scale(lengths)
		if k >= len(effects) {
			matrix = append(matrix, c.hi...)
		}
	}
	sum := newDesign(matrix, qr.theta)
	for k, e := range effects {
		sum = Add(sum, Mul(e, Const(columns[k].hi...)))
	}
	return sum
}
