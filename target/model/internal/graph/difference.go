package graph

import "slices"

// Floating-point subtraction of close numbers is exact, so y - mu keeps every
// digit however large an offset the two share. A rewrite that scales, adds up or
// reorders them before it subtracts would lose those digits. This file says
// which sums must stay as they are written, and frees the commonest of the rest.

// rounds reports whether op's result has a rounding error of its own size, as
// against data and parameters that were only picked out, negated or added.
func rounds(op operator, args []*Node) bool {
	switch op.(type) {
	case input, slice, *gather, concat, add:
		return false
	case mul:
		return !isSign(args[1])
	}
	return true
}

// isSign reports whether a is a constant whose elements are 1 or -1.
func isSign(a *Node) bool {
	return a.value != nil && !slices.ContainsFunc(a.value, func(v float64) bool { return v != 1 && v != -1 })
}

// exactDifference reports whether a adds values that carry no rounding error. A
// vector of data and a scalar do not count, since centre has taken their offset away.
func exactDifference(a *Node) bool {
	return is[add](a) && !a.rounded && (a.args[0].value == nil || a.args[1].n == a.n)
}

// isResidual reports whether a adds data to another vector.
func isResidual(a *Node) bool {
	return is[add](a) && a.args[1].n > 1 &&
		slices.ContainsFunc(a.args, func(x *Node) bool { return x.value != nil && !x.rounded })
}

// largeOffset is the ratio of the data's size to their range from which centring
// them is worth an addition. Below it, a rewrite loses under ten bits.
const largeOffset = 1 << 10

// centre turns data + s into (data - c) + (c + s), where c is among the data and
// close enough to the others that the subtraction is exact.
func centre(a *Node) *Node {
	if !is[add](a) || a.n == 1 || a.args[1].n > 1 || !isData(a.args[0]) {
		return a
	}
	data := a.args[0]
	if largeOffset*(data.hi-data.lo) >= max(data.lo, -data.hi) {
		return a
	}
	return Add(Shift(data, -data.lo), Shift(a.args[1], data.lo))
}

// shiftedEffects returns a as Gather(effects + s), if it is Gather(effects) + s for
// a scalar or for effects of the same groups, and otherwise nil. The sum is then
// the same in every bit, and no factorisation takes it apart.
func shiftedEffects(a *Node) *Node {
	g, ok := a.args[0].op.(*gather)
	if !ok || !exactDifference(a) {
		return nil
	}
	effects, s := a.args[0].args[0], a.args[1]
	if other, ok := s.op.(*gather); ok && s.args[0].n == effects.n && slices.Equal(other.index, g.index) {
		s = s.args[0]
	} else if s.n > 1 {
		return nil
	}
	return unfolded(g, a.n, 0, Add(effects, s))
}
