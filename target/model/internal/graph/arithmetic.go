package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Add returns the sum of its arguments, element by element.
func Add(a *Node, more ...*Node) *Node {
	for _, b := range more {
		a = binary(add{}, a, b).within(a.lo+b.lo, a.hi+b.hi)
	}
	return a
}

// Mul returns a*b, element by element.
func Mul(a, b *Node) *Node {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, corner := range [...]float64{a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi} {
		if math.IsNaN(corner) { // zero times an open end
			corner = 0
		}
		lo, hi = min(lo, corner), max(hi, corner)
	}
	return binary(mul{}, a, b).within(lo, hi)
}

// Scale returns c*a.
func Scale(c float64, a *Node) *Node { return Mul(a, Const(c)) }

// Shift returns a+c.
func Shift(a *Node, c float64) *Node { return Add(a, Const(c)) }

// Sub returns a-b.
func Sub(a, b *Node) *Node { return Add(a, Scale(-1, b)) }

// Div returns a/b.
func Div(a, b *Node) *Node {
	if (a.value == nil && b.value != nil || b.n < a.n) && !slices.ContainsFunc(b.value, subnormal) {
		return Mul(a, Div(Const(1), b))
	}
	if data, x, ok := positiveMultiple(b); ok && x.n == 1 {
		return Div(Div(a, data), x)
	}
	q := divKernel.of(a, b)
	if a.lo >= 0 && b.lo >= 0 {
		q.within(0, math.Inf(1))
	}
	return q
}

// subnormal reports whether x is so small that 1/x may overflow.
func subnormal(x float64) bool { return x != 0 && math.Abs(x) < 0x1p-1022 }

// positiveMultiple takes apart a vector of positive data times x: an exposure
// times a rate, or weights times a scale. No x can be taken apart again.
func positiveMultiple(a *Node) (data, x *Node, ok bool) {
	if is[mul](a) {
		for i, data := range a.args {
			if x := a.args[1-i]; data.n > 1 && isData(data) && data.lo > 0 && (x.n == 1 || !is[mul](x)) {
				return data, x, true
			}
		}
	}
	return nil, nil, false
}

// binary puts an argument that broadcasts second, where the operators expect it.
func binary(op operator, a, b *Node) *Node {
	if a.n < b.n {
		a, b = b, a
	}
	return newNode(op, a.n, 0, a, b)
}

type add struct{}

func (add) forward(f *frame) {
	if a, b := f.in[0], f.in[1]; len(b) == 1 {
		vec.Affine(f.out, 1, a, b[0])
	} else {
		vec.Add(f.out, a, b)
	}
}

func (add) backward(f *frame) {
	accumulate(f.inAdj[0], f.adj)
	accumulate(f.inAdj[1], f.adj)
}

type mul struct{}

func (mul) forward(f *frame) {
	if a, b := f.in[0], f.in[1]; len(b) == 1 {
		vec.Affine(f.out, b[0], a, 0)
	} else {
		vec.Mul(f.out, a, b)
	}
}

func (mul) backward(f *frame) {
	accumulateProduct(f.inAdj[0], f.adj, f.in[1])
	accumulateProduct(f.inAdj[1], f.adj, f.in[0])
}

// accumulate adds adj to dst, which may be a broadcast scalar's or nil.
func accumulate(dst, adj []float64) {
	switch len(dst) {
	case 0:
	case 1:
		dst[0] += pairwiseSum(adj)
	default:
		vec.Add(dst, dst, adj)
	}
}

// accumulateProduct adds x*y to dst, which may be nil. One of dst and y may be
// a broadcast scalar.
func accumulateProduct(dst, x, y []float64) {
	switch {
	case dst == nil:
	case len(dst) < len(x) && len(y) == 1:
		dst[0] += y[0] * pairwiseSum(x)
	case len(dst) < len(x):
		dst[0] += pairwiseDot(x, y)
	case len(y) == 1:
		vec.AddScaled(dst, dst, y[0], x)
	default:
		vec.MulAdd(dst, x, y)
	}
}
