package graph

import "slices"

// A log likelihood is mostly a few sums over rows, each of a formula that takes one row
// at a time. Run an operation at a time, every step of it passes through memory twice.
// So the compiler lifts those sums out into a [rowSum], which runs forwards and then
// backwards on one block of rows, while that is in the cache.

const (
	// A block's values and adjoints about fill the first cache. It is no power of 2, at
	// which the columns of a panel would compete for the same lines of that cache.
	blockRows = 480
	// Fewer rows than this are in the cache anyway.
	leastBlocked = 16 * blockRows
)

// A role says how an operator treats the rows of its result and of its arguments.
type role int

const (
	notByRow  role = iota
	eachRow        // row i comes from row i of each argument, or from one that broadcasts
	fromWhole      // row i comes from all of the one argument
	overRows       // it sums what comes from each row
)

// roleOf also returns the number of rows. The role is notByRow if they are too few.
func roleOf(a *Node) (r role, rows int) {
	switch a.op.(type) {
	case add, mul, square, mulAdd, parabola, addMul, *kernel, *wideKernel, *compensated:
		r, rows = eachRow, a.n
	case *gather, *design:
		r, rows = fromWhole, a.n
	case summed, dot, sumSquares, rowSums, devianceSum:
		if a.n == 1 {
			r, rows = overRows, max(a.args[0].n, a.args[len(a.args)-1].n)
		}
	}
	if rows < leastBlocked {
		return notByRow, 0
	}
	return r, rows
}

// onRows returns a's operator for the rows of one block.
func onRows(a *Node, from, to int) operator {
	switch op := a.op.(type) {
	case *gather:
		return &gather{op.index[from:to]}
	case *design:
		return &design{op.panel(from, to, a.args[0].n), a.n >= leastPrefetched}
	case summed:
		return summed{op.kernel, to - from}
	case *compensated:
		part := &compensated{}
		for _, c := range op.columns {
			part.columns = append(part.columns, column{c.hi[from:to], c.lo[from:to]})
		}
		return part
	}
	return a.op
}

// liftRowSums replaces the sums over many rows, for each number of rows, by one [rowSum].
// It reports whether there were any.
func (c *compiler) liftRowSums() bool {
	if !slices.ContainsFunc(c.nodes, func(a *Node) bool { r, _ := roleOf(a); return r == overRows }) {
		return false
	}
	weights := c.weightsOfSums()
	lifted := c.liftable(weights)
	var lengths []int
	members := map[int][]*Node{}
	for _, a := range c.nodes {
		if _, rows := roleOf(a); lifted[a] {
			if members[rows] == nil {
				lengths = append(lengths, rows)
			}
			members[rows] = append(members[rows], a)
		}
	}
	if lengths == nil {
		return false
	}
	total := c.without(lifted)
	for _, rows := range lengths {
		total = Add(total, newRowSum(rows, members[rows], weights))
	}
	c.out = total
	c.sort()
	return true
}

// weightsOfSums returns the output's derivative by each sum over rows in which it is
// linear, with a weight that depends on no such sum.
func (c *compiler) weightsOfSums() map[*Node]*Node {
	summing := map[*Node]bool{} // a sum over rows, or what depends on one
	for _, a := range c.nodes {
		if r, _ := roleOf(a); r == overRows || slices.ContainsFunc(a.args, func(arg *Node) bool { return summing[arg] }) {
			summing[a] = true
		}
	}
	weights, curved := map[*Node]*Node{c.out: Const(1)}, map[*Node]bool{}
	for _, a := range slices.Backward(c.nodes) {
		if curved[a] {
			delete(weights, a)
		}
		for i, arg := range a.args {
			if !summing[arg] {
				continue
			}
			factor := factorOf(a, i)
			switch {
			case weights[a] == nil || factor == nil || summing[factor]:
				curved[arg] = true
			case weights[arg] == nil:
				weights[arg] = times(weights[a], factor)
			default:
				weights[arg] = Add(weights[arg], times(weights[a], factor))
			}
		}
	}
	return weights
}

// factorOf returns what multiplies argument i in a scalar sum or product, or nil.
func factorOf(a *Node, i int) *Node {
	switch {
	case a.n > 1:
		return nil
	case is[add](a), is[mulAdd](a) && i == 2:
		return Const(1)
	case is[mul](a), is[mulAdd](a):
		return a.args[1-i]
	}
	return nil
}

// liftable returns the sums that have weights, and all that only they need, row by row.
// A sum of vectors that are there in any case gains nothing, and stays.
func (c *compiler) liftable(weights map[*Node]*Node) map[*Node]bool {
	lifted, neededWhole := map[*Node]bool{}, map[*Node]bool{}
	for _, a := range slices.Backward(c.nodes) {
		r, _ := roleOf(a)
		byRow := func(arg *Node) bool { r, _ := roleOf(arg); return r == eachRow || r == fromWhole }
		if r == overRows && weights[a] != nil && slices.ContainsFunc(a.args, byRow) || byRow(a) && !neededWhole[a] {
			lifted[a] = true
		}
		for _, arg := range a.args {
			if arg.n > 1 && (!lifted[a] || r == fromWhole) {
				neededWhole[arg] = true
			}
		}
	}
	return lifted
}

// without returns the output less the terms of the lifted sums.
func (c *compiler) without(lifted map[*Node]bool) *Node {
	less := map[*Node]*Node{} // for each node that changes; nil for nothing
	for _, a := range c.nodes {
		if lifted[a] {
			less[a] = nil
		}
		if lifted[a] || !slices.ContainsFunc(a.args, func(arg *Node) bool { _, changed := less[arg]; return changed }) {
			continue
		}
		args := slices.Clone(a.args)
		for i, arg := range args {
			if rest, changed := less[arg]; changed {
				args[i] = rest
			}
		}
		if !is[add](a) { // the product first, and then what is added to it
			if args[0] != nil && args[1] != nil {
				args[1] = Mul(args[0], args[1])
			} else {
				args[1] = nil
			}
			args = args[1:]
		}
		less[a] = nil
		args = slices.DeleteFunc(args, func(arg *Node) bool { return arg == nil })
		if len(args) > 0 {
			less[a] = Add(args[0], args[1:]...)
		}
	}
	if less[c.out] == nil {
		return Const(0)
	}
	return less[c.out]
}
