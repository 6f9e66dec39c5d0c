package graph

import (
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/ode"
)

// Solve returns the state at each of p's times, row by row. It is NaN where the solver
// fails. If it is a constant, the report is that of its solve.
func (e Equations) Solve(slope, initial *Node, p ode.Problem) (*Node, ode.Report) {
	program, coefficients, switches := e.compile(slope)
	op := &solution{problem: p, slope: program}
	args := []*Node{initial, Const(0), Const(0)}
	if len(coefficients) > 0 {
		args[1] = Concat(coefficients...)
	}
	if len(switches) > 0 {
		args[2] = Concat(switches...)
		op.switches = args[2].n
	}
	n := len(p.Times) * initial.n
	if args[0].value == nil || args[1].value == nil || args[2].value == nil {
		return unfolded(op, n, op.switches, args...), ode.Report{}
	}
	s, f := op.newSolver(initial.n), frame{out: make([]float64, n), in: [][]float64{args[0].value, args[1].value, args[2].value}}
	s.forward(&f)
	return Const(f.out...), s.Report
}

// A solution takes the initial state, the coefficients and the switches. Each machine
// runs a solver of its own in its place.
type solution struct {
	inert
	problem  ode.Problem
	slope    *Program
	switches int
}

// forward serves to fold constants.
func (o *solution) forward(f *frame) { o.newSolver(len(f.in[0])).forward(f) }

// A solver runs the slope's program inside another's.
type solver struct {
	*ode.Solver
	slope                  *Machine
	tape                   flatTape
	switches, coefficients int       // how many
	given                  []float64 // the coefficients of the last solve
	bySlope, byState       []float64 // in the slope's adjoints
	masked                 bool      // whether to hide what is not finite from the backward pass
}

func (o *solution) newSolver(n int) *solver {
	m, first := o.slope.NewMachine(), o.slope.dim-n
	s := &solver{slope: m, tape: m.flatten(), switches: o.switches, coefficients: first - 1, byState: m.adj[first:][:n]}
	_, s.bySlope = m.bind(o.slope.out)
	system := ode.System{Time: &m.val[first-1], State: m.val[first:][:n], Slope: m.out, Eval: s.tape.forward, Pull: s.pull}
	s.Solver = ode.NewSolver(o.problem, system, o.switches)
	return s
}

func (s *solver) forward(f *frame) {
	s.given = f.in[1][:s.coefficients]
	copy(s.slope.val, s.given)
	s.Solve(f.out, f.in[0], f.in[2][:s.switches])
}

func (s *solver) pull(weights []float64) []float64 {
	s.tape.forward()
	for j := range weights { // a loop is quicker than clear for a few
		s.byState[j] = 0
	}
	for j, w := range weights {
		s.bySlope[j] += w // the slope may be a coefficient itself
	}
	if !s.masked {
		s.tape.propagate()
		return s.byState
	}
	s.slope.hideNonFinite()
	s.tape.propagate()
	s.slope.preset()
	copy(s.slope.val, s.given)
	return s.byState
}

func (s *solver) backward(f *frame) {
	if s.Report.Failure != ode.None {
		return
	}
	byCoefficients, p := s.slope.adj[:s.coefficients], s.slope.program
	bySwitch := f.work[:min(s.switches, len(f.inAdj[2]))] // none, if they are data
	var byInitial []float64
	for _, masked := range [...]bool{false, true} { // the second is as backwardPastMasked
		s.masked = masked
		clear(byCoefficients)
		clear(bySwitch)
		byInitial = s.Backward(f.adj, bySwitch)
		spoilt := hasNaN(byCoefficients) || f.inAdj[0] != nil && hasNaN(byInitial)
		if !spoilt || p.foreign && !p.masks {
			break
		}
	}
	accumulate(f.inAdj[0], byInitial)
	accumulate(f.inAdj[1], byCoefficients)
	accumulate(f.inAdj[2], bySwitch)
}

// Solves reports whether p solves differential equations.
func (p *Program) Solves() bool {
	return slices.ContainsFunc(p.steps, func(s step) bool {
		_, ok := s.op.(*solution)
		return ok
	})
}

// FailedSolve returns the report of the first solve that failed in the last run, or the zero one.
func (m *Machine) FailedSolve() ode.Report {
	for _, s := range m.solvers {
		if s.Report.Failure != ode.None {
			return s.Report
		}
	}
	return ode.Report{}
}

// Stiff reports whether a system was stiff in the last run.
func (m *Machine) Stiff() bool {
	return slices.ContainsFunc(m.solvers, func(s *solver) bool { return s.Report.Stiff() })
}

// Refine divides the tolerances of m's solvers by factor, for good.
func (m *Machine) Refine(factor float64) {
	for _, s := range m.solvers {
		s.Refine(factor)
		s.slope.Refine(factor)
	}
	if m.program.careful != nil {
		m.withoutShortcuts().Refine(factor)
	}
}
