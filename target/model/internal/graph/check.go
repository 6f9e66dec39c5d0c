package graph

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// A Check is a condition on the values of Subject, such as the form of a matrix.
// A program does not test it.
type Check struct {
	Subject *Node
	Test    func(values []float64) error
}

// Checked returns a node that equals a, and that hands check on to whatever uses it.
func Checked(a *Node, check Check) *Node {
	if a.value != nil || check.Subject.value != nil {
		return a
	}
	marked := *a
	marked.serial, marked.check, marked.checked = serial.Add(1), &check, true
	return &marked
}

// Checks returns the checks that the roots depend on.
func Checks(roots ...*Node) (checks []Check) {
	seen := table{}
	for stack := slices.Clone(roots); len(stack) > 0; {
		a := pop(&stack)
		if !a.checked || *seen.entry(a) != nil {
			continue
		}
		*seen.entry(a) = a
		if a.check != nil {
			checks = append(checks, *a.check)
		}
		stack = append(stack, a.args...)
	}
	return checks
}

// Failed returns n values that stand for a mistake. They are NaN, and have a check
// that gives err.
func Failed(n int, err error) *Node {
	nan := unfolded(&failure{err: err}, n, 0)
	return Checked(nan, Check{nan, func([]float64) error { return err }})
}

// Err returns the mistake that a stands for, if [Failed] made it.
func (a *Node) Err() error {
	if f, ok := a.op.(*failure); ok {
		return f.err
	}
	return nil
}

type failure struct {
	inert
	err error
}

func (*failure) forward(f *frame) { vec.Fill(f.out, math.NaN()) }
