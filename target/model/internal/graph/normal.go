package graph

import "math"

// LogSqrt2Pi is the logarithm of the standard normal density's divisor.
const LogSqrt2Pi = 0.91893853320467274178

// Phi returns the standard normal distribution function. Log and Log1m of it
// are accurate in both tails.
func Phi(a *Node) *Node { return phiKernel.of(a).within(0, 1) }

var phiKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	return math.Erfc(-a/math.Sqrt2) / 2, math.Exp(-a*a/2 - LogSqrt2Pi), 0
}}

var logPhiKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	v = LogPhi(a)
	return v, math.Exp(-a*a/2 - LogSqrt2Pi - v), 0
}}

// LogPhi returns the logarithm of the standard normal distribution function.
func LogPhi(x float64) float64 {
	switch {
	case x > 0:
		return math.Log1p(-math.Erfc(x/math.Sqrt2) / 2)
	case x > -35:
		return math.Log(math.Erfc(-x/math.Sqrt2) / 2)
	}
	// Erfc underflows soon after, and Mills' ratio's series is exact by here.
	r := 1 / (x * x)
	return -x*x/2 - math.Log(-x) - LogSqrt2Pi + math.Log1p(-r*(1-3*r*(1-5*r*(1-7*r*(1-9*r)))))
}
