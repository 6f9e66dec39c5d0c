package graph

import (
	"math"
	"sync"

	"github.com/ergodic-go/ergodic/rng"
)

// Invert returns, for each of goal's elements, the least x above lower and up to upper
// at which the elementwise f, an increasing log probability, reaches it. If whole is set, x is a whole
// number. It keeps a bracket, and so is exact in any tail. It has no derivative.
//
// Where the goal is NaN so is the result, at little cost, since f is given NaN there.
func Invert(f func(x *Node) *Node, goal, lower, upper *Node, whole bool) *Node {
	n := goal.n
	x := Input(0, n)
	out := Tile(f(x), n)
	given, substitute, dim := independentOf(x, out), map[*Node]*Node{}, n
	for _, a := range given {
		substitute[a] = Input(dim, a.n)
		dim += a.n
	}
	program := sync.OnceValue(func() *Program { return Compile(dim, out, substitute) })
	searches := sync.Pool{New: func() any {
		return &search{program().NewMachine(), make([]float64, dim), make([]bracket, n)}
	}}
	return Opaque(n, func(dst []float64, in [][]float64, _ *rng.Rand) {
		s, _ := searches.Get().(*search)
		rest := s.inputs[n:]
		for _, values := range in[3:] {
			rest = rest[copy(rest, values):]
		}
		for i := range dst {
			s.brackets[i] = newBracket(At(in[1], i), At(in[2], i), in[0][i])
		}
		s.solve(in[0], whole)
		for i := range dst {
			dst[i] = s.brackets[i].hi
		}
		searches.Put(s)
	}, append([]*Node{goal, lower, upper}, given...)...)
}

// independentOf returns the last nodes on the way to out that are not constant, and
// yet do not depend on x.
func independentOf(x, out *Node) (nodes []*Node) {
	depends, listed := map[*Node]bool{x: true}, map[*Node]bool{}
	list := func(a *Node) {
		if !depends[a] && a.value == nil && !listed[a] {
			nodes, listed[a] = append(nodes, a), true
		}
	}
	for stack := []visit{{node: out}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		a := top.node
		if _, known := depends[a]; known || a.serial < x.serial {
			pop(&stack)
		} else if top.done < len(a.args) {
			top.done++
			stack = append(stack, visit{node: a.args[top.done-1]})
		} else {
			depends[a] = false
			for _, arg := range a.args {
				depends[a] = depends[a] || depends[arg]
			}
			for _, arg := range a.args {
				if depends[a] {
					list(arg)
				}
			}
		}
	}
	list(out)
	return nodes
}

// A search is the memory of one goroutine's inversion.
type search struct {
	machine  *Machine
	inputs   []float64
	brackets []bracket
}

// solve narrows all the brackets in step, until each has its answer.
func (s *search) solve(goal []float64, whole bool) {
	x := s.inputs[:len(goal)]
	for step := 0; ; step++ {
		open := false
		for i := range s.brackets {
			x[i] = s.brackets[i].next(step, whole)
			open = open || !math.IsNaN(x[i])
		}
		if !open {
			return
		}
		for i, v := range s.machine.Run(s.inputs) {
			if !math.IsNaN(x[i]) {
				s.brackets[i].narrow(x[i], v, goal[i])
			}
		}
	}
}
