package model

import (
	"errors"
	"slices"
)

// A graph has no node without elements. So an empty vector, or a matrix with no
// rows, travels as errEmpty, and so does a Dist with such an argument. What has a
// meaning for it says so, and everything else reports it as a mistake.
var errEmpty = errors.New("it is empty")

func empty(s shape) Expr { return Expr{origin: origin{err: errEmpty}, shape: s} }

func (o origin) isEmpty() bool { return errors.Is(o.err, errEmpty) }

// applyToEach is apply for an operation on each element, which makes nothing of nothing.
func applyToEach(op string, build func() Expr, operands ...Expr) Expr {
	if !sources(operands).isEmpty() {
		return apply(op, build, operands...)
	}
	s := vector(0)
	for _, x := range operands {
		if x.isEmpty() && x.shape.rank == 2 {
			s = x.shape
		}
	}
	// A vector goes with each row of a matrix, whose width empty data do not show.
	if i := slices.IndexFunc(operands, func(x Expr) bool { return !x.isEmpty() && x.shape.rank >= s.rank }); i >= 0 {
		return failf("%s: the lengths of %v and an empty value do not match", op, operands[i])
	}
	return empty(s)
}

// admitEmpty claims a name for something with no elements, whose distribution is d.
func (m *Model) admitEmpty(name string, s shape, d Dist) Expr {
	o := d.source()
	if o.isEmpty() {
		o = origin{}
	}
	err := m.admit(name, o)
	if err == nil && d.family != nil && d.family.kind.univariate() && d.shape.rank > 0 {
		err = errors.New("it is empty, but the arguments of " + d.family.name + " describe " + d.shape.String())
	}
	if err != nil {
		return m.fail(name, err)
	}
	m.empty = append(m.empty, name)
	return empty(s)
}
