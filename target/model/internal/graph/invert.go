package graph

import (
	"math"
	"sync"

	"github.com/ergodic-go/ergodic/rng"
)

// Invert returns, for each of goal's elements, the least x above lower and up to upper
// at which the increasing, elementwise f reaches it. If whole is set, x is a whole
// number. It bisects, and so is exact in any tail. It has no derivative.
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
		return &search{program().NewMachine(), make([]float64, dim), make([]float64, n), whole}
	}}
	return Opaque(n, func(dst []float64, in [][]float64, _ *rng.Rand) {
		s, _ := searches.Get().(*search)
		rest := s.inputs[n:]
		for _, values := range in[3:] {
			rest = rest[copy(rest, values):]
		}
		for i := range dst {
			s.lower[i], dst[i] = At(in[1], i), At(in[2], i)
		}
		s.bisect(dst, in[0])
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
	machine       *Machine
	inputs, lower []float64
	whole         bool
}

// bisect narrows each interval from s.lower to upper until nothing lies inside it.
func (s *search) bisect(upper, goal []float64) {
	x := s.inputs[:len(upper)]
	for {
		open := false
		for i, lo := range s.lower {
			if math.IsNaN(goal[i]) || !(lo < upper[i]) {
				upper[i] = math.NaN()
			}
			x[i] = splitPoint(lo, upper[i])
			if s.whole {
				x[i] = max(math.Floor(x[i]), lo+1)
			}
			if lo < x[i] && x[i] < upper[i] {
				open = true
			} else {
				x[i] = math.NaN()
			}
		}
		if !open {
			return
		}
		for i, v := range s.machine.Run(s.inputs) {
			switch {
			case math.IsNaN(x[i]):
			case v < goal[i]:
				s.lower[i] = x[i]
			case v >= goal[i]:
				upper[i] = x[i]
			default:
				upper[i] = math.NaN()
			}
		}
	}
}

// splitPoint finds the sign, then the magnitude, then the digits. It moves towards 0
// and infinity by steps, as a formula may overflow far beyond its distribution.
func splitPoint(lo, hi float64) float64 {
	const stride = 16
	switch {
	case lo < 0 && hi > 0:
		return 0
	case lo < 0 && hi <= 0:
		return -splitPoint(-hi, -lo)
	case math.IsInf(hi, 1):
		return max(1, stride*lo)
	case lo == 0:
		return hi / stride
	case hi > 2*lo:
		return math.Sqrt(lo) * math.Sqrt(hi)
	}
	return lo + (hi-lo)/2
}
