package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// The tests of a matrix's form pass a NaN, which says nothing of the form.

func symmetric(k int) func([]float64) error {
	return func(a []float64) error {
		for at, v := range a {
			i, j := at/k, at%k
			if math.Abs(v-a[j*k+i]) > 1e-8*math.Sqrt(math.Abs(a[i*k+i]))*math.Sqrt(math.Abs(a[j*k+j])) {
				return fmt.Errorf("the matrix is not symmetric at %s", matrix(k, k).position(at))
			}
		}
		return nil
	}
}

// lowerTriangular tests a Cholesky factor, and if asked the signs on its diagonal.
func lowerTriangular(k int, diagonal bool) func([]float64) error {
	return func(a []float64) error {
		for at, v := range a {
			if i, j := at/k, at%k; j > i && math.Abs(v) > 0 || diagonal && j == i && v <= 0 {
				return fmt.Errorf("the factor is %g at %s; it must be lower triangular, with a positive diagonal", v, matrix(k, k).position(at))
			}
		}
		return nil
	}
}

// sumsToOne tests each row of s.
func sumsToOne(s shape, tolerance float64) func([]float64) error {
	return func(a []float64) error {
		total := 0.0
		for i, v := range a {
			total += v
			if (i+1)%s.cols > 0 {
				continue
			}
			if math.Abs(total-1) > tolerance {
				return fmt.Errorf("the values up to %s sum to %g; under Dirichlet they must sum to 1", s.position(i), total)
			}
			total = 0
		}
		return nil
	}
}

// under returns check, with the name of an operation before its error.
func under(op string, subject *graph.Node, test func([]float64) error) graph.Check {
	return graph.Check{Subject: subject, Test: func(values []float64) error {
		if err := test(values); err != nil {
			return fmt.Errorf("%s: %w", op, err)
		}
		return nil
	}}
}

// A checklist runs checks on the values of their subjects, joined.
type checklist struct {
	checks   []graph.Check
	subjects []*graph.Node
	start    map[*graph.Node]int
	size     int
}

func newChecklist(checks []graph.Check) checklist {
	c := checklist{checks: checks, start: map[*graph.Node]int{}}
	for _, check := range checks {
		if _, ok := c.start[check.Subject]; !ok {
			c.start[check.Subject], c.subjects = c.size, append(c.subjects, check.Subject)
			c.size += check.Subject.Len()
		}
	}
	return c
}

// firstFailure returns the error of the first check that fails, with its subject.
func (c checklist) firstFailure(values []float64) (*graph.Node, error) {
	for _, check := range c.checks {
		if err := check.Test(values[c.start[check.Subject]:][:check.Subject.Len()]); err != nil {
			return check.Subject, err
		}
	}
	return nil, nil
}

// formProbes is the number of points at which Build looks at a matrix. A wrong
// form shows at nearly any point, unless a Where or a NaN hides it.
const formProbes = 16

// checkForms finds a matrix of parameters that is not of the form that its use needs.
func (m *Model) checkForms(roots []*graph.Node) error {
	list := newChecklist(graph.Checks(roots...))
	if list.size == 0 {
		return nil
	}
	machine := graph.Compile(m.dim, graph.Concat(list.subjects...), nil).NewMachine()
	x, r := make([]float64, m.dim), rng.New(1)
	for range formProbes {
		r.FillNorm(x)
		if subject, err := list.firstFailure(machine.Run(x)); err != nil {
			return invalid(m.firstUser(subject), err)
		}
	}
	return nil
}

// firstUser names the variable that depends on a check of subject.
func (m *Model) firstUser(subject *graph.Node) string {
	uses := func(a *graph.Node) bool {
		return slices.ContainsFunc(graph.Checks(a), func(c graph.Check) bool {
			return c.Subject == subject || c.Subject.Err() != nil && subject.Err() != nil
		})
	}
	for _, p := range m.params {
		if uses(p.prior.logProb(p.value)) || uses(p.value) {
			return p.name
		}
	}
	if i := slices.IndexFunc(m.derived, func(v variable) bool { return uses(v.value) }); i >= 0 {
		return m.derived[i].name
	}
	if i := slices.IndexFunc(m.terms, func(t term) bool { return uses(t.logProb()) }); i >= 0 {
		return m.terms[i].name
	}
	return ""
}
