package graph

import (
	"errors"
	"slices"
)

// Equations are the right-hand side of y' = f(t, y), in the making.
type Equations struct{ Time, State *Node }

// NewEquations returns the variables from which to build the slope of n components.
func NewEquations(n int) Equations { return Equations{newVariable(1), newVariable(n)} }

// A variable has a value only inside a solver.
type variable struct {
	inert
	n int
}

var errEscaped = errors.New("the time or the state of an ODE is used outside its function; use the result of ODE")

func newVariable(n int) *Node {
	a := unfolded(&variable{n: n}, n, 0)
	return Checked(a, Check{Subject: a, Test: func([]float64) error { return errEscaped }})
}

// varying returns the nodes under slope that depend on the time or the state, each
// after its arguments, and the same as a set.
func (e Equations) varying(slope *Node) ([]*Node, map[*Node]bool) {
	var list []*Node
	varies := map[*Node]bool{e.Time: true, e.State: true}
	for stack := []visit{{node: slope}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		a := top.node
		_, seen := varies[a]
		switch {
		case seen || a.serial < e.Time.serial: // what is older can't depend on them
			pop(&stack)
		case top.done < len(a.args):
			top.done++
			stack = append(stack, visit{node: a.args[top.done-1]})
		default:
			varies[a] = slices.ContainsFunc(a.args, func(arg *Node) bool { return varies[arg] })
			if varies[a] {
				list = append(list, a)
			}
		}
	}
	return list, varies
}

// Random reports whether slope draws a random value that depends on the time or the state.
func (e Equations) Random(slope *Node) bool {
	list, _ := e.varying(slope)
	return slices.ContainsFunc(list, is[*opaque])
}

// compile returns a program for the slope, whose inputs are the coefficients, the time
// and the state. The coefficients are all that it needs and that stays fixed in a solve.
func (e Equations) compile(slope *Node) (p *Program, coefficients, switches []*Node) {
	list, varies := e.varying(slope)
	inputs, size := map[*Node]*Node{}, 0
	admit := func(a *Node) {
		inputs[a] = Input(size, a.n)
		size += a.n
	}
	if !varies[slope] {
		admit(slope)
		coefficients = append(coefficients, slope)
	}
	for _, a := range list {
		for _, arg := range a.args {
			if !varies[arg] && arg.value == nil && inputs[arg] == nil {
				admit(arg)
				coefficients = append(coefficients, arg)
			}
		}
	}
	admit(e.Time)
	admit(e.State)
	return Compile(size, slope, inputs), coefficients, switchTimes(e.Time, list, varies)
}
