package graph

import (
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func TestSmootherIsItsRecursion(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for _, n := range []int{minSmoother, 20, 21} {
		for _, coefficient := range []float64{0.8, -1.1, 0, 1e-200} {
			x, weights := normals(2+n, r), Const(normals(n, r)...)
			x[0] = coefficient
			p := check(t, func(x *Node) *Node {
				a, last, inputs := Slice(x, 0, 1), Slice(x, 1, 1), Square(Slice(x, 2, n))
				var outputs []*Node
				for i := range n {
					last = Add(Slice(inputs, i, 1), Mul(a, last))
					outputs = append(outputs, last)
				}
				return Sum(Mul(Logistic(Concat(outputs...)), weights))
			}, x)
			if !slices.ContainsFunc(p.tape, func(b block) bool { return b.code == codeSmoother }) {
				t.Errorf("%d steps make no smoother", n)
			}
		}
	}
}
