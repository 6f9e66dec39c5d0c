package graph

import "slices"

const (
	// minRun is the least number of like scalars that pay for a vector operation.
	minRun = 8
	// maxLift bounds the recursion into the formula that a loop repeats.
	maxLift = 32
)

// vectorise turns a list of scalars that a loop made by one formula into that
// formula on vectors.
func vectorise(a *Node) *Node {
	if !is[concat](a) || len(a.args) < minRun {
		return a
	}
	lifted := lift(a.args, maxLift)
	if is[concat](lifted) && slices.Equal(lifted.args, a.args) {
		return a
	}
	return Tile(lifted, a.n)
}

// lift returns the parts joined, or one scalar if they are all that scalar.
func lift(parts []*Node, depth int) *Node {
	var runs []*Node
	for rest := parts; len(rest) > 0; {
		n := 1
		for n < len(rest) && alike(rest[0], rest[n]) {
			n++
		}
		switch {
		case n < minRun:
			runs = append(runs, rest[:n]...)
		case n == len(parts):
			return liftRun(parts, depth)
		default:
			runs = append(runs, Tile(liftRun(rest[:n], depth), n))
		}
		rest = rest[n:]
	}
	return Concat(runs...)
}

// alike reports whether two scalars can be elements of one vector operation.
func alike(a, b *Node) bool {
	switch {
	case a.n > 1 || b.n > 1:
		return false
	case a == b || a.value != nil && b.value != nil:
		return true
	case is[slice](a) && is[slice](b):
		return a.args[0] == b.args[0]
	case is[*design](a) && is[*design](b):
		return a.args[0] == b.args[0] && a.uses == 1 && b.uses == 1
	}
	// Another use would need the scalar as well, and a recursion is such a use.
	elementwise := is[add](a) || is[mul](a) || is[square](a) || is[*kernel](a)
	return elementwise && a.op == b.op && a.uses == 1 && b.uses == 1
}

func liftRun(run []*Node, depth int) *Node {
	first := run[0]
	differs := func(a *Node) bool {
		return a != first && (first.value == nil || !a.Is(first.value[0])) && (!is[slice](a) || a.op != first.op)
	}
	switch {
	case !slices.ContainsFunc(run, differs):
		return first
	case is[slice](first):
		return GatherFunc(first.args[0], len(run), func(i int) int { return run[i].op.(slice).offset })
	case is[*design](first):
		var rows []float64
		for _, a := range run {
			rows = append(rows, a.op.(*design).panels...)
		}
		return designOfRows(rows, first.args[0].n).times(first.args[0])
	case first.value != nil || depth == 0:
		return Concat(slices.Clone(run)...)
	}
	args := make([]*Node, len(first.args))
	for j := range args {
		args[j] = lift(argumentOfEach(run, j), depth-1)
	}
	switch op := first.op.(type) {
	case add:
		return Add(args[0], args[1])
	case mul:
		return Mul(args[0], args[1])
	case *kernel:
		if op == divKernel {
			return Div(args[0], args[1])
		}
		return op.of(args...)
	}
	return Square(args[0])
}

func argumentOfEach(nodes []*Node, j int) []*Node {
	args := make([]*Node, len(nodes))
	for i, a := range nodes {
		args[i] = a.args[j]
	}
	return args
}
