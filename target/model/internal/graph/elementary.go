package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Exp returns exp(a).
func Exp(a *Node) *Node {
	if a.hi <= 0 {
		return expKernel.of(a).within(0, 1)
	}
	return expKernel.of(a).within(0, math.Inf(1))
}

// Sqrt returns the square root of a.
func Sqrt(a *Node) *Node { return sqrtKernel.of(a).within(0, math.Inf(1)) }

// Square returns a*a.
func Square(a *Node) *Node {
	if a.op == sqrtKernel && a.args[0].lo >= 0 {
		return a.args[0]
	}
	return newNode(square{}, a.n, 0, a).within(0, math.Inf(1))
}

// Pow returns a to the power b.
func Pow(a, b *Node) *Node {
	switch {
	case b.n == 1 && b.Is(2):
		return Square(a)
	case a.value != nil && a.source == nil && b.value != nil:
	case a.lo > 0 && a.lo < math.Inf(1) || a.op == expKernel || a.op == logisticKernel:
		return Exp(Mul(b, Log(a))) // which has vector code
	default:
		if log := logOf(a, maxNesting, false); log.positive() && !log.node.infinite {
			return Exp(Mul(b, log.node))
		}
	}
	return powKernel.of(a, b)
}

type square struct{}

func (square) forward(f *frame) { vec.Mul(f.out, f.in[0], f.in[0]) }

func (square) backward(f *frame) {
	vec.MulAdd(f.inAdj[0], f.adj, f.in[0])
	vec.MulAdd(f.inAdj[0], f.adj, f.in[0])
}

var divKernel = &kernel{
	at: func(a, b float64) (v, da, db float64) {
		v, da = a/b, 1/b
		return v, da, -v * da
	},
	each: func(out, da, db, a, b []float64) {
		reciprocal(da, b)
		vec.Div(out, a, b)
		vec.Mul(db, out, da)
		vec.Affine(db, -1, db, 0)
	},
}

func reciprocal(dst, x []float64) { vec.Reciprocal(dst, x) }

var expKernel = &kernel{
	at: func(a, _ float64) (v, da, _ float64) {
		v = exp(a)
		return v, v, 0
	},
	each: func(out, da, _, a, _ []float64) {
		vec.Exp(out, a)
		copy(da, out)
	},
	sum: func(da, _, a, _ []float64) float64 {
		vec.Exp(da, a)
		return pairwiseSum(da)
	},
}

var logKernel = &kernel{
	at: func(a, _ float64) (v, da, _ float64) { return log(a), 1 / a, 0 },
	each: func(out, da, _, a, _ []float64) {
		vec.Log(out, a)
		reciprocal(da, a)
	},
	sum: func(da, _, a, _ []float64) float64 {
		reciprocal(da, a)
		return vec.SumLog(a)
	},
}

var log1pKernel = &kernel{
	at: func(a, _ float64) (v, da, _ float64) { return log1p(a), 1 / (1 + a), 0 },
	each: func(out, da, _, a, _ []float64) {
		vec.Affine(out, 1, a, 1)
		reciprocal(da, out)
		vec.Log1p(out, a)
	},
	sum: func(da, _, a, _ []float64) float64 {
		vec.Affine(da, 1, a, 1)
		sum := vec.SumLog(da)
		if !(math.Abs(sum) >= leastMeanLog*float64(len(a))) {
			vec.Log1p(da, a)
			sum = pairwiseSum(da)
			vec.Affine(da, 1, a, 1)
		}
		reciprocal(da, da)
		return sum
	},
}

// leastMeanLog is the size from which the logarithm of a product of 1+a, each rounded
// by 1e-16, is as accurate as a long sum.
const leastMeanLog = 0.01

var sqrtKernel = &kernel{
	at: func(a, _ float64) (v, da, _ float64) {
		v = math.Sqrt(a)
		return v, 0.5 / v, 0
	},
	each: func(out, da, _, a, _ []float64) {
		for i, x := range a {
			out[i] = math.Sqrt(x)
		}
		vec.Fill(da, 0.5)
		vec.Div(da, da, out)
	},
}

var powKernel = &kernel{at: func(a, b float64) (v, da, db float64) {
	v = math.Pow(a, b)
	switch {
	case b == 0:
	case v == 0:
		da = b * math.Pow(a, b-1)
	default:
		da = b * v / a
	}
	if v != 0 {
		db = v * log(a)
	}
	return v, da, db
}}

// Expm1 returns exp(a)-1.
func Expm1(a *Node) *Node { return expm1Kernel.of(a).within(-1, math.Inf(1)) }

var expm1Kernel = &kernel{at: func(a, _ float64) (v, da, _ float64) { return math.Expm1(a), exp(a), 0 }}
