package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// gapKernel is b - a, but -Inf if both are.
var gapKernel = &kernel{
	at: gapAt,
	each: func(out, da, db, a, b []float64) {
		vec.Sub(out, b, a)
		vec.Fill(da, -1)
		vec.Fill(db, 1)
		if hasNaN(out) {
			for i := range out {
				out[i], da[i], db[i] = gapAt(a[i], b[i])
			}
		}
	},
	masks: true,
}

func gapAt(a, b float64) (v, da, db float64) {
	if a == b && math.IsInf(a, 0) {
		return math.Inf(-1), 0, 0
	}
	return b - a, -1, 1
}

// nearOne is the logarithm from which 1 - exp(x) would lose six bits.
const nearOne = -1.0 / 64

var log1mExpKernel = &kernel{at: log1mExpAt, each: log1mExpEach, masks: true}

func log1mExpEach(out, dx, _, x, _ []float64) {
	vec.Exp(out, x)
	vec.Affine(dx, 1, out, -1)
	vec.Div(dx, out, dx)
	vec.Affine(out, -1, out, 0)
	vec.Log1p(out, out)
	for i, v := range x {
		if v > nearOne {
			out[i], dx[i], _ = log1mExpAt(v, 0)
		}
	}
}

func log1mExpAt(x, _ float64) (v, dx, _ float64) {
	if x > -math.Ln2 {
		rest := -math.Expm1(x)
		return log(rest), (rest - 1) / rest, 0
	}
	e := exp(x)
	return math.Log1p(-e), e / (e - 1), 0
}

// hazardKernel is log(1 - exp(-exp(x))), of the complementary log-log link.
var hazardKernel = &kernel{
	at: hazardAt,
	each: func(out, dx, _, x, _ []float64) {
		const block = 256
		var hazards [block]float64
		for start := 0; start < len(x); start += block {
			end := min(start+block, len(x))
			minus := hazards[:end-start]
			vec.Exp(minus, x[start:end])
			vec.Affine(minus, -1, minus, 0)
			log1mExpEach(out[start:end], dx[start:end], nil, minus, nil)
			vec.Mul(dx[start:end], dx[start:end], minus)
		}
		for i, v := range x {
			if v < hazardIsAll || v > hazardIsCertain {
				out[i], dx[i], _ = hazardAt(v, 0)
			}
		}
	},
}

// Beyond these log hazards, the probability is the hazard, or 1, to every digit.
const hazardIsAll, hazardIsCertain = -40, 7

func hazardAt(x, _ float64) (v, dx, _ float64) {
	switch {
	case x < hazardIsAll:
		return x, 1, 0
	case x > hazardIsCertain:
		return 0, 0, 0
	}
	hazard := exp(x)
	v, dx, _ = log1mExpAt(-hazard, 0)
	return v, -hazard * dx, 0
}

// nearZeroKernel is log, which is log(1+x) found some other way, unless x is so
// small that only log1p keeps its digits.
var nearZeroKernel = &kernel{
	at: nearZeroAt,
	each: func(out, dx, dlog, x, log []float64) {
		for i, v := range x {
			out[i], dx[i], dlog[i] = log[i], 0, 1
			if v*v < nearZero*nearZero {
				out[i], dx[i], dlog[i] = nearZeroAt(v, 0)
			}
		}
	},
	masks: true,
}

const nearZero = 1e-3

func nearZeroAt(x, log float64) (v, dx, dlog float64) {
	if x*x < nearZero*nearZero {
		return log1p(x), 1 / (1 + x), 0
	}
	return log, 0, 1
}
