package graph

// A probability near 1 has lost its complement, and one near 0 may underflow. So
// Log does not take the value of its argument if it can help it. It expands the
// argument as a polynomial in links, such as Logistic(x), whose logarithms and
// whose complements' logarithms are exact, cancels what it can in the
// coefficients, and adds up the rest on the log scale.

// Log returns log(a).
func Log(a *Node) *Node {
	if l, ok := linkOf(a); ok {
		return l.log(a.args[0])
	}
	if log := logOf(a, maxNesting, false); log.node != nil {
		return log.node
	}
	if data, x, ok := positiveMultiple(a); ok {
		return Add(Log(x), Log(data))
	}
	return logKernel.of(a)
}

// Log1p returns log(1+a).
func Log1p(a *Node) *Node {
	if a.lo > -0.5 {
		return log1pKernel.of(a)
	}
	log := logOf(Shift(a, 1), maxNesting, false)
	switch {
	case log.node == nil:
		return log1pKernel.of(a)
	case log.product:
		return log.node
	default:
		return WithShortcut(nearZeroKernel.of(a, log.node), log.node) // a sum needs no digits near 0
	}
}

// Log1m returns log(1-a).
func Log1m(a *Node) *Node { return Log1p(Scale(-1, a)) }

// maxNesting bounds the expansions within expansions, for quotients and selections.
const maxNesting = 4

// A logForm is the logarithm of an expression, computed on the log scale.
type logForm struct {
	node    *Node // nil if there is none
	signed  bool  // whether the expression may be negative
	product bool  // whether it is only a product of atoms, so that a logarithm near 0 keeps its digits
}

func (l logForm) positive() bool { return l.node != nil && !l.signed }

// logOf returns a's logarithm on the log scale: always, or if the plain one could
// lose a tail.
func logOf(a *Node, depth int, always bool) logForm {
	if depth == 0 || a.steps >= maxSteps/2 || a.value != nil && a.source == nil && !always {
		return logForm{}
	}
	if g, ok := a.op.(*gather); ok && a.n > a.args[0].n { // work on the groups, not the rows
		log := logOf(a.args[0], depth-1, always)
		if log.node != nil {
			log.node = Gather(log.node, g.index)
		}
		return log
	}
	given := a
	a = inward(a)
	if isSelection(a) {
		return logOfParts(a, 0, 1, depth-1).withPlainLog(given)
	}
	e := expansion{depth: depth}
	f := e.expand(a)
	if e.failed || len(f) == 0 {
		return logForm{}
	}
	log := e.logOf(f, always)
	if log.node != nil {
		log.node = Tile(log.node, a.n)
	}
	return log.withPlainLog(given)
}
