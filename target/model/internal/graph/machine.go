package graph

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

// Machine is the memory in which one goroutine runs a [Program].
type Machine struct {
	// Rand is handed to the functions of [Opaque] nodes.
	Rand *rng.Rand
	// Workers may share the rows of a log density. Their number changes no result.
	Workers int

	program         *Program
	val, adj        []float64
	partials        [][2]float64
	steps           []boundStep
	out             []float64
	careful, whole  *Machine
	differentiating bool
	solvers         []*solver
}

type boundStep struct {
	op operator
	frame
}

// NewMachine returns a machine that runs p.
func (p *Program) NewMachine() *Machine {
	m := &Machine{
		program:  p,
		val:      private[float64](p.size),
		adj:      private[float64](p.size),
		partials: private[[2]float64](p.partials),
		steps:    make([]boundStep, len(p.steps)),
	}
	m.preset()
	total := 0
	for _, s := range p.steps {
		total += s.work
	}
	work := private[float64](total)
	for i, s := range p.steps {
		f := frame{work: work[:s.work:s.work], machine: m}
		work = work[s.work:]
		f.out, f.adj = m.bind(s.out)
		for _, in := range s.in {
			val, adj := m.bind(in)
			f.in, f.inAdj = append(f.in, val), append(f.inAdj, adj)
		}
		m.steps[i] = boundStep{s.op, f}
		if o, ok := s.op.(*solution); ok {
			solver := o.newSolver(len(f.in[0]))
			m.steps[i].op, m.solvers = solver, append(m.solvers, solver)
		}
		if o, ok := s.op.(*rowSum); ok {
			m.steps[i].op = o.newRunner()
		}
	}
	m.out, _ = m.bind(p.out)
	return m
}

// private returns n values that share no cache line with another machine's.
func private[T any](n int) []T {
	const pad = 8
	return make([]T, n+2*pad)[pad : pad+n : pad+n]
}

func (m *Machine) preset() {
	for _, c := range m.program.presets {
		copy(m.val[c.slot:], c.value)
	}
}

func (m *Machine) bind(o operand) (val, adj []float64) {
	if o.value != nil {
		return o.value, nil
	}
	end := o.slot + o.n
	return m.val[o.slot:end:end], m.adj[o.slot:end:end]
}

// Run returns the program's value at x. The next call overwrites it.
func (m *Machine) Run(x []float64) []float64 {
	m.differentiating = false
	if m.tryAt(x) {
		return m.out
	}
	return m.withoutShortcuts().Run(x)
}

// tryAt makes the forward pass, and reports whether its result stands.
func (m *Machine) tryAt(x []float64) bool {
	copy(m.val, x[:m.program.dim])
	m.forward()
	return m.program.careful == nil || finite(m.out[0])
}

func (m *Machine) withoutShortcuts() *Machine {
	if m.careful == nil {
		m.careful = m.program.careful().NewMachine()
	}
	m.careful.Workers = m.Workers
	return m.careful
}

// Gradient returns the value at x of a program with one output, and overwrites
// grad with its gradient.
func (m *Machine) Gradient(grad, x []float64) float64 {
	p := m.program
	m.differentiating = true
	if !m.tryAt(x) {
		return m.withoutShortcuts().Gradient(grad, x)
	}
	value := m.out[0]
	if p.out.value != nil {
		clear(grad)
		return value
	}
	m.backward()
	if p.whole != nil && finite(value) && hasNaN(m.adj[:p.dim]) { // blocks keep no values to mend
		if m.whole == nil {
			m.whole = p.whole().NewMachine()
		}
		m.whole.Gradient(grad, x)
		return value
	}
	if (p.masks || !p.foreign) && finite(value) && hasNaN(m.adj[:p.dim]) {
		m.backwardPastMasked()
	}
	copy(grad, m.adj[:p.dim])
	return value
}

// backwardPastMasked repeats the backward pass when a branch that the result
// ignores, or a root or logarithm of a zero in the data, has spoilt it with
// 0*Inf or 0*NaN. The result is finite, so whatever is not does not move it, and
// may as well be 0.
func (m *Machine) backwardPastMasked() {
	m.hideNonFinite()
	m.backward()
	m.preset()
}

func (m *Machine) hideNonFinite() {
	zeroNonFinite(m.val)
	for i := range m.partials {
		zeroNonFinite(m.partials[i][:])
	}
	for i := range m.steps {
		zeroNonFinite(m.steps[i].work)
	}
}

func zeroNonFinite(x []float64) {
	for i, v := range x {
		if !finite(v) {
			x[i] = 0
		}
	}
}

// hasNaN may also report infinities of both signs.
func hasNaN(x []float64) bool {
	if len(x) >= shortVector {
		return math.IsNaN(vec.Sum(x))
	}
	for _, v := range x {
		if math.IsNaN(v) {
			return true
		}
	}
	return false
}

func finite(x float64) bool { return x-x == 0 }
