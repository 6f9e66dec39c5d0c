// Package graph differentiates a static expression in reverse mode.
//
// An expression is a graph of [Node] values, each a vector of fixed length. A
// node of length 1 broadcasts, and a matrix is its rows one after another.
// Callers check shapes; this package trusts them. [Compile] rewrites the graph
// and lays it out as a tape over one block of memory, which a [Machine] runs
// forwards and backwards without allocating (Griewank and Walther, Evaluating
// Derivatives, 2008). No step recurses on the depth of the graph.
package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
)

// Node is a value that depends on the inputs. It never changes once made, so
// programs and goroutines may share it.
type Node struct {
	serial uint64
	op     operator
	args   []*Node
	n      int
	work   int       // scratch values that op keeps from one pass to the other
	value  []float64 // of a constant
	lo     float64   // no element is below lo or above hi
	hi     float64
	// infinite is set if an infinite constant, such as log 0, went into the value.
	infinite bool
	// rounded is set if some step towards the value rounds.
	rounded bool
	// steps is how many an expansion would take, up to more than it may.
	steps uint8
	// checked is set if this node has a check, or one that went into it does.
	checked bool
	check   *Check
	// source is the operation that a constant was folded from, if it holds a link.
	source *Node
	// hasShortcuts is set if this node has a shortcut, or one that went into it does.
	hasShortcuts bool
	shortcut     *Node

	// Compile sets the rest, on its own copy of the graph.
	uses  int
	mark  int
	next  *Node // the replacement in the current pass
	depth int   // the longest path from an input
	slot  int   // where the value starts in the arena
}

// An operator is comparable, and equal operators compute the same function.
type operator interface {
	// forward sets f.out.
	forward(f *frame)
	// backward adds to each f.inAdj that is not nil.
	backward(f *frame)
}

// A frame is the memory of one operation.
type frame struct {
	out, adj  []float64
	in, inAdj [][]float64
	work      []float64
	machine   *Machine
}

// inert is embedded by operators that have nothing to do in some pass.
type inert struct{}

func (inert) forward(*frame)  {}
func (inert) backward(*frame) {}

type (
	constant struct{ inert }
	input    struct {
		inert
		offset int
	}
)

// Input returns n of a program's inputs, from offset on.
func Input(offset, n int) *Node { return unfolded(input{offset: offset}, n, 0) }

// Const returns a constant, and keeps values.
func Const(values ...float64) *Node {
	a := &Node{serial: serial.Add(1), op: constant{}, n: len(values), value: values}
	a.lo, a.hi = rangeOf(values)
	a.infinite = !isData(a)
	return a
}

// rangeOf is slices.Min and slices.Max, whose care for signed zeros makes them slow.
func rangeOf(values []float64) (lo, hi float64) {
	lo, hi = values[0], values[0]
	for _, v := range values {
		if !(lo <= v && v <= hi) {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	return lo, hi
}

// Len returns the number of elements.
func (a *Node) Len() int { return a.n }

// Value returns the elements of a constant, and nil for any other node.
func (a *Node) Value() []float64 { return a.value }

// Is reports whether a is a constant whose every element is v.
func (a *Node) Is(v float64) bool { return a.value != nil && a.lo == v && a.hi == v }

// Range returns bounds that hold for every element at any input. They are tight
// for a constant, and NaN if it holds a NaN.
func (a *Node) Range() (lo, hi float64) { return a.lo, a.hi }

func unfolded(op operator, n, work int, args ...*Node) *Node {
	a := &Node{serial: serial.Add(1), op: op, args: args, n: n, work: work, lo: math.Inf(-1), hi: math.Inf(1), rounded: rounds(op, args), steps: stepsOf(op, args)}
	for _, arg := range args {
		a.infinite, a.rounded, a.checked = a.infinite || arg.infinite, a.rounded || arg.rounded, a.checked || arg.checked
		a.hasShortcuts = a.hasShortcuts || arg.hasShortcuts
	}
	return a
}

// newNode returns op of args, as a constant if they all are.
func newNode(op operator, n, work int, args ...*Node) *Node {
	for _, a := range args {
		if a.value == nil {
			return unfolded(op, n, work, args...)
		}
	}
	f := frame{out: make([]float64, n), work: make([]float64, work), in: make([][]float64, len(args))}
	for i, a := range args {
		f.in[i] = a.value
	}
	op.forward(&f)
	a := Const(f.out...)
	a.rounded = rounds(op, args) || slices.ContainsFunc(args, func(arg *Node) bool { return arg.rounded })
	if startsTail(op) || slices.ContainsFunc(args, func(arg *Node) bool { return arg.source != nil }) {
		a.keepSource(op, work, args)
	}
	return a
}

// keepSource lets Log see what a constant was folded from, if it can open that.
func (a *Node) keepSource(op operator, work int, args []*Node) {
	switch op.(type) {
	case slice, *gather, concat, rowSums:
	default:
		if !seenThrough(op) {
			return
		}
	}
	if a.value != nil {
		a.source = unfolded(op, a.n, work, args...).within(a.lo, a.hi)
	}
}

// within records the range of a new node.
func (a *Node) within(lo, hi float64) *Node {
	if a.value == nil && lo <= hi {
		a.lo, a.hi = lo, hi
	}
	return a
}

// Opaque returns n values that f computes from args, perhaps at random. They
// have no derivative, and are never folded or shared with another call's.
func Opaque(n int, f func(dst []float64, in [][]float64, r *rng.Rand), args ...*Node) *Node {
	return unfolded(&opaque{f: f}, n, 0, args...)
}

type opaque struct {
	inert
	f func(dst []float64, in [][]float64, r *rng.Rand)
}

func (o *opaque) forward(f *frame) { o.f(f.out, f.in, f.machine.Rand) }

// At returns x[i], or the one element of an x that broadcasts.
func At(x []float64, i int) float64 {
	if len(x) == 1 {
		return x[0]
	}
	return x[i]
}

// Reached returns the set of inputs on which any of the roots depends.
func Reached(roots ...*Node) map[*Node]bool {
	seen, inputs := table{}, map[*Node]bool{}
	for stack := slices.Clone(roots); len(stack) > 0; {
		a := pop(&stack)
		if a.value != nil || *seen.entry(a) != nil {
			continue
		}
		*seen.entry(a) = a
		if is[input](a) {
			inputs[a] = true
		}
		stack = append(stack, a.args...)
	}
	return inputs
}

func is[T operator](a *Node) bool {
	_, ok := a.op.(T)
	return ok
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
