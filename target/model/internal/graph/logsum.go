package graph

import (
	"math"
	"slices"
)

// logOf returns the logarithm of a polynomial in e's atoms.
func (e *expansion) logOf(f polynomial, always bool) logForm {
	if x, shift, scale, ok := e.affine(f); ok && isSelection(x) {
		return logOfParts(x, shift, scale, e.depth-1)
	}
	exact, probability, signed := false, false, 0
	for k, x := range e.atoms {
		if !f.uses(k) {
			continue
		}
		if x.signed {
			signed += int(f[0].p[k])
		}
		// The logarithm of a negative factor is NaN, which is right only if it is the one such.
		if x.log == nil || x.signed && (len(f) > 1 || signed > 1) {
			return logForm{}
		}
		exact, probability = exact || x.exact, probability || x.log1m != nil
	}
	// A sum of positive terms, one of which is data, neither cancels nor underflows.
	floored := len(f) > 1 && slices.ContainsFunc(f, func(m monomial) bool { return m.isConstant() || len(m.coef) > 1 && !probability })
	if !always && (!exact || floored && !e.subtracted) {
		return logForm{}
	}
	if log := e.logDifferenceOfLinks(f); log != nil {
		return logForm{node: log, signed: true}
	}
	f = f.withComplements(e.atoms)
	if len(f) == 0 || len(f) > maxTerms {
		return logForm{}
	}
	if !f.subtracts() {
		return logForm{node: e.logSum(f), signed: signed > 0, product: len(f) == 1 && slices.Equal(f[0].coef, []float64{1})}
	}
	// Only a difference of like things gains from the log scale.
	unlike := func(m monomial) bool { return len(m.coef) > 1 || math.Abs(m.coef[0]) != math.Abs(f[0].coef[0]) }
	added := slices.DeleteFunc(slices.Clone(f), monomial.subtracts)
	if len(added) == 0 || e.tanh || slices.ContainsFunc(f, unlike) {
		return logForm{}
	}
	taken := slices.DeleteFunc(f.times(constantPolynomial(-1)), monomial.subtracts)
	return logForm{node: logDiffExp(e.logSum(added), e.logSum(taken)), signed: true}
}

// affine reports whether f is shift + scale*x for one atom x.
func (e *expansion) affine(f polynomial) (x *Node, shift, scale float64, ok bool) {
	for _, m := range f {
		k, rest := slices.Index(m.p[:], 1), m
		if k >= 0 {
			rest.p[k] = 0
		}
		switch {
		case len(m.coef) > 1 || !rest.isConstant() || k >= 0 && x != nil:
			return nil, 0, 0, false
		case k < 0:
			shift = m.coef[0]
		default:
			x, scale = e.atoms[k].node, m.coef[0]
		}
	}
	return x, shift, scale, x != nil
}

// logSum returns the logarithm of a polynomial with no negative terms.
func (e *expansion) logSum(f polynomial) (sum *Node) {
	for _, m := range f {
		log := logKernel.of(Const(m.coef...))
		addPower := func(power uint8, factor func() *Node) {
			switch {
			case power == 0:
			case log.n == 1 && log.Is(0):
				log = times(factor(), Const(float64(power)))
			default:
				log = Add(log, times(factor(), Const(float64(power))))
			}
		}
		for k, x := range e.atoms {
			addPower(m.p[k], x.log)
			addPower(m.q[k], x.log1m)
		}
		if sum == nil {
			sum = log
		} else {
			sum = LogAddExp(Tile(sum, max(sum.n, log.n)), Tile(log, max(sum.n, log.n))) // equal lengths have vector code
		}
	}
	return sum
}

// logDifferenceOfLinks is a short cut for F(a) - F(b), and nil for any other f.
func (e *expansion) logDifferenceOfLinks(f polynomial) *Node {
	if len(f) != 2 {
		return nil
	}
	a, _, scaleA, okA := e.affine(f[:1])
	b, _, scaleB, okB := e.affine(f[1:])
	if !okA || !okB || scaleA != -scaleB || math.Abs(scaleA) != 1 || a.op != b.op {
		return nil
	}
	if scaleA < 0 {
		a, b = b, a
	}
	if l, ok := linkOf(a); ok {
		return l.logDifference(a.args[0], b.args[0])
	}
	return nil
}
