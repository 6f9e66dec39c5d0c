package iid

import (
	"context"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// guardedCalls is how many of a density's first calls must leave their argument alone.
const guardedCalls = 128

// A Run is one use of a pair, with the checks of package watch. They evaluate
// nothing more until the draws are made, and use no random numbers. Defer
// [Run.Recover], and then call [Run.Start].
type Run struct {
	Pair
	// F and G are the target's and the proposal's methods. Read them at each call.
	F, G Calls
	// X is the point that a panic's error names, if Evaluating is true.
	X          []float64
	Evaluating bool
	// NaNs is how often the target was NaN at a draw.
	NaNs int64

	Pilot
}

// NewRun returns a run with no pair yet. pkg starts its messages.
func NewRun(pkg string) *Run { return &Run{Pair: Pair{pkg: pkg}} }

// Start checks the arguments, and readies the run.
func (s *Run) Start(ctx context.Context, t target.LogDensity, q target.Distribution, r *rng.Rand) error {
	if err := CheckRun(ctx, s.pkg, r); err != nil {
		return err
	}
	pair, err := newPair(s.pkg, t, q)
	if err != nil {
		return err
	}
	s.Pair, s.F, s.G, s.X = pair, CallsOf(pair.Target), CallsOf(pair.Proposal), make([]float64, t.Dim())
	s.Pilot = newPilot(t.Dim())
	s.guard(&s.F)
	s.guard(&s.G)
	return nil
}

// refusal is the value of a panic that ends a run with an error of ours, so that
// the inner loops need not test for one.
type refusal struct{ error }

// guard makes the first calls of c.LogProb fail if they change their argument.
func (s *Run) guard(c *Calls) {
	plain, before, calls := c.LogProb, make([]float64, len(s.X)), 0
	c.LogProb = func(x []float64) float64 {
		calls++
		if calls == guardedCalls {
			c.LogProb = plain
		}
		copy(before, x)
		logProb := plain(x)
		err := watch.Unchanged(s.pkg, before, x)
		if err != nil && c == &s.G {
			err = errs.Invalidf("%s: the proposal's LogProb changed its argument from %s to %s; work on a copy", s.pkg, errs.Point(before), errs.Point(x))
		}
		if err != nil {
			panic(refusal{err})
		}
		return logProb
	}
}

// Recover is deferred, and turns a panic into an error that names the point.
func (s *Run) Recover(err *error) {
	switch value := recover().(type) {
	case nil:
	case refusal:
		*err = value.error
	default:
		*err = errs.Panicked(errs.ErrPanic, s.pkg, value)
		if s.Evaluating {
			*err = watch.At(*err, s.Target, s.X)
		}
	}
}

// Draw sets X to a draw from the proposal.
func (s *Run) Draw(r *rng.Rand) {
	s.Evaluating = false
	s.G.Draw(s.X, r)
	s.Evaluating = true
}

// Inspect returns what is wrong with the density at draws that follow the target.
func (s *Run) Inspect(draws [][]float64) []diagnostics.Finding {
	findings := watch.NaNs(s.NaNs, watch.LatestFailure(s.Target))
	if len(draws) == 0 {
		return findings
	}
	w := watch.New(s.pkg, s.Target)
	w.ObserveAll(draws)
	return append(findings, w.Inspect(draws[len(draws)-1])...)
}

// CloneFindings returns a copy that shares nothing with findings.
func CloneFindings(findings []diagnostics.Finding) []diagnostics.Finding {
	findings = slices.Clone(findings)
	for i := range findings {
		findings[i].Rows = slices.Clone(findings[i].Rows)
	}
	return findings
}
