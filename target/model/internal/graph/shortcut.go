package graph

import "slices"

// The forms that keep tails and large shapes cost up to twice what the textbook's
// do, and at most points they gain nothing. So such a node may name a shortcut: a
// cheaper formula that is either right to about 1e-10, or NaN. A log density takes
// its shortcuts, and is computed again without them if it is then not finite.

// WithShortcut returns a node that equals a, and for which [CompileDensity] may
// try quick instead.
func WithShortcut(a, quick *Node) *Node {
	if a.value != nil || is[input](a) || quick.n != a.n {
		return a
	}
	marked := *a
	marked.serial, marked.shortcut, marked.hasShortcuts = serial.Add(1), quick, true
	return &marked
}

// maxSummandDepth bounds the search for shortcuts.
const maxSummandDepth = 64

// shortened returns a with the shortcuts that it reaches through summands alone.
func shortened(a *Node, depth int, done table) *Node {
	if !a.hasShortcuts || depth == 0 {
		return a
	}
	if known := *done.entry(a); known != nil {
		return known
	}
	short := a
	if a.shortcut != nil {
		short = shortened(a.shortcut, depth-1, done)
	} else if first, last := summands(a); first < last {
		args := slices.Clone(a.args)
		for i := first; i < last; i++ {
			args[i] = shortened(args[i], depth-1, done)
		}
		if !slices.Equal(args, a.args) {
			short = unfolded(a.op, a.n, a.work, args...)
		}
	}
	*done.entry(a) = short
	return short
}

// summands returns the range of a's arguments that hand on a NaN, and in which a
// small absolute error stays small.
func summands(a *Node) (first, last int) {
	isCount := func(x *Node) bool { return x.value != nil && x.lo >= -LargeShape && x.hi <= LargeShape }
	switch {
	case is[add](a), is[concat](a), is[rowSums](a), is[slice](a), is[*gather](a), a.op == logAddExpKernel:
		return 0, len(a.args)
	case a.op == keepKernel, a.op == dropKernel, (is[mul](a) || a.op == timesLogKernel) && isCount(a.args[0]):
		return 1, 2
	case is[mul](a) && isCount(a.args[1]):
		return 0, 1
	}
	return 0, 0
}
