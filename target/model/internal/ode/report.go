package ode

// A Failure is why a solve ended early.
type Failure int

// The failures.
const (
	None         Failure = iota
	TooManySteps         // MaxSteps were not enough
	NotFinite            // the state or its slope overflowed, or was NaN
)

// Report says how a solve went.
type Report struct {
	Failure Failure
	// Time is how far a failed solve came.
	Time float64
	// Steps counts the rejected ones too.
	Steps int
	// unstable counts the steps that stability kept short, and not accuracy.
	unstable int
}

const (
	// A step is limited by stability if its size times the Jacobian's greatest eigenvalue
	// passes this. The method's limit is 3.5, and accuracy alone keeps the product near 0.3.
	nearlyUnstable = 1.5
	// With fewer such steps than this, an implicit method would gain little.
	manySteps = 500
	// Stiffness is not measured in the first steps, which are all that most solves take.
	unmeasuredSteps = 100
)

// Stiff reports whether stability, and not accuracy, took a great part of many steps.
func (r Report) Stiff() bool { return r.unstable >= manySteps && 3*r.unstable >= r.Steps }

func (s *Solver) fail(why Failure, t float64) { s.Report.Failure, s.Report.Time = why, s.Start+t }

// noteStiffness estimates the greatest eigenvalue from the last two stages, which are at
// one time (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.2).
func (s *Solver) noteStiffness(h float64, states []float64) {
	if s.Report.Steps <= unmeasuredSteps {
		return
	}
	var rise, run float64
	for j, next := range s.next {
		unit := s.control.allowed(j, s.y[j], next)
		dk, dy := h*(s.slopes[j][last]-s.slopes[j][last-1])/unit, (next-states[(last-2)*s.n+j])/unit
		rise, run = rise+dk*dk, run+dy*dy
	}
	if rise > nearlyUnstable*nearlyUnstable*run {
		s.Report.unstable++
	}
}
