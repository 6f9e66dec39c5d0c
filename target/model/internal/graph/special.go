package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// Lgamma returns log|Γ(a)|.
func Lgamma(a *Node) *Node { return lgammaKernel.of(a) }

// LogRising returns log(Γ(a+b) / (Γ(a) a^b)), which tends to 0 as a grows. The
// difference of the log gammas would leave only rounding error there.
func LogRising(a, b *Node) *Node { return logRisingKernel.of(a, b) }

// timesLog returns a*log, where log is a logarithm, with 0*log(0) = 0.
func timesLog(a, log *Node) *Node {
	if a.lo > 0 || a.hi < 0 || log.value != nil && log.lo > math.Inf(-1) {
		return Mul(a, log)
	}
	return timesLogKernel.of(a, log)
}

// XLogY returns x*log(y), with 0*log(0) = 0.
func XLogY(x, y *Node) *Node {
	if (y.op == expKernel || y.op == logisticKernel) && !y.infinite { // the logarithm is finite
		return Mul(x, Log(y))
	}
	return timesLog(x, Log(y))
}

var timesLogKernel = &kernel{
	at: timesLogAt,
	each: func(out, da, dlog, a, log []float64) {
		vec.Mul(out, a, log)
		copy(da, log)
		copy(dlog, a)
		if math.IsNaN(vec.Sum(out)) {
			for i := range out {
				out[i], da[i], dlog[i] = timesLogAt(a[i], log[i])
			}
		}
	},
	masks: true,
}

func timesLogAt(a, log float64) (v, da, dlog float64) {
	if a == 0 && math.IsInf(log, -1) {
		return 0, 0, 0
	}
	return a * log, log, a
}

var lgammaKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) { return lgamma(a), digamma(a), 0 }}

var logRisingKernel = &kernel{at: func(a, b float64) (v, da, db float64) {
	c := a + b
	if a < stirlingFrom {
		db = digamma(c) - math.Log(a)
		return lgamma(c) - lgamma(a) - b*math.Log(a), digamma(c) - digamma(a) - b/a, db
	}
	log := math.Log1p(b / a)
	restC, slopeC := stirlingRest(c)
	restA, slopeA := stirlingRest(a)
	db = log - 0.5/c + slopeC
	return (c-0.5)*log - b + restC - restA, log - b/a + 0.5*b/a/c + slopeC - slopeA, db
}}

// stirlingFrom is where stirlingRest becomes exact to rounding.
const stirlingFrom = 20

// stirlingRest returns lgamma(x) - (x-1/2) log x + x - log(2π)/2 and its slope.
func stirlingRest(x float64) (rest, slope float64) {
	r := 1 / (x * x)
	rest = (1.0/12 - r*(1.0/360-r*(1.0/1260-r*(1.0/1680-r/1188)))) / x
	slope = -r * (1.0/12 - r*(1.0/120-r*(1.0/252-r*(1.0/240-r/132))))
	return rest, slope
}

func lgamma(x float64) float64 {
	v, _ := math.Lgamma(x)
	return v
}

// digamma steps up to Stirling's series. Gonum's stops early, and is off by 1e-10.
func digamma(x float64) float64 {
	const seriesFrom = 10 // where its slope is right to 2e-14
	if x <= 0 {
		if x == math.Floor(x) {
			return math.NaN()
		}
		return digamma(1-x) - math.Pi/math.Tan(math.Pi*(x-math.Round(x)))
	}
	steps := 0.0
	for ; x < seriesFrom; x += 2 {
		steps += (2*x + 1) / (x * (x + 1))
	}
	_, slope := stirlingRest(x)
	return math.Log(x) - 0.5/x + slope - steps
}
