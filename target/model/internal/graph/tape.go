package graph

import (
	"cmp"
	"slices"
)

// An instruction works on scalars in the arena.
type instruction struct{ out, a, b, c uint32 }

// A block is a run of like instructions, which share one dispatch, or one step.
type block struct {
	code         int
	instructions []instruction
	kernel       func(a, b float64) (v, da, db float64)
	step         int
}

const (
	codeAdd      = iota // out = a + b
	codeMulAdd          // out = a*b + c
	codeMul             // out = a * b
	codeChain           // out = a*b + c, where each b is the last out, still in a register
	codeSmoother        // a chain of the form that isSmoother accepts
	codeStep            // an operation on vectors
	codeKernel          // out = kernel(a, b), with its partial derivatives at c
)

// A pending instruction awaits its place on the tape.
type pending struct {
	instruction
	code   int
	kernel *kernel
	depth  int // the longest path from an input
}

// minChain is the shortest recurrence that is worth a block of its own.
const minChain = 3

// flush puts the pending instructions on the tape, shallowest first. That lifts
// the inputs of a recursion out of it, and brings like instructions together.
func (b *builder) flush() {
	slices.SortStableFunc(b.pending, func(x, y pending) int {
		return cmp.Or(cmp.Compare(x.depth, y.depth), cmp.Compare(x.code, y.code))
	})
	instructions := make([]instruction, 0, len(b.pending))
	for rest := b.pending; len(rest) > 0; {
		start, first := len(instructions), rest[0]
		if n := chainLength(rest, len(rest)); n >= minChain {
			first.code = codeChain
			previous := rest[0].a
			if previous == rest[1].a || previous == rest[1].b { // it is a coefficient that they share
				previous = rest[0].b
			}
			for _, p := range rest[:n] {
				instructions, previous = append(instructions, b.link(p, previous)), p.out
			}
			if isSmoother(instructions[start:]) {
				first.code = codeSmoother
			}
		} else {
			for i, p := range rest {
				if p.code != first.code || p.kernel != first.kernel || i > 0 && chainLength(rest[i:], minChain) == minChain {
					break
				}
				instructions = append(instructions, p.instruction)
			}
		}
		next := block{code: first.code, instructions: instructions[start:]}
		if first.kernel != nil {
			next.kernel = first.kernel.at
		}
		b.tape, rest = append(b.tape, next), rest[len(next.instructions):]
	}
	b.pending = b.pending[:0]
}

// chainLength counts, up to limit, the leading instructions that are each an
// affine function of the one before.
func chainLength(run []pending, limit int) int {
	for i, p := range run[:min(limit, len(run))] {
		if p.code == codeKernel || i > 0 && (p.a == run[i-1].out) == (p.b == run[i-1].out) {
			return i
		}
	}
	return min(limit, len(run))
}

// link rewrites p as a*previous + c.
func (b *builder) link(p pending, previous uint32) instruction {
	other := p.a
	if other == previous {
		other = p.b
	}
	switch p.code {
	case codeAdd:
		return instruction{p.out, b.one, previous, other}
	case codeMul:
		return instruction{p.out, other, previous, b.zero}
	}
	return instruction{p.out, other, previous, p.c}
}

func (m *Machine) forward() {
	val := m.val
	for i := range m.program.tape {
		switch b := &m.program.tape[i]; b.code {
		case codeAdd:
			for _, in := range b.instructions {
				val[in.out] = val[in.a] + val[in.b]
			}
		case codeMulAdd:
			for _, in := range b.instructions {
				val[in.out] = val[in.a]*val[in.b] + val[in.c]
			}
		case codeMul:
			for _, in := range b.instructions {
				val[in.out] = val[in.a] * val[in.b]
			}
		case codeChain:
			forwardChain(val, b.instructions)
		case codeSmoother:
			forwardSmoother(val, b.instructions)
		case codeStep:
			s := &m.steps[b.step]
			s.op.forward(&s.frame)
		case codeKernel:
			for j := range b.instructions {
				in := &b.instructions[j]
				v, da, db := b.kernel(val[in.a], val[in.b])
				d := &m.partials[in.c]
				val[in.out], d[0], d[1] = v, da, db
			}
		}
	}
}

func forwardChain(val []float64, chain []instruction) {
	last := val[chain[0].b]
	for _, in := range chain {
		last = val[in.a]*last + val[in.c]
		val[in.out] = last
	}
}

func (m *Machine) backward() {
	clear(m.adj)
	m.adj[m.program.out.slot] = 1
	m.propagate()
}

// propagate carries the adjoints from the output back to the inputs.
func (m *Machine) propagate() {
	tape, val := m.program.tape, m.val
	adj := m.adj[:len(val)]
	for i := len(tape) - 1; i >= 0; i-- {
		b := &tape[i]
		switch run := b.instructions; b.code {
		case codeAdd:
			for j := len(run) - 1; j >= 0; j-- {
				in := &run[j]
				g := adj[in.out]
				adj[in.a] += g
				adj[in.b] += g
			}
		case codeMulAdd:
			for j := len(run) - 1; j >= 0; j-- {
				in := &run[j]
				g := adj[in.out]
				adj[in.a] += g * val[in.b]
				adj[in.b] += g * val[in.a]
				adj[in.c] += g
			}
		case codeMul:
			for j := len(run) - 1; j >= 0; j-- {
				in := &run[j]
				g := adj[in.out]
				adj[in.a] += g * val[in.b]
				adj[in.b] += g * val[in.a]
			}
		case codeChain:
			backwardChain(adj, val, run)
		case codeSmoother:
			backwardSmoother(adj, val, run)
		case codeStep:
			s := &m.steps[b.step]
			s.op.backward(&s.frame)
		case codeKernel:
			for j := len(run) - 1; j >= 0; j-- {
				in := &run[j]
				g, d := adj[in.out], &m.partials[in.c]
				adj[in.a] += g * d[0]
				adj[in.b] += g * d[1]
			}
		}
	}
}

// backwardChain also keeps a repeated coefficient's adjoint in a register.
func backwardChain(adj, val []float64, chain []instruction) {
	var carried, owed float64
	coefficient := chain[0].b
	for j := len(chain) - 1; j >= 0; j-- {
		in := &chain[j]
		if in.a != coefficient {
			adj[coefficient] += owed
			coefficient, owed = in.a, 0
		}
		g := adj[in.out] + carried
		owed += g * val[in.b]
		adj[in.c] += g
		carried = g * val[in.a]
	}
	adj[coefficient] += owed
	adj[chain[0].b] += carried
}
