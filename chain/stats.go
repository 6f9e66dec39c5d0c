package chain

import "github.com/ergodic-go/ergodic/rng"

// Stats describes one step. A field that the kernel has no value for is zero.
// For a draw that took several steps, through thinning or a composition, it holds
// their [Stats.Merge].
type Stats struct {
	// LogProb is the log density of the draw, or NaN if the target has none.
	LogProb float64
	// Accept is the probability with which the step was to be accepted, or for
	// NUTS its mean over the trajectory. If the kernel gives none, it is 1 for a
	// step that moved and 0 for one that did not.
	Accept float64
	// StepSize is the integrator's step, or the proposal's scale.
	StepSize float64
	// Energy is the Hamiltonian at the draw.
	Energy float64
	// Depth is the number of times that NUTS doubled its trajectory.
	Depth int
	// Gradients counts the evaluations of the gradient.
	Gradients int
	// NaNs counts the evaluations that gave NaN or +Inf, and were taken as -Inf.
	NaNs int
	// Divergent is set if the integrator lost the trajectory.
	Divergent bool
	// Saturated is set if the limit on depth cut the trajectory short.
	Saturated bool
	// DivergedAt is where the leapfrog step that diverged began, or nil. A kernel
	// reports it on the scale that LogProb takes, in memory that its next step
	// may reuse. In a [Result] it is on the natural scale.
	DivergedAt []float64
}

// Merge adds a further step to s, which so far describes count steps, perhaps 0.
// Accept becomes the mean, counts add up, Depth is the greatest, a flag that any
// step set stays set, and the other fields are those of the last step that has one.
func (s *Stats) Merge(next *Stats, count int) {
	if count == 0 {
		*s = *next
		return
	}
	s.LogProb = next.LogProb
	s.Accept += (next.Accept - s.Accept) / float64(count+1)
	if next.StepSize != 0 {
		s.StepSize = next.StepSize
	}
	if next.Energy != 0 {
		s.Energy = next.Energy
	}
	s.Depth = max(s.Depth, next.Depth)
	s.Gradients += next.Gradients
	s.NaNs += next.NaNs
	s.Divergent = s.Divergent || next.Divergent
	s.Saturated = s.Saturated || next.Saturated
	if next.DivergedAt != nil {
		s.DivergedAt = next.DivergedAt
	}
}

// Step makes one step of k on s, and overwrites dst with its statistics. [Run]
// steps its kernels this way, and so does a kernel that is composed of others.
//
// Gradients and NaNs are what s has counted since the last Step on it, plus what
// the kernel reports; so a composition reports the Merge of its inner steps, and
// a plain kernel leaves the two alone. LogProb stays zero, since it may cost an
// evaluation.
func Step(dst *Stats, k Kernel, s *State, r *rng.Rand) error {
	moves := s.moves
	err := k.Step(s, r)
	*dst = Stats{}
	if s.moves != moves {
		dst.Accept = 1
	}
	if reporter, ok := k.(Reporter); ok {
		reporter.Report(dst)
	}
	dst.Gradients += s.gradients
	dst.NaNs += s.nans
	s.gradients, s.nans = 0, 0
	if s.err != nil {
		return s.err
	}
	return err
}
