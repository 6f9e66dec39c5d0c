package ode

// An adjoint holds the derivatives of a scalar by the values of one step.
type adjoint struct {
	state   []float64     // by the state at its end, and then at its start
	slopes  []stageVector // by each component's slopes, but not through the stages' states
	stages  []stageVector // by each component's states, from the second stage on
	weights []float64
}

func newAdjoint(n int) adjoint {
	return adjoint{make([]float64, n), make([]stageVector, n), make([]stageVector, n), make([]float64, n)}
}

// Backward takes the derivatives of a scalar by the last solution, which must not have
// failed, and returns those by the initial state. It adds those by the switches to
// bySwitch, which may be empty, and the system collects those by its parameters. The step
// sizes count as constants.
func (s *Solver) Backward(bySolution, bySwitch []float64) (byInitial []float64) {
	a := &s.adjoint
	clear(a.state)
	clear(a.slopes)
	clear(a.stages)
	steps, rows := len(s.steps), len(s.Times)
	for i := len(s.segments) - 1; i >= 0; i-- {
		g := &s.segments[i]
		for ; steps > g.firstStep; steps-- {
			s.undo(g, steps-1, bySolution[:rows*s.n])
			rows = s.steps[steps-1].rows
		}
		y := s.states[steps*last*s.n:][:s.n]
		for j := range a.slopes {
			a.weights[j], a.slopes[j][0] = a.slopes[j][0], 0
		}
		*s.system.Time = g.clock(g.from)
		copy(s.system.State, y)
		for j, d := range s.system.Pull(a.weights) {
			a.state[j] += d
		}
		if i > 0 && len(bySwitch) > 0 { // a later switch gives more time to the earlier slope
			bySwitch[g.opener] += s.pace(s.segments[i-1].clock(g.from), y) - s.pace(g.clock(g.from), y)
		}
	}
	for i, d := range bySolution[:rows*s.n] {
		a.state[i%s.n] += d
	}
	return a.state
}

// pace returns the rate at which the slope at a point changes the scalar.
func (s *Solver) pace(time float64, y []float64) (sum float64) {
	for j, slope := range s.slopeAt(time, y) {
		sum += s.adjoint.state[j] * slope
	}
	return sum
}

// undo carries the adjoint from the end of a step to its start. bySolution ends with
// the last row that the step gave.
func (s *Solver) undo(g *segment, index int, bySolution []float64) {
	n, a, st := s.n, &s.adjoint, s.steps[index]
	byState, bySlopes, byStages, weights := a.state[:n], a.slopes[:n], a.stages[:n], a.weights[:n]
	for j := range bySlopes { // the last stage's state is the step's result
		bySlopes[j], byStages[j][last-1], byState[j] = stageVector{last: bySlopes[j][0]}, byState[j], 0
	}
	for row := st.rows; row*n < len(bySolution); row++ {
		for j, d := range bySolution[row*n:][:n] {
			byState[j] += d
			for i, w := range &s.dense[row] {
				bySlopes[j][i] += w * d
			}
		}
	}
	states, state := s.states[(index*last+1)*n:], s.system.State[:n]
	for i := last; i > 0; i-- {
		later := &dependents[i]
		for j, y := range states[(i-1)*n:][:n] {
			state[j], weights[j] = y, bySlopes[j][i]+st.size*later.dotBeforeLast(&byStages[j])
		}
		*s.system.Time = g.clock(st.from + nodes[i]*st.size)
		for j, d := range s.system.Pull(weights)[:n] {
			if i == last {
				d += byStages[j][i-1]
			}
			byStages[j][i-1] = d
		}
	}
	for j := range byStages {
		d := &byStages[j]
		bySlopes[j][0] += st.size * dependents[0].dotBeforeLast(d)
		byState[j] += d[0] + d[1] + d[2] + d[3] + d[4] + d[5]
	}
}
