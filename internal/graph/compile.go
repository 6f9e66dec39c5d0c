package graph

import (
	"math"
	"slices"
)

// Compile returns a program that computes out from dim inputs. Any node that is
// a key of substitute, which may be nil, stands for its value there.
func Compile(dim int, out *Node, substitute map[*Node]*Node) *Program {
	c := compiler{out: detach(out, substitute)}
	c.rewrite(vectorise)
	c.rewrite(simplify)
	c.rewrite(expandSum)
	c.rewrite(linearRewriter(c.order()))
	c.rewrite(sharer())
	c.rewrite(fuseMulAdd)
	return layOut(dim, c.order())
}

// A compiler owns its graph, and changes it in place.
type compiler struct {
	out   *Node
	epoch int
}

// detach returns a copy of the graph, with the substitutions made.
func detach(out *Node, substitute map[*Node]*Node) *Node {
	copies := map[*Node]*Node{}
	for stack := []*Node{out}; len(stack) > 0; {
		a := stack[len(stack)-1]
		if copies[a] != nil {
			pop(&stack)
			continue
		}
		needs, height := a.args, len(stack)
		standIn, replaced := substitute[a]
		if replaced {
			needs = []*Node{standIn}
		}
		args := make([]*Node, len(needs))
		for i, arg := range slices.Backward(needs) {
			if args[i] = copies[arg]; args[i] == nil {
				stack = append(stack, arg)
			}
		}
		switch {
		case len(stack) > height:
		case replaced:
			copies[a] = args[0]
		default:
			clone := *a
			clone.args = args
			copies[a] = &clone
		}
	}
	return copies[out]
}

// order lists the live nodes, each after its arguments, and counts their uses.
func (c *compiler) order() []*Node {
	type visit struct {
		node *Node
		done int
	}
	c.epoch++
	c.out.mark, c.out.uses = c.epoch, 1
	var nodes []*Node
	for stack := []visit{{node: c.out}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.done == len(top.node.args) {
			nodes = append(nodes, pop(&stack).node)
			continue
		}
		arg := top.node.args[top.done]
		top.done++
		if arg.mark != c.epoch {
			arg.mark, arg.uses = c.epoch, 0
			stack = append(stack, visit{node: arg})
		}
		arg.uses++
	}
	return nodes
}

// rewrite replaces each node by what rule makes of it, arguments first. A node
// that a rule makes has no counted uses, so rules that open only nodes of one
// use never do work twice.
func (c *compiler) rewrite(rule func(*Node) *Node) {
	for _, a := range c.order() {
		for i, arg := range a.args {
			a.args[i] = arg.next
		}
		a.next = rule(a)
	}
	c.out = c.out.next
}

// simplify drops additions of 0 and multiplications by 1, and roots that a
// square or a logarithm undoes.
func simplify(a *Node) *Node {
	switch a.op {
	case add{}:
		return withoutIdentity(a, 0)
	case mul{}:
		return withoutIdentity(a, 1)
	case logKernel:
		if root := a.args[0]; root.op == sqrtKernel {
			return Scale(0.5, Log(root.args[0]))
		}
	case square{}:
		if q := a.args[0]; q.op == divKernel {
			if root := q.args[1]; root.op == sqrtKernel && root.args[0].lo >= 0 {
				return Div(Square(q.args[0]), root.args[0])
			}
		}
	}
	return a
}

func withoutIdentity(a *Node, identity float64) *Node {
	for i, arg := range a.args {
		if other := a.args[1-i]; arg.Is(identity) && other.n == a.n {
			return other
		}
	}
	return a
}

// sharer returns a rule that merges nodes which compute the same thing.
func sharer() func(*Node) *Node {
	type key struct {
		op   operator
		n    int
		bits uint64
		args [2]*Node
	}
	seen := map[key]*Node{}
	return func(a *Node) *Node {
		if len(a.args) > 2 || len(a.value) > 1 {
			return a
		}
		k := key{op: a.op, n: a.n}
		copy(k.args[:], a.args)
		if a.value != nil {
			k.bits = math.Float64bits(a.value[0])
		}
		if twin := seen[k]; twin != nil {
			return twin
		}
		seen[k] = a
		return a
	}
}

// fuseMulAdd merges a multiplication by a scalar into the one sum that uses it.
func fuseMulAdd(a *Node) *Node {
	if !is[add](a) {
		return a
	}
	for i, p := range slices.Backward(a.args) {
		if is[mul](p) && p.uses == 1 && p.n == a.n && p.args[1].n == 1 {
			return unfolded(mulAdd{}, a.n, 0, p.args[0], p.args[1], a.args[1-i])
		}
	}
	return a
}
