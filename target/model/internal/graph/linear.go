package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// A linearForm is a vector of n elements taken apart into
//
//	offset + intercept + columns·coefs + Σ weight*effects[index] + Σ rest.
type linearForm struct {
	n          int
	factorised bool
	offset     column    // empty for none
	intercept  *Node     // nil for none
	columns    []float64 // one for each element of coefs
	coefs      []*Node
	groups     []groupTerm
	rest       []*Node
}

type groupTerm struct {
	index   []int
	weight  *Node // a constant
	effects *Node
}

// linearRewriter returns a rule that turns each sum of scalars times data into
// one matrix-vector product.
func linearRewriter(nodes []*Node) func(*Node) *Node {
	inner := map[*Node]bool{} // what a larger sum will take apart
	for _, a := range nodes {
		if isLinear(a) && !exactDifference(a) && (is[add](a) || isSign(a.args[1])) {
			for _, arg := range a.args {
				inner[arg] = arg.uses == 1
			}
		}
	}
	return func(a *Node) *Node {
		if !isLinear(a) || inner[a] {
			return a
		}
		uses := a.uses
		a.uses = 1 // its own uses do not stand in the way of opening it
		form := takeApart(a, false)
		a.uses = uses
		if form.worthFusing() {
			return form.node()
		}
		return a
	}
}

// isLinear reports whether a adds vectors, or multiplies one by a scalar or by data.
func isLinear(a *Node) bool {
	return a.n > 1 && (is[add](a) || is[mul](a) && (a.args[1].n == 1 || isData(a.args[0]) || isData(a.args[1])))
}

// isData reports whether a is constant and finite, so that sums and products
// with it can be rearranged.
func isData(a *Node) bool { return a.value != nil && a.lo > math.Inf(-1) && a.hi < math.Inf(1) }

// takeApart leaves whole any sum that is scaled or exact, unless the form is to be
// factorised. That takes care of cancellation, save in a residual that is scaled.
func takeApart(root *Node, factorised bool) *linearForm {
	type term struct{ node, scalar, weight *Node } // their product; weight is data
	form := &linearForm{n: root.n, factorised: factorised}
	for stack := []term{{root, Const(1), Const(1)}}; len(stack) > 0; {
		t := pop(&stack)
		a := t.node
		scaled := (is[add](a) || is[*design](a)) && (!isSign(t.scalar) || !isSign(t.weight))
		switch {
		case a.n > 1 && (scaled && isResidual(a) || !factorised && (scaled || exactDifference(a))):
			form.rest = append(form.rest, times(times(a, t.weight), t.scalar))
		case a.uses != 1 || !isLinear(a):
			form.include(a, t.scalar, t.weight)
		case factorised && shiftedEffects(a) != nil:
			form.include(shiftedEffects(a), t.scalar, t.weight)
		case is[add](a):
			stack = append(stack, term{a.args[1], t.scalar, t.weight}, term{a.args[0], t.scalar, t.weight})
		case isData(a.args[1]):
			stack = append(stack, term{a.args[0], t.scalar, times(t.weight, a.args[1])})
		case a.args[1].n == 1:
			stack = append(stack, term{a.args[0], times(t.scalar, a.args[1]), t.weight})
		default:
			stack = append(stack, term{a.args[1], t.scalar, times(t.weight, a.args[0])})
		}
	}
	return form
}

func times(a, b *Node) *Node {
	switch {
	case a.n == 1 && a.Is(1):
		return b
	case b.n == 1 && b.Is(1):
		return a
	}
	return Mul(a, b)
}

// include adds a*scalar*weight to the form.
func (f *linearForm) include(a, scalar, weight *Node) {
	switch op := a.op.(type) {
	case *design:
		if a.n == 1 {
			break
		}
		if !f.factorised && a.n >= leastBlocked { // in blocks a further pass costs little, and a copy much memory
			break
		}
		start, weights := len(f.columns), f.spread(weight)
		f.columns = op.appendColumns(slices.Grow(f.columns, len(op.panels)+2*f.n), f.n)
		for column := range slices.Chunk(f.columns[start:], f.n) {
			vec.Mul(column, column, weights)
		}
		f.coefs = append(f.coefs, times(a.args[0], scalar))
		return
	case *gather:
		if a.args[0].n > 1 {
			f.groups = append(f.groups, groupTerm{op.index, weight, times(a.args[0], scalar)})
			return
		}
		a = a.args[0]
	}
	switch {
	case isData(a):
		weight = times(a, weight)
	case a.n == 1:
		scalar = times(a, scalar)
	default:
		f.rest = append(f.rest, times(times(a, weight), scalar))
		return
	}
	switch {
	case isData(scalar):
		f.offset.accumulate(scalar.value[0], f.spread(weight))
	case weight.n > 1:
		f.columns, f.coefs = append(f.columns, weight.value...), append(f.coefs, scalar)
	case f.intercept == nil:
		f.intercept = times(scalar, weight)
	default:
		f.intercept = Add(f.intercept, times(scalar, weight))
	}
}

// spread returns the n elements of a constant that may broadcast.
func (f *linearForm) spread(a *Node) []float64 {
	if a.n == f.n {
		return a.value
	}
	return slices.Repeat(a.value, f.n)
}

// dense returns the offset, the intercept and the columns as one matrix, stored
// by columns, with its coefficients.
func (f *linearForm) dense() (columns []float64, coefs []*Node) {
	columns, coefs = f.columns, f.coefs
	if f.intercept != nil {
		columns, coefs = append(columns, f.spread(Const(1))...), append(coefs, f.intercept)
	}
	if f.offset.hi != nil {
		columns, coefs = append(columns, f.offset.hi...), append(coefs, Const(1))
	}
	return columns, coefs
}

// worthFusing reports whether one product would replace several passes.
func (f *linearForm) worthFusing() bool {
	return len(f.coefs) > 1 || len(f.columns) > f.n && (f.intercept != nil || f.offset.hi != nil)
}

func (f *linearForm) node() *Node {
	columns, coefs := f.dense()
	sum := Add(newDesign(columns, Concat(coefs...)), f.rest...)
	for _, g := range f.groups {
		sum = Add(sum, times(Gather(g.effects, g.index), g.weight))
	}
	return sum
}
