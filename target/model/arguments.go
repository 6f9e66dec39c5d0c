package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// A domain is the range of an argument.
type domain struct {
	text  string
	holds func(float64) bool
}

var (
	finite      = domain{"finite", func(v float64) bool { return v-v == 0 }}
	positive    = domain{"positive and finite", func(v float64) bool { return v > 0 && !math.IsInf(v, 0) }}
	nonNegative = domain{"finite and at least 0", func(v float64) bool { return v >= 0 && !math.IsInf(v, 0) }}
	probability = domain{"from 0 to 1", func(v float64) bool { return v >= 0 && v <= 1 }}
	wholeNumber = domain{"a whole number, at least 0", func(v float64) bool { return nonNegative.holds(v) && v == math.Floor(v) }}
)

type argument struct {
	name   string
	value  Expr
	domain domain
}

// check tests the values of an argument. One that is positive by its form may
// have underflowed to 0, and one near a limit may have been rounded past it.
func (a argument) check(values []float64) error {
	lo, _ := a.value.node.Range()
	for i, v := range values {
		computed := a.value.node.Value() == nil
		if a.domain.holds(v) || computed && lo == 0 && a.domain.holds(v*(1-0x1p-51)+math.SmallestNonzeroFloat64) {
			continue
		}
		return fmt.Errorf("%s is %g%s; it must be %s", a.name, v, at(a.value.shape, i), a.domain.text)
	}
	return nil
}

// drawChecks returns what must hold of d's arguments for it to be drawn from.
func (d Dist) drawChecks() (checks []graph.Check) {
	add := func(subject *graph.Node, test func([]float64) error) {
		if subject.Value() == nil {
			checks = append(checks, graph.Checks(subject)...)
			checks = append(checks, under(d.family.name, subject, test))
		}
	}
	if d.family == multiNormal {
		add(d.args[1], func(factor []float64) error {
			if slices.ContainsFunc(factor, math.IsNaN) {
				return errors.New("the covariance is not positive definite")
			}
			return lowerTriangular(d.shape.cols, true)(factor)
		})
	}
	for _, a := range d.arguments {
		add(a.value.node, a.check)
	}
	for _, c := range d.conditions {
		add(c.Subject, c.Test)
	}
	if d.family.kind == reals {
		bounds := inOrder("bound", d.lower, d.upper, d.shape)
		add(bounds.Subject, bounds.Test)
	}
	for _, c := range d.components {
		checks = append(checks, c.drawChecks()...)
	}
	return checks
}
