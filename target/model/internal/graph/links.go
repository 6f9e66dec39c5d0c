package graph

// A link is a positive function F whose logarithms can be had from its argument.
type link struct {
	log           func(x *Node) *Node            // of F(x)
	log1m         func(x *Node, depth int) *Node // of 1 - F(x)
	logDifference func(a, b *Node) *Node         // of F(a) - F(b)
}

func linkOf(a *Node) (link, bool) {
	switch a.op {
	case expKernel:
		return link{func(x *Node) *Node { return x }, log1mExp, logDiffExp}, true
	case logisticKernel:
		return link{logLogistic, func(x *Node, _ int) *Node { return Scale(-1, Softplus(x)) }, logLogisticDifference}, true
	case phiKernel:
		return link{logPhi, func(x *Node, _ int) *Node { return logPhi(Scale(-1, x)) }, logPhiDifference}, true
	}
	return link{}, false
}

func logLogistic(x *Node) *Node { return Scale(-1, Softplus(Scale(-1, x))) }

func logLogisticDifference(a, b *Node) *Node {
	return Add(Sub(logLogistic(a), Softplus(b)), log1mExpKernel.of(gapKernel.of(a, b)))
}

func logPhi(x *Node) *Node { return logPhiKernel.of(x) }

func logPhiDifference(a, b *Node) *Node { return logPhiDifferenceKernel.of(a, b) }

// logDiffExp returns log(exp(a) - exp(b)).
func logDiffExp(a, b *Node) *Node { return Add(a, log1mExpKernel.of(gapKernel.of(a, b))) }

// log1mExp returns log(1 - exp(x)), even where x itself underflows.
func log1mExp(x *Node, depth int) *Node {
	if log := logOf(Scale(-1, x), depth, false); log.product {
		return hazardKernel.of(log.node)
	}
	return log1mExpKernel.of(x)
}
