// Package ode solves initial value problems by an adaptive explicit Runge-Kutta
// method, and differentiates the solution by running its steps backwards: the
// discrete adjoint, whose cost does not grow with the number of parameters.
//
// The control of steps follows Hairer, Nørsett and Wanner, Solving Ordinary
// Differential Equations I (1993), section II.4.
package ode

import (
	"math"
	"slices"
)

// System is the right-hand side y' = f(t, y), with the memory in which it works.
type System struct {
	Time         *float64
	State, Slope []float64
	// Eval sets Slope from Time and State.
	Eval func()
	// Pull returns the gradient by State of the slope's inner product with weights.
	// The system adds up the gradients by its own parameters.
	Pull func(weights []float64) []float64
}

// Problem is what stays the same from one solve to the next.
type Problem struct {
	Start          float64
	Times          []float64 // in order, and none before Start
	RelTol, AbsTol float64
	MaxSteps       int // rejected ones too
}

// LeastRelTol is the tolerance below which rounding outweighs the method's error.
const LeastRelTol = 1e-14

// Refine divides the tolerances by factor, and allows for the steps that this takes.
func (p *Problem) Refine(factor float64) {
	p.RelTol, p.AbsTol = max(p.RelTol/factor, LeastRelTol), p.AbsTol/factor
	p.MaxSteps = int(min(2*math.Pow(factor, 1.0/order)*float64(p.MaxSteps), math.MaxInt32))
}

// Solver solves one problem again and again, for one goroutine. It allocates only
// when a solve takes more steps than any before.
type Solver struct {
	Problem
	// Report describes the last solve.
	Report Report

	system   System
	n        int
	y, next  []float64     // the state at the two ends of a step
	slopes   []stageVector // of each component
	nudge    []float64     // of each component, relative to its size
	control  controller
	segments []segment
	steps    []step
	states   []float64     // at the stages of each step, but for the first stage
	dense    []stageVector // the weights that gave each row of the solution
	adjoint  adjoint
}

// A step's times count from Start, so that a large offset costs no accuracy.
type step struct {
	from, size float64
	rows       int // of the solution, that are known before it
}

// A new solver has room for more steps than most solves take, unless that is over 8 MB.
const reservedSteps, mostReserved = 256, 1 << 20

// NewSolver returns a solver for a system with up to so many switches.
func NewSolver(p Problem, system System, switches int) *Solver {
	n := len(system.State)
	return &Solver{
		Problem: p, system: system, n: n,
		y: make([]float64, n), next: make([]float64, n), slopes: make([]stageVector, n),
		nudge:    make([]float64, n),
		control:  newController(n),
		segments: make([]segment, 0, switches+1),
		steps:    make([]step, 0, reservedSteps),
		states:   make([]float64, 0, min(reservedSteps*last*n, mostReserved)),
		dense:    make([]stageVector, len(p.Times)),
		adjoint:  newAdjoint(n),
	}
}

func (s *Solver) span() float64 { return s.Times[len(s.Times)-1] - s.Start }

// Solve writes the state at each time to a row of dst. The switches are times, in any
// order, at which the slope may jump: no step crosses one. After a failure, which the
// Report describes, dst is all NaN.
func (s *Solver) Solve(dst, initial, switches []float64) {
	s.Report = Report{}
	s.steps, s.states = s.steps[:0], append(s.states[:0], initial...)
	copy(s.y, initial)
	s.control.reset(&s.Problem, s.span(), initial)
	rows := 0
	for ; rows < len(s.Times) && s.Times[rows] == s.Start; rows++ {
		copy(dst[rows*s.n:], initial)
	}
	s.divide(switches)
	for i := 0; i < len(s.segments) && s.Report.Failure == None; i++ {
		rows = s.cross(&s.segments[i], dst, rows)
	}
	if s.Report.Failure == None && s.control.passedPole() {
		s.fail(NotFinite, s.control.forcedAt)
	}
	if s.Report.Failure != None {
		for i := range dst {
			dst[i] = math.NaN()
		}
	}
}

// cross steps through a segment, and returns how many rows of dst are then known.
func (s *Solver) cross(g *segment, dst []float64, rows int) int {
	t := g.from
	g.firstStep = len(s.steps)
	for j, slope := range s.slopeAt(g.clock(t), s.y) {
		s.slopes[j] = stageVector{slope}
		if math.IsNaN(slope-slope) || math.IsNaN(s.y[j]-s.y[j]) {
			s.fail(NotFinite, t)
			return rows
		}
	}
	h := s.control.firstStep(s.y, s.slopes, s.Times[rows]-s.Start-t)
	longest := s.longestStep(g)
	for t < g.to {
		if s.Report.Steps == s.MaxSteps {
			s.fail(TooManySteps, t)
			break
		}
		s.Report.Steps++
		end := t + clamp(h, 0, longest)
		if end >= g.to {
			end = g.to
		}
		h = end - t
		states := s.attempt(g, t, h)
		excess := s.control.excess(h, s.y, s.next, s.slopes)
		switch {
		case excess <= 1 || h <= s.control.least(t) && excess <= math.MaxFloat64:
			if excess > 1 {
				s.control.force(t, h, s.slopes)
			}
			s.noteStiffness(h, states)
			s.steps, s.states = append(s.steps, step{t, h, rows}), s.states[:len(s.states)+len(states)]
			rows = s.interpolate(dst, rows, t, end)
			s.advance()
			t, h = end, s.control.afterAccepting(end, h, excess)
		case h <= s.control.least(t):
			s.fail(NotFinite, t)
			return rows
		default:
			h = s.control.afterRejecting(t, h, excess)
			for j := range s.slopes { // the next attempt would take 0 times a NaN
				s.slopes[j] = stageVector{s.slopes[j][0]}
			}
		}
	}
	return rows
}

func (s *Solver) slopeAt(time float64, y []float64) []float64 {
	*s.system.Time = time
	copy(s.system.State, y)
	s.system.Eval()
	return s.system.Slope
}

// attempt computes the stages of a step and its result. It returns the stages' states,
// which lie just beyond the end of s.states.
func (s *Solver) attempt(g *segment, t, h float64) []float64 {
	n, used := s.n, len(s.states)
	s.states = slices.Grow(s.states, last*n)
	states := s.states[used : used+last*n]
	y, slopes, state, slope := s.y[:n], s.slopes[:n], s.system.State[:n], s.system.Slope[:n]
	for i := 1; i < stages; i++ {
		weights, kept := &coupling[i], states[(i-1)*n:][:n]
		for j := range y {
			v := y[j] + h*weights.dotBeforeLast(&slopes[j])
			state[j], kept[j] = v, v
		}
		*s.system.Time = g.clock(t + nodes[i]*h)
		s.system.Eval()
		for j, k := range slope {
			slopes[j][i] = k
		}
	}
	s.next = states[(last-1)*n:]
	return states
}

// interpolate fills the rows whose times lie in the step from t to end.
func (s *Solver) interpolate(dst []float64, rows int, t, end float64) int {
	for ; rows < len(s.Times) && s.Times[rows]-s.Start <= end; rows++ {
		weights := &s.dense[rows]
		weights.setDense((s.Times[rows]-s.Start-t)/(end-t), end-t)
		for j, y := range s.y {
			dst[rows*s.n+j] = y + weights.dot(&s.slopes[j])
		}
	}
	return rows
}

// advance makes the end of a step the start of the next.
func (s *Solver) advance() {
	for j, y := range s.next {
		s.y[j], s.slopes[j][0] = y, s.slopes[j][last]
	}
	s.control.see(s.y)
}
