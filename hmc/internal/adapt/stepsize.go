// Package adapt holds the estimators that kernels use to tune themselves in
// warm-up. They observe a kernel's steps, and know nothing else about it.
package adapt

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/codec"
)

// StepSize finds the step at which the mean acceptance meets a target, by dual
// averaging (Nesterov 2009; Hoffman and Gelman 2014, section 3.2).
type StepSize struct {
	count    float64
	centre   float64 // the log step towards which the iterates shrink
	shortage float64 // the sum of target - acceptance
	damping  float64
	average  float64 // of the log steps
}

// Restart forgets the past and explores around step. A damping of 0.05, the
// paper's, moves fast and swings widely; a larger one suits a good first guess.
func (s *StepSize) Restart(step, damping float64) {
	*s = StepSize{centre: math.Log(step), average: math.Log(step), damping: damping}
}

// Observe takes the target acceptance less the last step's, and returns the next step.
func (s *StepSize) Observe(shortage float64) float64 {
	const delay = 10 // calms the first iterates
	s.count++
	s.shortage += shortage
	root := math.Sqrt(s.count)
	logStep := s.centre - root/s.damping*s.shortage/(s.count+delay)
	logStep = max(-maxLogStep, min(logStep, maxLogStep))
	s.average += (logStep - s.average) / (root * math.Sqrt(root))
	return math.Exp(logStep)
}

// maxLogStep keeps a step and its square finite and above zero.
const maxLogStep = 340

// Final returns the averaged step, which is the one to keep.
func (s *StepSize) Final() float64 { return math.Exp(s.average) }

// Fields visits the state for a checkpoint.
func (s *StepSize) Fields(c *codec.Codec) {
	c.Float(&s.count, &s.centre, &s.shortage, &s.damping, &s.average)
}
