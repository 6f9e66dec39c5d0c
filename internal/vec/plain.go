package vec

import "math"

// The plain Go versions of the elementary functions. Each loop holds the whole
// calculation and no branch that depends on a sign, so that the CPU overlaps many elements.

const expBits = 8

const expSteps = 1 << expBits

var exp2Table = func() (table [expSteps]uint64) {
	for i := range table {
		table[i] = math.Float64bits(math.Exp2(float64(i)/expSteps)) - uint64(i)<<(52-expBits)
	}
	return table
}()

const (
	// rounder, when added, leaves the nearest integer in the low bits of the sum.
	rounder = 0x1.8p52
	// Within this, the exponential is a normal number.
	expRange    = 700
	expStepHigh = 0x1.62e42feep-1 / expSteps // short enough to multiply exactly
	expStepLow  = math.Ln2/expSteps - expStepHigh
)

// reduceExp returns r and scale such that exp(x) = scale exp(r), for x within expRange (Tang, 1989).
func reduceExp(x float64) (r, scale float64) {
	k := x*(expSteps/math.Ln2) + rounder
	bits := math.Float64bits(k)
	k -= rounder
	return x - k*expStepHigh - k*expStepLow, math.Float64frombits(exp2Table[bits%expSteps] + bits<<(52-expBits))
}

func finishExp(r, scale float64) float64 {
	r2 := r * r
	return scale + scale*(r+r2*(1.0/2+r*(1.0/6)+r2*(1.0/24)))
}

// ScalarExp is [Exp] of one number, with half the latency of math.Exp.
func ScalarExp(x float64) float64 {
	if !(x*x < expRange*expRange) {
		return exp(x)
	}
	return finishExp(reduceExp(x))
}

func expPlain(dst, x []float64) {
	for i, v := range x[:len(dst)] {
		if v*v < expRange*expRange {
			dst[i] = finishExp(reduceExp(v))
		} else {
			dst[i] = exp(v)
		}
	}
}

// chunk is the length of a scratch array on the stack.
const chunk = 128

const signBit = 1 << 63

func negativeSize(x float64) float64 { return math.Float64frombits(math.Float64bits(x) | signBit) }

// ifNegative returns a if x has its sign bit set, and otherwise b.
func ifNegative(x, a, b float64) float64 {
	bits, other := math.Float64bits(b), math.Float64bits(a)
	if int64(math.Float64bits(x)) < 0 {
		bits = other // a conditional move, which Go has only for integers
	}
	return math.Float64frombits(bits)
}

// tails sets dst = exp(-|x|).
func tails(dst, x []float64) {
	for i, v := range x[:len(dst)] {
		v = negativeSize(v)
		if v > -expRange {
			dst[i] = finishExp(reduceExp(v))
		} else {
			dst[i] = exp(v)
		}
	}
}

func logisticPlain(dst, x []float64) {
	var scratch [chunk]float64
	for len(dst) > 0 {
		n := min(len(dst), chunk)
		e, out, in := scratch[:n], dst[:n], x[:n]
		tails(e, in)
		for i, v := range in {
			out[i] = ifNegative(v, e[i], 1) / (1 + e[i])
		}
		dst, x = dst[n:], x[n:]
	}
}

func bernoulliPlain(resid, eta, y []float64) (linear, excess float64) {
	var scratch [chunk]float64
	for len(resid) > 0 {
		n := min(len(resid), chunk)
		tail, out, in, outcomes := scratch[:n], resid[:n], eta[:n], y[:n]
		tails(tail, in)
		for i, e := range tail {
			sign := 2*outcomes[i] - 1
			odds := sign * in[i] // in favour of the outcome
			out[i] = sign * ifNegative(odds, 1, e) / (1 + e)
			linear -= ifNegative(odds, odds, 0)
			excess = excess*(1+e) + e
		}
		resid, eta, y = resid[n:], eta[n:], y[n:]
	}
	return linear, excess
}

// compare sets greater = max(a, b), tail = exp(-|a - b|) and weight as [LogAddExp] does.
func compare(greater, tail, weight, a, b []float64) {
	tail, weight, a, b = tail[:len(greater)], weight[:len(greater)], a[:len(greater)], b[:len(greater)]
	for i := range greater {
		gap := a[i] - b[i]
		if a[i] == b[i] { // even if infinite
			gap = 0
		}
		greater[i], weight[i] = ifNegative(gap, b[i], a[i]), gap
	}
	tails(tail, weight)
	for i, e := range tail {
		weight[i] = ifNegative(weight[i], e, 1) / (1 + e)
	}
}

func logAddExpPlain(dst, weight, a, b []float64) {
	var tail [chunk]float64
	for len(dst) > 0 {
		n := min(len(dst), chunk)
		compare(dst[:n], tail[:n], weight, a, b)
		log1pPlain(tail[:n], tail[:n])
		Add(dst[:n], dst[:n], tail[:n])
		dst, weight, a, b = dst[n:], weight[n:], a[n:], b[n:]
	}
}

// splitLog returns f and k such that x = (1 + f) 2^k, with 1 + f from √½ to √2, for a normal x.
func splitLog(x float64) (f, k float64) {
	bits := math.Float64bits(x)
	exponent := int64(bits-sqrtHalfBits) >> 52
	return math.Float64frombits(bits-uint64(exponent)<<52) - 1, float64(exponent)
}

// atanhRest returns 2 atanh(s)/s - 2 by its Taylor series in z = s², for z up to 0.03.
func atanhRest(z float64) float64 {
	w := z * z
	return z*(2.0/3+w*(2.0/7+w*(2.0/11+w*(2.0/15+w*(2.0/19))))) + w*(2.0/5+w*(2.0/9+w*(2.0/13+w*(2.0/17+w*(2.0/21)))))
}

const (
	ln2High = 0x1.62e42feep-1 // short enough to multiply exactly
	ln2Low  = math.Ln2 - ln2High
)

// With s = f/(2+f), log(1+f) = 2 atanh(s) = f - s (f - atanhRest(s²)).
func logPlain(dst, x []float64) {
	for i, v := range x[:len(dst)] {
		if !(v >= minNormal && v <= math.MaxFloat64) {
			dst[i] = log(v)
			continue
		}
		f, k := splitLog(v)
		s := f / (2 + f)
		dst[i] = k*ln2High + (f - (s*(f-atanhRest(s*s)) - k*ln2Low))
	}
}

// log1pPlain adds back what rounding took from 1 + x.
func log1pPlain(dst, x []float64) {
	for i, v := range x[:len(dst)] {
		u := 1 + v
		if !(u >= minNormal && u <= 0x1p52 && v != 0) {
			dst[i] = math.Log1p(v)
			continue
		}
		f, k := splitLog(u)
		s := f / (2 + f)
		dst[i] = k*ln2High + (f - (s*(f-atanhRest(s*s)) - (k*ln2Low + (v-(u-1))/u)))
	}
}
