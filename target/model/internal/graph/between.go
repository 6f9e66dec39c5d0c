package graph

import "math"

// LogBetween returns the log probability between two points, from the tails at each.
// With F and S for the tails, that is F(b) S(a) (1 - odds(a)/odds(b)), which is as
// accurate on either side of the centre.
//
// Only in a narrow interval does the last factor cancel. There the result is
// quadrature, an estimate that may be nil, if that is within the rounding error.
func LogBetween(a, b Tails, quadrature *Node) *Node {
	outer := Add(b.Lower, a.Upper)
	gap := Add(gapKernel.of(b.Lower, a.Lower), gapKernel.of(a.Upper, b.Upper))
	careful := Add(outer, log1mExpKernel.of(Min(gap, Const(0)))) // rounding may carry the gap past 0
	if quadrature != nil {
		careful = Choose(agreementKernel.of(gap, outer, quadrature), quadrature, careful)
	}
	return WithShortcut(careful, Add(outer, log1mExpKernel.of(gap), requireWideKernel.of(gap)))
}

const (
	// narrowGap is the gap in the log odds below which their difference has lost three digits.
	narrowGap = 1e-3
	// tailRounding bounds the relative error in the logarithm of a tail.
	tailRounding = 1e-13
)

var agreementKernel = &wideKernel{func(x [4]float64) (v float64, _ [4]float64) {
	gap, outer, quadrature := x[0], x[1], x[2]
	if gap > -narrowGap && math.Abs(math.Exp(quadrature-outer)+math.Expm1(gap)) < tailRounding*(1-outer) {
		v = 1
	}
	return v, [4]float64{}
}}

var requireWideKernel = &kernel{at: func(gap, _ float64) (v, _, _ float64) {
	if gap > -narrowGap {
		return math.NaN(), 0, 0
	}
	return 0, 0, 0
}}

// RequirePossible returns logProb, but NaN where it is -Inf. It is for a divisor: a
// density of +Inf would trap a chain.
func RequirePossible(logProb *Node) *Node {
	possible := possibleKernel.of(logProb)
	if logProb.hasShortcuts { // what a shortcut leaves infinite is computed again
		return WithShortcut(possible, logProb)
	}
	return possible
}

var possibleKernel = &kernel{at: func(logProb, _ float64) (v, slope, _ float64) {
	if math.IsInf(logProb, -1) {
		return math.NaN(), 0, 0
	}
	return logProb, 1, 0
}}
