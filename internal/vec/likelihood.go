package vec

import "math"

// productBlock is the number of factors between 1/2 and 2 that are multiplied
// before a logarithm is taken: too few to overflow, and whole vectors.
const productBlock = 1000

// SumLog returns the sum of log(x). It multiplies mantissas and adds exponents,
// which adds an absolute error of at most 2⁻⁵² an element to the final rounding.
func SumLog(x []float64) float64 {
	if product, ok := shortProduct(x); ok {
		return math.Log(product)
	}
	mantissa, exponent := 1.0, 0.0
	for len(x) > 0 {
		n := min(len(x), productBlock)
		m, e := splitProduct(x[:n])
		mantissa, exponent, x = mantissa*m, exponent+e, x[n:]
		if len(x) > 0 {
			m, carry := math.Frexp(mantissa)
			mantissa, exponent = m, exponent+float64(carry)
		}
	}
	return math.Log(mantissa) + exponent*math.Ln2
}

// shortProduct multiplies a few factors, if each is too near 1 for that to leave the range.
func shortProduct(x []float64) (product float64, ok bool) {
	const most, greatest = 16, 1e18
	if len(x) > most {
		return 0, false
	}
	product = 1
	for _, v := range x {
		if !(v > 1/greatest && v < greatest) {
			return 0, false
		}
		product *= v
	}
	return product, true
}

// splitProduct returns the product of x as mantissa * 2^exponent. A zero, an
// infinity, a negative number or a NaN makes exponent what the log would be.
func splitProduct(x []float64) (mantissa, exponent float64) {
	switch active() {
	case avx512:
		return splitProductAVX512(first(x), len(x))
	case avx2:
		return splitProductAVX2(first(x), len(x))
	}
	mantissa = 1
	for len(x) > 0 {
		v, taken := x[0], 1
		if len(x) >= 4 && moderate(x[0])|moderate(x[1])|moderate(x[2])|moderate(x[3]) < moderateSpan {
			v, taken = (x[0]*x[1])*(x[2]*x[3]), 4
		}
		x = x[taken:]
		if v >= minNormal && v <= math.MaxFloat64 {
			bits := math.Float64bits(v)
			k := int64(bits-sqrtHalfBits) >> 52
			mantissa *= math.Float64frombits(bits - uint64(k)<<52)
			exponent += float64(k)
		} else {
			exponent += log(v) / math.Ln2
		}
	}
	return mantissa, exponent
}

// moderate is below moderateSpan for an x from 2⁻¹²⁸ to 2¹²⁸, four of which have a normal product.
func moderate(x float64) uint64 { return math.Float64bits(x) - (1023-128)<<52 }

const moderateSpan = 256 << 52

// sqrtHalfBits encodes √½. Mantissas are taken from √½ to √2, so that a number
// near 1 has the exponent 0 and its logarithm loses nothing to cancellation.
const sqrtHalfBits = 0x3fe6a09e667f3bcd

// BernoulliLogit returns the log likelihood of outcomes y, each 0 or 1, with
// log odds eta: the sum of y*eta - log(1 + exp(eta)). It sets resid to the
// gradient, y - logistic(eta), within 3 ulp. Both keep their relative accuracy
// for any eta, and take their limits at an infinite one.
func BernoulliLogit(resid, eta, y []float64) float64 {
	checkLengths(len(eta) == len(resid) && len(y) == len(resid))
	sum := 0.0
	for len(resid) > 0 {
		n := min(len(resid), productBlock)
		linear, excess := bernoulliBlock(resid[:n], eta[:n], y[:n])
		sum -= linear + math.Log1p(excess)
		resid, eta, y = resid[n:], eta[n:], y[n:]
	}
	return sum
}

// bernoulliBlock works on z, the log odds against each outcome, whose negative
// log likelihood is max(z, 0) + log(1 + exp(-|z|)). It returns the sum of
// max(z, 0), and by how much the product of 1 + exp(-|z|) exceeds 1: the product
// itself would round away the terms of outcomes that are nearly certain.
func bernoulliBlock(resid, eta, y []float64) (linear, excess float64) {
	switch active() {
	case avx512:
		return bernoulliAVX512(first(resid), first(eta), first(y), len(resid))
	case avx2:
		return bernoulliAVX2(first(resid), first(eta), first(y), len(resid))
	}
	return bernoulliPlain(resid, eta, y)
}

// LogAddExp sets dst = log(exp(a) + exp(b)), and weight = exp(a - dst), which is
// the derivative of dst by a. Where a and b are the same infinity, so is dst, and
// weight is 1/2. Either output may be either input.
func LogAddExp(dst, weight, a, b []float64) {
	n := len(dst)
	checkLengths(len(weight) == n && len(a) == n && len(b) == n)
	switch active() {
	case avx512:
		logAddExpAVX512(first(dst), first(weight), first(a), first(b), n)
	case avx2:
		logAddExpAVX2(first(dst), first(weight), first(a), first(b), n)
	default:
		logAddExpPlain(dst, weight, a, b)
	}
}

// SumLogAddExp is [LogAddExp] for when only the sum of dst is needed. It overwrites scratch.
func SumLogAddExp(scratch, weight, a, b []float64) (sum float64) {
	if active() != plain {
		LogAddExp(scratch, weight, a, b)
		return Sum(scratch)
	}
	checkLengths(len(weight) == len(scratch) && len(a) == len(scratch) && len(b) == len(scratch))
	var tail [chunk]float64
	for len(scratch) > 0 {
		n, excess := min(len(scratch), chunk), 0.0
		compare(scratch[:n], tail[:n], weight, a, b)
		for _, e := range tail[:n] {
			excess = excess*(1+e) + e // as in bernoulliBlock
		}
		sum += Sum(scratch[:n]) + math.Log1p(excess)
		scratch, weight, a, b = scratch[n:], weight[n:], a[n:], b[n:]
	}
	return sum
}
