package model

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// scratch lends out the memory in which a program runs. A clone has one machine
// and no locks. An original is shared: a caller who wraps it hides its Clone
// method, and then all chains call it at once.
type scratch struct {
	program *graph.Program
	own     *graph.Machine
	shared  bool
	busy    atomic.Bool // whether own is lent
	spare   sync.Pool
}

func newScratch(p *graph.Program, shared bool) *scratch {
	return &scratch{program: p, own: p.NewMachine(), shared: shared}
}

func (s *scratch) borrow() *graph.Machine {
	if !s.shared || s.busy.CompareAndSwap(false, true) {
		return s.own
	}
	if m, ok := s.spare.Get().(*graph.Machine); ok {
		return m
	}
	return s.program.NewMachine()
}

func (s *scratch) giveBack(m *graph.Machine) {
	switch {
	case !s.shared:
	case m == s.own:
		s.busy.Store(false)
	default:
		s.spare.Put(m)
	}
}

// density is a program with one output, as a target.
type density struct {
	dim      int
	scratch  *scratch
	failures *failureLog // nil if the model solves no differential equations
}

func (d density) Dim() int { return d.dim }

func (d density) LogProb(x []float64) float64 {
	checkLength(x, d.dim)
	m := d.scratch.borrow()
	logProb := d.failures.screen(m.Run(x)[0], m, x)
	d.scratch.giveBack(m)
	return logProb
}

func (d density) LogProbGrad(grad, x []float64) float64 {
	checkLength(x, d.dim)
	checkLength(grad, d.dim)
	if !d.scratch.shared { // a small model's gradient would feel the loan
		return d.failures.screen(d.scratch.own.Gradient(grad, x), d.scratch.own, x)
	}
	m := d.scratch.borrow()
	logProb := d.failures.screen(m.Gradient(grad, x), m, x)
	d.scratch.giveBack(m)
	return logProb
}

func (d density) Clone() target.LogDensity {
	return density{d.dim, newScratch(d.scratch.program, false), d.failures.fresh()}
}

// checkLength panics as an index would, since the interfaces return no error.
// Without it, a row of natural values could pass for a point.
func checkLength(x []float64, n int) {
	if len(x) != n {
		panic(fmt.Sprintf("model: a slice has %d values instead of %d", len(x), n))
	}
}
