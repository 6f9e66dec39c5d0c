package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// These make a shortcut NaN wherever it would not be accurate.

// smallShape is below LargeShape, as a free shape's derivative cancels sooner than the value does.
const smallShape = LargeShape / 10

// RequireSmall returns a term for a shortcut: 0, or NaN where a passes smallShape.
func RequireSmall(a *Node) *Node { return smallKernel.of(a) }

var smallKernel = &kernel{
	at: func(a, _ float64) (v, _, _ float64) {
		if a <= smallShape {
			return 0, 0, 0
		}
		return math.NaN(), 0, 0
	},
}

// leastPlain is the probability from which a rounding error of 1e-16 in it moves
// its logarithm by no more than 1e-10.
const leastPlain = 1e-6

// These are log(p), but NaN below leastPlain, and the second also above 1.
var plainLogKernel, logChanceKernel = newPlainLog(math.Inf(1)), newPlainLog(1)

func newPlainLog(most float64) *kernel {
	return &kernel{
		at: func(p, _ float64) (v, dp, _ float64) {
			if p < leastPlain || p > most {
				return math.NaN(), 0, 0
			}
			return math.Log(p), 1 / p, 0
		},
		each: func(out, dp, _, p, _ []float64) {
			logKernel.each(out, dp, nil, p, nil)
			if allPlain(dp, p, most) {
				return
			}
			for i, v := range p {
				if v < leastPlain || v > most {
					out[i], dp[i] = math.NaN(), 0
				}
			}
		},
		sum: func(dp, _, p, _ []float64) float64 {
			if sum := logKernel.sum(dp, nil, p, nil); allPlain(dp, p, most) {
				return sum
			}
			return math.NaN()
		},
		masks: true,
	}
}

// allPlain reports whether every p is from leastPlain to most. Their reciprocals mostly show the first at once.
func allPlain(reciprocals, p []float64, most float64) bool {
	if !math.IsInf(most, 1) && slices.ContainsFunc(p, func(v float64) bool { return v > most }) {
		return false
	}
	return vec.SumSquares(reciprocals)*leastPlain*leastPlain < 1 || slices.Min(p) >= leastPlain
}

// withPlainLog gives the logarithm of p the plain one as a shortcut, unless it is
// the cheaper of the two, or a threshold cannot show that the plain one is accurate.
func (l logForm) withPlainLog(p *Node) logForm {
	if l.node != nil && !l.product && isModerate(p, maxModerateDepth) {
		l.node = WithShortcut(l.node, plainLogKernel.of(p))
	}
	return l
}

// Limits on the arithmetic of probabilities that isModerate accepts.
const maxModerate, maxModerateDepth = 4, 12

// isModerate reports whether no step from the links to a can magnify a rounding error.
func isModerate(a *Node, depth int) bool {
	if a.source != nil {
		a = a.source
	}
	switch {
	case depth == 0 || a.steps >= maxSteps/2 || a.op == divKernel || a.op == sqrtKernel:
		return false
	case a.op == keepKernel || a.op == dropKernel:
		return isModerate(a.args[1], depth-1)
	case !(a.lo >= -maxModerate && a.hi <= maxModerate):
		return false
	}
	switch a.op.(type) {
	case add, mul, square, slice, *gather, concat, rowSums:
		return !slices.ContainsFunc(a.args, func(arg *Node) bool { return !isModerate(arg, depth-1) })
	}
	return true
}
