package graph

import "slices"

// maxHoist is the number of additions and multiplications that Join looks under.
const maxHoist = 4

// Join is Concat, except that one formula of links in every part becomes that
// formula on vectors, so that Log expands it once.
func Join(parts ...*Node) *Node {
	if joined := hoist(parts, maxHoist); joined != nil {
		return joined
	}
	return Concat(parts...)
}

// hoist returns the parts joined, or nil if it finds no link in them.
func hoist(parts []*Node, depth int) *Node {
	first, n := parts[0], 0
	if picked := pickedTogether(parts); picked != nil {
		return picked
	}
	lo, hi := first.lo, first.hi
	for _, part := range parts {
		if part.op != first.op {
			return nil
		}
		n, lo, hi = n+part.n, min(lo, part.lo), max(hi, part.hi)
	}
	switch {
	case allOne(parts):
		return nil
	case startsTail(first.op):
		return first.op.(*kernel).of(Concat(argumentOfEach(parts, 0)...)).within(lo, hi)
	case depth == 0 || n > len(parts) || !is[add](first) && !is[mul](first):
		return nil
	}
	args := []*Node{hoist(argumentOfEach(parts, 0), depth-1), hoist(argumentOfEach(parts, 1), depth-1)}
	if args[0] == nil && args[1] == nil {
		return nil
	}
	for j := range args {
		if args[j] == nil {
			args[j] = Stack(argumentOfEach(parts, j))
		}
	}
	return binary(first.op, args[0], args[1]).within(lo, hi)
}

// pickedTogether returns the parts as one Gather, if they are elements of one link.
func pickedTogether(parts []*Node) *Node {
	first := parts[0]
	if slices.ContainsFunc(parts, func(a *Node) bool { return !is[slice](a) || a.n > 1 || a.args[0] != first.args[0] }) ||
		!startsTail(first.args[0].op) {
		return nil
	}
	return GatherFunc(first.args[0], len(parts), func(i int) int { return parts[i].op.(slice).offset })
}

// allOne reports whether the parts are all one formula.
func allOne(parts []*Node) bool {
	return !slices.ContainsFunc(parts, func(a *Node) bool { return !same(a, parts[0], maxLikeness) })
}

// Stack is Join for scalars, except that it returns one if they are all the same.
func Stack(scalars []*Node) *Node {
	if allOne(scalars) {
		return scalars[0]
	}
	return Join(scalars...)
}
