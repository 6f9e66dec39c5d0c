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
	v = logNormalCDF(a)
	if a <= millsFrom { // the difference of the logarithms would cancel
		return v, -a / (1 + millsSeries(a)), 0
	}
	return v, math.Exp(-a*a/2 - LogSqrt2Pi - v), 0
}}

// logPhiDifferenceKernel is log(Φ(a) - Φ(b)).
var logPhiDifferenceKernel = &kernel{at: func(a, b float64) (v, da, db float64) {
	if a+b > 0 { // the lower tail has the digits
		v, db, da = logPhiDifferenceBelow(-b, -a)
		return v, -da, -db
	}
	return logPhiDifferenceBelow(a, b)
}}

func logPhiDifferenceBelow(a, b float64) (v, da, db float64) {
	if a > millsFrom {
		p := (math.Erfc(-a/math.Sqrt2) - math.Erfc(-b/math.Sqrt2)) / 2
		return log(p), exp(-a*a/2-LogSqrt2Pi) / p, -exp(-b*b/2-LogSqrt2Pi) / p
	}
	logA, slopeA, _ := logPhiKernel.at(a, 0)
	logB, slopeB, _ := logPhiKernel.at(b, 0)
	if math.IsInf(logB, -1) {
		return logA, slopeA, 0
	}
	rest, slope, _ := log1mExpAt(logB-logA, 0)
	return logA + rest, slopeA * (1 - slope), slopeB * slope
}

// logNormalCDF returns the logarithm of the standard normal distribution function.
func logNormalCDF(x float64) float64 {
	switch {
	case x > 0:
		return math.Log1p(-math.Erfc(x/math.Sqrt2) / 2)
	case x > millsFrom:
		return math.Log(math.Erfc(-x/math.Sqrt2) / 2)
	}
	return -x*x/2 - math.Log(-x) - LogSqrt2Pi + math.Log1p(millsSeries(x))
}

// Erfc underflows soon after millsFrom, and millsSeries is exact by there.
const millsFrom = -35

// millsSeries returns |x| Φ(x)/φ(x) - 1, far in the lower tail.
func millsSeries(x float64) float64 {
	r := 1 / (x * x)
	return -r * (1 - 3*r*(1-5*r*(1-7*r*(1-9*r))))
}
