package graph

import "github.com/ergodic-go/ergodic/internal/vec"

// mulAdd is a*s + c in one pass, for a scalar s.
type mulAdd struct{}

func (mulAdd) forward(f *frame) {
	if a, s, c := f.in[0], f.in[1][0], f.in[2]; len(c) == 1 {
		vec.Affine(f.out, s, a, c[0])
	} else {
		vec.AddScaled(f.out, c, s, a)
	}
}

func (mulAdd) backward(f *frame) {
	mul{}.backward(f)
	accumulate(f.inAdj[2], f.adj)
}

// parabola is s*(a+t)² + c, for scalars t, s and c: a normal log density.
type parabola struct{}

func (parabola) forward(f *frame) {
	shifted := f.work[:len(f.out)]
	vec.Affine(shifted, 1, f.in[0], f.in[1][0])
	vec.Mul(f.out, shifted, shifted)
	vec.Affine(f.out, f.in[2][0], f.out, f.in[3][0])
}

func (parabola) backward(f *frame) {
	shifted, weighted := f.work[:len(f.out)], f.work[len(f.out):]
	vec.Mul(weighted, f.adj, shifted)
	slope := []float64{2 * f.in[2][0]}
	accumulateProduct(f.inAdj[0], weighted, slope)
	accumulateProduct(f.inAdj[1], weighted, slope)
	accumulateProduct(f.inAdj[2], weighted, shifted)
	accumulate(f.inAdj[3], f.adj)
}

// addMul is (a+t)*s, for scalars t and s. It adds first, which may be exact.
type addMul struct{}

func (addMul) forward(f *frame) {
	vec.Affine(f.work, 1, f.in[0], f.in[1][0])
	vec.Affine(f.out, f.in[2][0], f.work, 0)
}

func (addMul) backward(f *frame) {
	accumulateProduct(f.inAdj[0], f.adj, f.in[2])
	accumulateProduct(f.inAdj[1], f.adj, f.in[2])
	accumulateProduct(f.inAdj[2], f.adj, f.work)
}
