package graph

import "slices"

// Program is a compiled expression. It is immutable; a [Machine] runs it.
type Program struct {
	dim      int
	size     int // of the arena, which starts with the inputs
	partials int // kept by scalar kernels
	tape     []instruction
	kernels  []func(a, b float64) (v, da, db float64)
	steps    []step
	presets  []operand // the constants in the arena
	out      operand
	masks    bool // whether some kernel hides infinite or NaN values
}

// An instruction works on scalars in the arena, or runs a step.
type instruction struct{ code, out, a, b, c uint32 }

const (
	codeAdd    = iota // out = a + b
	codeMul           // out = a * b
	codeMulAdd        // out = a*b + c
	codeCopy          // out = a
	codeStep          // run step a
	codeKernel        // out = kernels[code-codeKernel](a, b), with partials at c
)

// A step is an operation on vectors.
type step struct {
	op   operator
	out  operand
	in   []operand
	work int
}

// An operand is part of the arena, or a constant that machines share.
type operand struct {
	slot, n int
	value   []float64
}

func (a *Node) operand() operand { return operand{a.slot, a.n, a.value} }

const unplaced = -1

// layOut turns nodes, each listed after its arguments, into a program.
func layOut(dim int, nodes []*Node) *Program {
	p := &Program{dim: dim, size: dim}
	p.allocate(nodes)
	kernels := map[*kernel]uint32{}
	for _, a := range nodes {
		switch op := a.op.(type) {
		case constant, input, slice:
		case concat:
			p.emitCopies(a)
		default:
			p.emit(a, kernels)
			if s, ok := op.(summed); ok {
				op = s.kernel
			}
			k, ok := op.(*kernel)
			p.masks = p.masks || ok && k.masks || is[logSumExp](a)
		}
	}
	p.out = nodes[len(nodes)-1].operand()
	return p
}

// allocate gives each node its slot. A part of a Concat lives inside it, and a
// Slice inside its argument, so that neither needs copying.
func (p *Program) allocate(nodes []*Node) {
	for _, a := range nodes {
		a.slot = unplaced
	}
	computed := func(a *Node) bool { return a.value == nil && !is[input](a) && !is[slice](a) }
	for _, a := range slices.Backward(nodes) {
		if a.slot == unplaced && (computed(a) || len(a.value) == 1) {
			a.slot, p.size = p.size, p.size+a.n
		}
		if !is[concat](a) {
			continue
		}
		slot := a.slot
		for _, part := range a.args {
			if part.slot == unplaced && computed(part) {
				part.slot = slot
			}
			slot += part.n
		}
	}
	for _, a := range nodes {
		switch op := a.op.(type) {
		case input:
			a.slot = op.offset
		case slice:
			a.slot = a.args[0].slot + op.offset
		case constant:
			if a.n == 1 {
				p.presets = append(p.presets, a.operand())
			}
		}
	}
}

// emitCopies fills the parts of a Concat that are not computed in place.
func (p *Program) emitCopies(a *Node) {
	slot := a.slot
	for _, part := range a.args {
		switch {
		case part.value != nil:
			p.presets = append(p.presets, operand{slot, part.n, part.value})
		case part.slot == slot:
		case part.n < minRun:
			for i := range part.n {
				p.tape = append(p.tape, instruction{code: codeCopy, out: uint32(slot + i), a: uint32(part.slot + i)})
			}
		default:
			p.emitStep(step{op: concat{}, out: operand{slot: slot, n: part.n}, in: []operand{part.operand()}})
		}
		slot += part.n
	}
}

func (p *Program) emit(a *Node, kernels map[*kernel]uint32) {
	if code, ok := p.scalarCode(a, kernels); ok {
		in := instruction{code: code, out: uint32(a.slot), a: uint32(a.args[0].slot)}
		in.b = uint32(a.args[min(1, len(a.args)-1)].slot)
		if code == codeMulAdd {
			in.c = uint32(a.args[2].slot)
		} else if code >= codeKernel {
			in.c = uint32(p.partials)
			p.partials++
		}
		p.tape = append(p.tape, in)
		return
	}
	s := step{op: a.op, out: a.operand(), work: a.work}
	for _, arg := range a.args {
		s.in = append(s.in, arg.operand())
	}
	p.emitStep(s)
}

// scalarCode returns the code of the instruction that computes a, if there is one.
func (p *Program) scalarCode(a *Node, kernels map[*kernel]uint32) (code uint32, ok bool) {
	if a.n > 1 {
		return 0, false
	}
	switch op := a.op.(type) {
	case add:
		return codeAdd, true
	case mul, square:
		return codeMul, true
	case mulAdd:
		return codeMulAdd, true
	case *kernel:
		if _, ok := kernels[op]; !ok {
			kernels[op] = codeKernel + uint32(len(p.kernels))
			p.kernels = append(p.kernels, op.at)
		}
		return kernels[op], true
	}
	return 0, false
}

func (p *Program) emitStep(s step) {
	p.tape = append(p.tape, instruction{code: codeStep, a: uint32(len(p.steps))})
	p.steps = append(p.steps, s)
}
