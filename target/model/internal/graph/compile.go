package graph

import (
	"math"
	"sync"
)

// Compile returns a program that computes out from dim inputs. Any node that is
// a key of substitute, which may be nil, stands for its value there.
func Compile(dim int, out *Node, substitute map[*Node]*Node) *Program {
	return layOut(dim, rewritten(out, substitute).nodes)
}

func rewritten(out *Node, substitute map[*Node]*Node) *compiler {
	c := &compiler{out: detach(out, substitute)}
	c.sort()
	c.rewrite(vectorise)
	c.rewrite(simplify)
	c.rewrite(centre)
	c.rewrite(expandSum)
	c.rewrite(reduceSquares)
	c.rewrite(linearRewriter(c.nodes))
	c.rewrite(gatherScalars)
	c.rewrite(sharer(len(c.nodes)))
	c.rewrite(fuse)
	return c
}

// CompileDensity is Compile for a log density, which takes its shortcuts. The
// program without them is compiled when a point first needs it.
func CompileDensity(dim int, logDensity *Node) *Program {
	short := shortened(logDensity, maxSummandDepth, table{})
	p := compileInBlocks(dim, short)
	if short != logDensity {
		p.careful = sync.OnceValue(func() *Program { return compileInBlocks(dim, logDensity) })
	}
	return p
}

func compileInBlocks(dim int, logDensity *Node) *Program {
	c := rewritten(logDensity, nil)
	lifted := c.liftRowSums()
	p := layOut(dim, c.nodes)
	if lifted {
		p.whole = sync.OnceValue(func() *Program { return Compile(dim, logDensity, nil) })
	}
	return p
}

// A compiler owns its graph, and changes it in place.
type compiler struct {
	out   *Node
	nodes []*Node // the live ones, each after its arguments
	stack []visit
	epoch int
}

// A visit is a node on a depth-first path, with the number of arguments done.
type visit struct {
	node *Node
	done int
}

// detach returns a copy of the graph, with the substitutions made.
func detach(out *Node, substitute map[*Node]*Node) *Node {
	copies := table{}
	for stack := []visit{{node: out}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		a, needs := top.node, top.node.args
		standIn, replaced := substitute[a]
		if replaced {
			needs = []*Node{standIn}
		}
		if top.done < len(needs) {
			next := needs[top.done]
			top.done++
			if *copies.entry(next) == nil {
				stack = append(stack, visit{node: next})
			}
			continue
		}
		pop(&stack)
		if replaced {
			*copies.entry(a) = *copies.entry(standIn)
			continue
		}
		clone := *a
		clone.args = make([]*Node, len(needs))
		for i, arg := range needs {
			clone.args[i] = *copies.entry(arg)
		}
		*copies.entry(a) = &clone
	}
	return *copies.entry(out)
}

// sort lists the live nodes, and counts their uses.
func (c *compiler) sort() {
	c.epoch++
	c.out.mark, c.out.uses = c.epoch, 1
	c.nodes = c.nodes[:0]
	for c.stack = append(c.stack, visit{node: c.out}); len(c.stack) > 0; {
		top := &c.stack[len(c.stack)-1]
		if top.done == len(top.node.args) {
			c.nodes = append(c.nodes, pop(&c.stack).node)
			continue
		}
		arg := top.node.args[top.done]
		top.done++
		if arg.mark != c.epoch {
			arg.mark, arg.uses = c.epoch, 0
			c.stack = append(c.stack, visit{node: arg})
		}
		arg.uses++
	}
}

// rewrite replaces each node by what rule makes of it, arguments first. A node
// that a rule makes has no counted uses, so rules that open only nodes of one
// use never do work twice.
func (c *compiler) rewrite(rule func(*Node) *Node) {
	changed := false
	for _, a := range c.nodes {
		if changed {
			for i, arg := range a.args {
				a.args[i] = arg.next
			}
		}
		a.next = rule(a)
		changed = changed || a.next != a
	}
	c.out = c.out.next
	if changed {
		c.sort()
	}
}

// sharer returns a rule that merges nodes which compute the same thing.
func sharer(size int) func(*Node) *Node {
	type key struct {
		op   operator
		n    int
		bits uint64
		args [2]*Node
	}
	seen := make(map[key]*Node, size)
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
