package graph

import "slices"

// seenThrough reports whether an expansion can open op.
func seenThrough(op operator) bool {
	switch op {
	case add{}, mul{}, square{}, divKernel, sqrtKernel, keepKernel, dropKernel:
		return true
	}
	return startsTail(op)
}

// startsTail reports whether op's value may lose a tail that its argument holds.
func startsTail(op operator) bool {
	return op == expKernel || op == logisticKernel || op == phiKernel || op == expm1Kernel || op == tanhKernel
}

// inward returns a with its outermost indexing moved inside the operation that it
// indexes, and a folded constant as the operation that made it.
func inward(a *Node) *Node {
	for range maxSteps {
		if a.source != nil {
			a = a.source
		}
		index := indexOf(a)
		if index == nil {
			break
		}
		inner := pickFrom(a.args[0], index)
		if inner == nil {
			break
		}
		a = inner
	}
	return a
}

// refolded returns a as a constant again, if inward made it of constants.
func refolded(a *Node) *Node {
	if len(a.args) == 0 || slices.ContainsFunc(a.args, func(arg *Node) bool { return arg.value == nil }) || is[*opaque](a) {
		return a
	}
	if s, ok := a.op.(slice); ok {
		return Slice(a.args[0], s.offset, a.n)
	}
	return newNode(a.op, a.n, a.work, a.args...)
}

// indexOf returns the elements that a picks from its argument, or nil.
func indexOf(a *Node) []int {
	switch op := a.op.(type) {
	case *gather:
		return op.index
	case slice:
		index := make([]int, a.n)
		for i := range index {
			index[i] = op.offset + i
		}
		return index
	}
	return nil
}

// pickFrom returns Gather(x, index) in terms of x's arguments, or nil.
func pickFrom(x *Node, index []int) *Node {
	if x.source != nil {
		x = x.source
	}
	switch op := x.op.(type) {
	case *gather:
		return GatherFunc(x.args[0], len(index), func(i int) int { return op.index[index[i]] })
	case slice:
		return GatherFunc(x.args[0], len(index), func(i int) int { return op.offset + index[i] })
	case concat:
		return pickParts(x, index)
	}
	if !seenThrough(x.op) {
		return nil
	}
	args := slices.Clone(x.args)
	for j, arg := range args {
		if arg.n == x.n {
			args[j] = Gather(arg, index)
		}
	}
	return unfolded(x.op, len(index), x.work/x.n*len(index), args...).within(x.lo, x.hi)
}

// pickParts gathers from each part of a Concat that the index touches, and then
// puts the pieces in order. It returns nil if it touches them all.
func pickParts(x *Node, index []int) *Node {
	if len(x.args) == x.n && len(index) == 1 {
		return x.args[index[0]]
	}
	wanted := slices.Compact(slices.Sorted(slices.Values(index)))
	if len(wanted) == x.n {
		return nil
	}
	var pieces []*Node
	start, rest := 0, wanted
	for _, part := range x.args {
		if count, _ := slices.BinarySearch(rest, start+part.n); count > 0 {
			pieces = append(pieces, GatherFunc(part, count, func(i int) int { return rest[i] - start }))
			rest = rest[count:]
		}
		start += part.n
	}
	return GatherFunc(Concat(pieces...), len(index), func(i int) int {
		place, _ := slices.BinarySearch(wanted, index[i])
		return place
	})
}
