package graph

import "math"

// Less returns 1 where a < b, and otherwise 0.
func Less(a, b *Node) *Node { return lessKernel.of(a, b).within(0, 1) }

// Where returns a where the condition is not 0, and otherwise b. What it does
// not select may be NaN.
func Where(condition, a, b *Node) *Node {
	kept, dropped := keepKernel.of(condition, a), dropKernel.of(condition, b)
	if a.value == nil || b.value == nil || a.source != nil || b.source != nil { // Log must find both halves
		kept.keepSource(keepKernel, 2*kept.n, []*Node{condition, a})
		dropped.keepSource(dropKernel, 2*dropped.n, []*Node{condition, b})
	}
	return Add(kept, dropped).within(min(a.lo, b.lo), max(a.hi, b.hi))
}

// Max returns the greater of a and b.
func Max(a, b *Node) *Node { return maxKernel.of(a, b).within(max(a.lo, b.lo), max(a.hi, b.hi)) }

// Min returns the lesser of a and b.
func Min(a, b *Node) *Node { return Scale(-1, Max(Scale(-1, a), Scale(-1, b))) }

// AtMost reports whether the ranges of a and b show that a <= b at any input.
func AtMost(a, b *Node) bool { return a.hi <= b.lo }

// Abs returns |a|.
func Abs(a *Node) *Node { return absKernel.of(a).within(0, math.Inf(1)) }

// RequireAtMost returns a term for a log density: 0 where a <= b, and otherwise
// -Inf. It costs nothing if the ranges of a and b settle that.
func RequireAtMost(a, b *Node) *Node {
	if AtMost(a, b) {
		return Const(0)
	}
	return atMostKernel.of(a, b)
}

var lessKernel = &kernel{at: func(a, b float64) (v, _, _ float64) {
	switch {
	case a < b:
		return 1, 0, 0
	case a >= b:
		return 0, 0, 0
	}
	return math.NaN(), 0, 0
}}

var keepKernel = &kernel{masks: true, at: func(condition, a float64) (v, _, da float64) {
	if condition == 0 {
		return 0, 0, 0
	}
	if math.IsNaN(condition) {
		return condition, 0, 0
	}
	return a, 0, 1
}}

var dropKernel = &kernel{masks: true, at: func(condition, a float64) (v, _, da float64) {
	if condition == 0 {
		return a, 0, 1
	}
	return 0, 0, 0
}}

var maxKernel = &kernel{masks: true, at: func(a, b float64) (v, da, db float64) {
	if a >= b {
		return a, 1, 0
	}
	return max(a, b), 0, 1
}}

var absKernel = &kernel{at: func(a, _ float64) (v, da, _ float64) {
	if a == 0 {
		return 0, 0, 0
	}
	return math.Abs(a), math.Copysign(1, a), 0
}}

var atMostKernel = &kernel{at: func(a, b float64) (v, _, _ float64) {
	if a <= b {
		return 0, 0, 0
	}
	return math.Inf(-1), 0, 0
}}
