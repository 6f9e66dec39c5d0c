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
	return Compile(size, slope, inputs), coefficients, e.switches(list, varies)
}

// A ramp is rate*t + offset.
type ramp struct{ rate, offset *Node }

// switches returns the times at which a comparison of ramps changes its outcome.
func (e Equations) switches(list []*Node, varies map[*Node]bool) (times []*Node) {
	zero := Const(0)
	ramps := map[*Node]ramp{e.Time: {Const(1), zero}}
	rampOf := func(a *Node) (ramp, bool) {
		if !varies[a] {
			return ramp{zero, a}, true
		}
		r, ok := ramps[a]
		return r, ok
	}
	for _, a := range list {
		first, second := a.args[0], a.args[len(a.args)-1]
		x, okX := rampOf(first)
		y, okY := rampOf(second)
		switch {
		case !okX || !okY:
		case is[add](a):
			ramps[a] = ramp{Add(x.rate, y.rate), Add(x.offset, y.offset)}
		case is[mul](a) && !varies[first]:
			ramps[a] = ramp{Mul(y.rate, first), Mul(y.offset, first)}
		case is[mul](a) && !varies[second]:
			ramps[a] = ramp{Mul(x.rate, second), Mul(x.offset, second)}
		case a.op == divKernel && !varies[second]:
			ramps[a] = ramp{Div(x.rate, second), Div(x.offset, second)}
		case a.op == absKernel:
			times = append(times, Div(Scale(-1, x.offset), x.rate))
		case a.op == lessKernel, a.op == maxKernel:
			times = append(times, Div(Sub(y.offset, x.offset), Sub(x.rate, y.rate)))
		}
	}
	return times
}
