package graph

import "slices"

// Program is a compiled expression. It is immutable; a [Machine] runs it.
type Program struct {
	dim      int
	size     int // of the arena, which starts with the inputs
	partials int // kept by scalar kernels
	tape     []block
	steps    []step
	presets  []operand // the constants in the arena
	out      operand
	masks    bool            // whether some kernel hides infinite or NaN values
	foreign  bool            // whether some derivative is the caller's, whose NaN should show
	careful  func() *Program // the same without shortcuts, or nil if it has none
	whole    func() *Program // the same without blocks of rows, or nil if it has none
}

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

// operand leaves a constant that is not finite in the arena, where
// backwardPastMasked can hide it.
func (a *Node) operand() operand {
	if isData(a) {
		return operand{a.slot, a.n, a.value}
	}
	return operand{slot: a.slot, n: a.n}
}

const unplaced = -1

// A builder is a program in the making.
type builder struct {
	*Program
	zero, one uint32 // the slots of those constants
	pending   []pending
}

// layOut turns nodes, each listed after its arguments, into a program.
func layOut(dim int, nodes []*Node) *Program {
	p := &Program{dim: dim, size: dim + 2, presets: []operand{{dim, 2, []float64{0, 1}}}}
	p.allocate(nodes)
	b := builder{Program: p, zero: uint32(dim), one: uint32(dim + 1)}
	for _, a := range nodes {
		for _, arg := range a.args {
			a.depth = max(a.depth, arg.depth+1)
		}
		switch op := a.op.(type) {
		case constant, input, slice:
		case concat:
			b.emitCopies(a)
		default:
			b.emit(a)
			if s, ok := op.(summed); ok {
				op = s.kernel
			}
			k, ok := op.(*kernel)
			p.masks = p.masks || ok && k.masks || is[logSumExp](a)
			p.foreign = p.foreign || ok && k.foreign || is[*function](a)
		}
	}
	b.flush()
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
		if a.slot == unplaced && (computed(a) || a.value != nil && (a.n == 1 || !isData(a))) {
			a.slot, p.size = p.size, p.size+a.n
		}
		if is[slice](a) && a.args[0].value != nil && a.args[0].slot == unplaced { // after a substitution
			a.args[0].slot, p.size = p.size, p.size+a.args[0].n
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
			if a.slot != unplaced {
				p.presets = append(p.presets, operand{a.slot, a.n, a.value})
			}
		}
	}
}

// emitCopies fills the parts of a Concat that are not computed in place.
func (b *builder) emitCopies(a *Node) {
	slot := a.slot
	for _, part := range a.args {
		switch {
		case part.value != nil:
			b.presets = append(b.presets, operand{slot, part.n, part.value})
		case part.slot == slot:
		case part.n < 4:
			for i := range part.n {
				in := instruction{out: uint32(slot + i), a: uint32(part.slot + i), b: b.zero}
				b.pending = append(b.pending, pending{instruction: in, code: codeAdd, depth: a.depth})
			}
		default:
			b.emitStep(step{op: concat{}, out: operand{slot: slot, n: part.n}, in: []operand{part.operand()}})
		}
		slot += part.n
	}
}

func (b *builder) emit(a *Node) {
	code := scalarCode(a)
	if code == codeStep {
		s := step{op: a.op, out: a.operand(), work: a.work}
		for _, arg := range a.args {
			s.in = append(s.in, arg.operand())
		}
		b.emitStep(s)
		return
	}
	slot := func(arg int) uint32 { return uint32(a.args[min(arg, len(a.args)-1)].slot) }
	p := pending{instruction: instruction{uint32(a.slot), slot(0), slot(1), slot(2)}, code: code, depth: a.depth}
	if code == codeKernel {
		p.kernel, p.c = a.op.(*kernel), uint32(b.partials)
		b.partials++
	}
	b.pending = append(b.pending, p)
}

// scalarCode returns the code of the instruction that computes a, or codeStep.
func scalarCode(a *Node) int {
	if a.n == 1 {
		switch a.op.(type) {
		case add:
			return codeAdd
		case mul, square:
			return codeMul
		case mulAdd:
			return codeMulAdd
		case *kernel:
			return codeKernel
		}
	}
	return codeStep
}

func (b *builder) emitStep(s step) {
	b.flush()
	b.tape = append(b.tape, block{code: codeStep, step: len(b.steps)})
	b.steps = append(b.steps, s)
}
