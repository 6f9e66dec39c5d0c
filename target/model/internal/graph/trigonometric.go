package graph

import "math"

// Sin returns the sine of a.
func Sin(a *Node) *Node { return sinKernel.of(a).within(-1, 1) }

// Cos returns the cosine of a.
func Cos(a *Node) *Node { return cosKernel.of(a).within(-1, 1) }

// Tanh returns the hyperbolic tangent of a.
func Tanh(a *Node) *Node { return tanhKernel.of(a).within(-1, 1) }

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
	if math.Abs(a) < 2 {
		return v, (1 - v) * (1 + v), 0
	}
	e := exp(-2 * math.Abs(a)) // 1-v would lose the tail
	return v, 4 * e / ((1 + e) * (1 + e)), 0
}}

// LogSech returns log(1/cosh(a)), with all its digits near 0.
func LogSech(a *Node) *Node { return logSechKernel.of(a).within(math.Inf(-1), 0) }

var logSechKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	size := math.Abs(a)
	if size < 0.5 {
		t := math.Tanh(a)
		return -log1p(t*t/(1-t*t)) / 2, -t, 0
	}
	e := exp(-2 * size)
	return math.Ln2 - size - log1p(e), math.Copysign((1-e)/(1+e), -a), 0
}}
