package graph

import (
	"math"
	"slices"
)

// Choose is [Where], except that under a constant condition each element is
// computed by its own branch alone. It may return one value for all.
func Choose(condition, a, b *Node) *Node {
	if condition.value == nil {
		return Where(condition, a, b)
	}
	var rows [2][]int
	for i, v := range condition.value {
		if v != 0 {
			rows[0] = append(rows[0], i)
		} else {
			rows[1] = append(rows[1], i)
		}
	}
	switch {
	case rows[1] == nil:
		return a
	case rows[0] == nil:
		return b
	}
	place := make([]int, condition.n)
	for at, i := range slices.Concat(rows[0], rows[1]) {
		place[i] = at
	}
	return Gather(Concat(only(a, rows[0]), only(b, rows[1])), place)
}

// maxRestriction is how many operations deep a restriction to some rows goes.
const maxRestriction = 32

// only returns Gather(a, rows), with a's elementwise operations done on those rows alone.
func only(a *Node, rows []int) *Node {
	return Tile(restriction{rows, table{}}.of(a, maxRestriction), len(rows))
}

type restriction struct {
	rows []int
	done table
}

func (r restriction) of(a *Node, depth int) *Node {
	if a.n == 1 {
		return a
	}
	if known := *r.done.entry(a); known != nil {
		return known
	}
	var part *Node
	switch {
	case is[*gather](a):
		part = pickFrom(a, r.rows)
	case depth > 0 && (is[add](a) || is[mul](a) || is[square](a) || is[*kernel](a) || is[*wideKernel](a)):
		args := make([]*Node, len(a.args))
		for j, arg := range a.args {
			args[j] = r.of(arg, depth-1)
		}
		part = newNode(a.op, len(r.rows), a.work/a.n*len(r.rows), args...).within(a.lo, a.hi)
	default:
		part = Gather(a, r.rows)
	}
	if a.check != nil {
		part = Checked(part, *a.check)
	}
	if a.shortcut != nil {
		part = WithShortcut(part, r.of(a.shortcut, depth))
	}
	*r.done.entry(a) = part
	return part
}

// isPermutation reports whether a only reorders its argument.
func isPermutation(a *Node) bool {
	g, ok := a.op.(*gather)
	if !ok || a.n != a.args[0].n {
		return false
	}
	seen := make([]bool, a.n)
	for _, j := range g.index {
		seen[j] = true
	}
	return !slices.Contains(seen, false)
}

// MayBeInfinite reports whether an infinite constant went into a.
func (a *Node) MayBeInfinite() bool { return a.infinite }

// Below is [Less], but a constant wherever the forms of a and b settle it.
func Below(a, b *Node) *Node {
	switch {
	case AtMost(b, a):
		return Const(0)
	case a.hi < b.lo, a.Is(math.Inf(-1)) && !b.infinite, b.Is(math.Inf(1)) && !a.infinite:
		return Const(1)
	}
	return Less(a, b)
}

// Not returns the opposite of a condition that is 0 or 1.
func Not(condition *Node) *Node { return Sub(Const(1), condition) }

// And returns 1 where both conditions are 1, and otherwise 0.
func And(a, b *Node) *Node {
	if a.Is(0) || b.Is(0) {
		return Const(0)
	}
	return Mul(a, b)
}

// Or returns 1 where either condition is 1, and otherwise 0.
func Or(a, b *Node) *Node { return Not(And(Not(a), Not(b))) }
