package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Exp returns exp(a).
func Exp(a *Node) *Node { return expKernel.of(a).within(0, math.Inf(1)) }

// Log returns log(a). It undoes Exp and Logistic exactly, so that the logarithm
// of a constrained parameter neither overflows nor costs anything.
func Log(a *Node) *Node {
	switch a.op {
	case expKernel:
		return a.args[0]
	case logisticKernel:
		return Scale(-1, Softplus(Scale(-1, a.args[0])))
	case phiKernel:
		return logPhiKernel.of(a.args[0])
	}
	if data, x, ok := positiveMultiple(a); ok {
		return Add(Log(x), Log(data))
	}
	return logKernel.of(a)
}

// Log1p returns log(1+a).
func Log1p(a *Node) *Node { return log1pKernel.of(a) }

// Log1m returns log(1-a).
func Log1m(a *Node) *Node {
	switch a.op {
	case logisticKernel:
		return Scale(-1, Softplus(a.args[0]))
	case phiKernel:
		return logPhiKernel.of(Scale(-1, a.args[0]))
	}
	return Log1p(Scale(-1, a))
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
	case a.value != nil && b.value != nil:
	case a.lo > 0 && a.lo < math.Inf(1) || a.op == expKernel || a.op == logisticKernel:
		return Exp(Mul(b, Log(a))) // which has vector code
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

func reciprocal(dst, x []float64) {
	vec.Fill(dst, 1)
	vec.Div(dst, dst, x)
}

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
		return vec.Sum(da)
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
}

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

// Sin returns the sine of a.
func Sin(a *Node) *Node { return sinKernel.of(a).within(-1, 1) }

// Cos returns the cosine of a.
func Cos(a *Node) *Node { return cosKernel.of(a).within(-1, 1) }

// Tanh returns the hyperbolic tangent of a.
func Tanh(a *Node) *Node { return tanhKernel.of(a).within(-1, 1) }

var expm1Kernel = &kernel{at: func(a, _ float64) (v, da, _ float64) { return math.Expm1(a), exp(a), 0 }}

var sinKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	sin, cos := math.Sincos(a)
	return sin, cos, 0
}}

var cosKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	sin, cos := math.Sincos(a)
	return cos, -sin, 0
}}

var tanhKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	v = math.Tanh(a)
	return v, (1 - v) * (1 + v), 0
}}
