package watch

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/target"
)

// A Failure is an error of a [target.Fallible], with its point. The zero value is none.
type Failure struct {
	at  []float64
	err error
}

// Take replaces f by t's latest failure, if t has had one since it was last asked.
func (f *Failure) Take(t target.LogDensity) {
	if t, ok := t.(target.Fallible); ok {
		if at, err := t.TakeFailure(); err != nil {
			*f = Failure{at, err}
		}
	}
}

// Update replaces f by later, unless that is none.
func (f *Failure) Update(later Failure) {
	if later.err != nil {
		*f = later
	}
}

// Describe returns the error and its point by t's names, or "" if f is none.
func (f Failure) Describe(t target.LogDensity) string {
	if f.err == nil {
		return ""
	}
	return fmt.Sprintf("%q, at %s", f.err, named(target.Names(WithoutOutputs(t)), f.at))
}

// LatestFailure describes t's latest failure since it was last asked, or is "".
func LatestFailure(t target.LogDensity) string {
	var f Failure
	f.Take(t)
	return f.Describe(t)
}

// Blame adds to err, which says that t had no value where one was needed, t's own reason.
func Blame(err error, t target.LogDensity) error {
	var f Failure
	f.Take(t)
	return f.Blame(err, t)
}

// Blame adds f, a failure of t, to err.
func (f Failure) Blame(err error, t target.LogDensity) error {
	if err == nil || f.err == nil {
		return err
	}
	return fmt.Errorf("%w. The density failed with \"%w\", at %s", err, f.err, named(target.Names(WithoutOutputs(t)), f.at))
}

// Tries is the most calls to make at a point that has had a value. A simulator that
// fails by chance once in twenty calls then loses one such point in three million.
const Tries = 5

// Insist returns t's log density at x, and tries again while t reports a failure, which
// may be by chance. It is for checks: a sampler must count every failure.
func Insist(t target.LogDensity, x []float64) (logProb float64) {
	for range Tries {
		logProb = t.LogProb(x)
		if !math.IsNaN(logProb) {
			break
		}
		var f Failure
		f.Take(t)
		if f.err == nil {
			break
		}
	}
	return logProb
}

// WithoutOutputs returns t, less the columns that would take a run of its simulator.
// They are the last, so the others keep their places.
func WithoutOutputs(t target.LogDensity) target.LogDensity {
	if own, ok := t.(interface{ WithoutOutputs() target.LogDensity }); ok {
		if plain := own.WithoutOutputs(); plain != nil {
			return plain
		}
	}
	return t
}
