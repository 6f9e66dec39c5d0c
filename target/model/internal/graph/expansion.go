package graph

import (
	"math"
	"slices"
)

// An atom is a factor that an expansion leaves whole.
type atom struct {
	node   *Node
	log    func() *Node // nil if there is none
	log1m  func() *Node // nil unless it is a probability
	signed bool         // whether it has a log, and yet may be negative
	exact  bool         // whether those keep a tail that the node's value loses
}

// An expansion writes an expression as a polynomial in atoms.
type expansion struct {
	atoms      []atom
	depth      int // how many expansions may yet nest in this one
	steps      int
	failed     bool
	subtracted bool
	tanh       bool // whether one was written as a difference, which loses it near 0
}

// stepsOf counts the arithmetic above the atoms, so that the late steps of a
// recursion are refused at a glance.
func stepsOf(op operator, args []*Node) uint8 {
	steps := 1
	switch op.(type) {
	case add, mul, square, slice, *gather:
	default:
		if op != divKernel {
			return 1
		}
	}
	for _, arg := range args {
		steps += int(arg.steps)
	}
	return uint8(min(steps, maxSteps))
}

func (e *expansion) expand(a *Node) (f polynomial) {
	e.steps++
	e.failed = e.failed || e.steps > maxSteps
	if e.failed {
		return nil
	}
	a = inward(a)
	switch {
	case isData(a) && a.lo == a.hi:
		f = constantPolynomial(a.lo)
	case isData(a):
		f = constantPolynomial(a.value...)
	case is[add](a) && !isWhere(a):
		f = e.expand(a.args[0]).plus(e.expand(a.args[1]), exactly)
	case is[mul](a):
		f = e.expand(a.args[0]).times(e.expand(a.args[1]))
	case is[square](a) && a.args[0].lo >= -1:
		f = e.expand(a.args[0])
		f = f.times(f)
	case a.op == expm1Kernel:
		f = e.expand(Shift(Exp(a.args[0]), -1))
	case a.op == tanhKernel:
		e.tanh = true
		f = e.expand(Shift(Scale(2, Logistic(Scale(2, a.args[0]))), -1))
	case a.op == divKernel:
		f = e.quotient(a)
	default:
		f = e.power(e.atomOf(a))
	}
	e.subtracted = e.subtracted || f.subtracts()
	e.failed = e.failed || len(f) > maxTerms || slices.ContainsFunc(f, func(m monomial) bool {
		return slices.Max(m.p[:]) > maxAtoms || slices.ContainsFunc(m.coef, func(c float64) bool { return !finite(c) })
	})
	return f
}

// power returns the polynomial that is just x.
func (e *expansion) power(x atom) polynomial {
	k := slices.IndexFunc(e.atoms, func(known atom) bool { return same(known.node, x.node, maxLikeness) })
	if k < 0 {
		k, e.atoms = len(e.atoms), append(e.atoms, x)
	}
	if k >= maxAtoms {
		e.failed = true
		return nil
	}
	f := constantPolynomial(1)
	f[0].p[k] = 1
	return f
}

func (e *expansion) atomOf(a *Node) atom {
	x, depth := atom{node: a}, e.depth-1
	if l, ok := linkOf(a); ok {
		x.exact, x.log = true, func() *Node { return l.log(a.args[0]) }
		if a.hi <= 1 {
			x.log1m = func() *Node { return l.log1m(a.args[0], depth) }
		}
		return x
	}
	if a.lo >= 0 {
		x.log = func() *Node { return logKernel.of(refolded(a)) }
	}
	if a.lo >= 0 && a.hi <= 1 {
		x.log1m = func() *Node { return log1pKernel.of(Scale(-1, refolded(a))) }
	}
	var log logForm
	switch {
	case a.op == sqrtKernel && !is[concat](a.args[0]): // a recursion's variances stay one vector
		if square := logOf(a.args[0], depth, false); square.node != nil {
			log.node, x.log1m = Scale(0.5, square.node), nil // 1 - a would lose what the logarithm keeps
		}
	case is[rowSums](a):
		if terms := logOf(a.args[0], depth, false); terms.positive() {
			log.node = LogSumExp(terms.node, a.n)
		}
	case isSelection(a):
		log = logOfParts(a, 0, 1, depth)
		if log.positive() {
			if rest := logOfParts(a, 1, -1, depth); rest.positive() {
				x.log1m = func() *Node { return rest.node }
			}
		}
	}
	if log.node != nil {
		x.exact, x.signed, x.log = true, log.signed && !(a.lo >= 0), func() *Node { return log.node }
	}
	return x
}

// quotient expands a, which is x/y. It is a probability if y-x is positive too,
// as in a logistic function that is written out.
func (e *expansion) quotient(a *Node) polynomial {
	x, y, depth := a.args[0], a.args[1], e.depth-1
	if rest := logOf(Sub(y, x), depth, true); rest.positive() {
		if logX, logY := logOf(x, depth, true), logOf(y, depth, true); logX.positive() && logY.positive() {
			logit := Sub(logX.node, rest.node)
			if !logit.infinite {
				return e.expand(Logistic(logit))
			}
		}
	}
	logY := logOf(y, depth, false)
	if !logY.positive() {
		return e.power(e.atomOf(a))
	}
	reciprocal := unfolded(expKernel, y.n, y.n, Scale(-1, logY.node)).within(0, math.Inf(1))
	return e.expand(x).times(e.power(e.atomOf(reciprocal)))
}

// maxLikeness is how deep same looks.
const maxLikeness = 4

// same reports whether a and b are one formula, perhaps written twice.
func same(a, b *Node, depth int) bool {
	switch {
	case a == b:
		return true
	case a.n != b.n || depth == 0 || len(a.args) > 2:
		return false
	case a.value != nil:
		return a.source == nil && b.source == nil && slices.Equal(a.value, b.value)
	case is[*gather](a) && is[*gather](b):
		if !slices.Equal(a.op.(*gather).index, b.op.(*gather).index) {
			return false
		}
	case a.op != b.op:
		return false
	}
	return slices.EqualFunc(a.args, b.args, func(x, y *Node) bool { return same(x, y, depth-1) })
}
