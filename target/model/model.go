// Package model turns a Bayesian model, written in ordinary Go, into a target for
// MCMC, with exact gradients by automatic differentiation. It takes care of
// constraints, Jacobians and names. After the run, [Target.Bind] gives a [Fit], for
// predictions, forecasts and cross-validation.
//
//	m := model.New()
//	alpha := m.Param("alpha", model.Normal(0, 10))
//	beta := m.Param("beta", model.Normal(0, 10))
//	sigma := m.Param("sigma", model.Exponential(1))
//	m.Observe("y", y, model.Normal(model.Add(alpha, model.Mul(beta, x)), sigma))
//	posterior, err := m.Build()
//
// A parameter takes its support from its prior, which [Positive], [Bounded] and
// [Ordered] narrow.
//
// Functions take any [Operand]: an [Expr], a number or data.
// Mistakes stay with the expression and come out of [Model.Build], so there
// is one error to check.
//
// The Go code runs once, to record a graph. Loops may build recursions of any
// length, but a Go if cannot look at a parameter: use [Where].
package model

import (
	"fmt"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// ErrInvalid is a mistake in a model, or a bad argument. It is the same value
// in every package.
var ErrInvalid = errs.ErrInvalid

// Model collects parameters and observations. Only one goroutine may use it at
// a time.
type Model struct {
	params  []*parameter
	derived []variable
	terms   []term
	empty   []string // the names of what has no elements
	noData  string   // one of them that is an observation
	dim     int
	taken   map[string]bool
	err     error // the first mistake; later ones tend to follow from it
}

// A variable is a named value that the draws report.
type variable struct {
	name  string
	shape shape
	value *graph.Node
	// labels has those of a vector, or of a matrix's rows and columns. Each may be nil.
	labels [2][]string
}

type parameter struct {
	variable
	prior       distribution
	free        *graph.Node // the unconstrained coordinates
	logJacobian *graph.Node
}

// A term of the likelihood is data with their distribution or, with none, a factor.
type term struct {
	name         string
	value        *graph.Node
	distribution *distribution
}

// New returns an empty model.
func New() *Model { return &Model{} }

// Param declares a scalar parameter with the given prior.
func (m *Model) Param(name string, prior Dist) Expr { return m.declare(name, scalar, prior) }

// Vector declares a parameter of n elements. A prior of single values applies
// to each element, and its arguments may be scalars or have n elements. If n is 0,
// as when no value is missing, the vector is empty and adds nothing to the model.
func (m *Model) Vector(name string, n int, prior Dist) Expr {
	return m.declare(name, vector(n), prior)
}

// Matrix declares a matrix parameter. A prior of single values applies to each
// element, a prior of vectors to each row, and [LKJCholesky] to the whole.
func (m *Model) Matrix(name string, rows, cols int, prior Dist) Expr {
	return m.declare(name, matrix(rows, cols), prior)
}

func (m *Model) declare(name string, s shape, prior Dist) Expr {
	if s.hasNoRows() {
		return m.admitEmpty(name, s, prior)
	}
	p := &parameter{variable: variable{name: name, shape: s}}
	err := m.admit(name, prior.source())
	if err == nil {
		p.prior, err = prior.asPrior(s)
	}
	if err != nil {
		return m.fail(name, err)
	}
	t := p.prior.transform()
	p.free = graph.Input(m.dim, t.dim)
	p.value, p.logJacobian = t.constrain(p.free)
	m.params, m.dim = append(m.params, p), m.dim+t.dim
	return Expr{origin{model: m}, p.value, s, name, prior.family.kind == simplexes}
}

// Derive adds x to the draws under a name, and returns it. A value that the
// density does not need is computed only for the draws that are kept.
func (m *Model) Derive(name string, x Expr) Expr {
	if x.isEmpty() {
		return m.admitEmpty(name, x.shape, Flat())
	}
	if err := m.admit(name, x.source()); err != nil {
		return m.fail(name, err)
	}
	m.derived = append(m.derived, variable{name: name, shape: x.shape, value: x.node})
	x.name = name
	return x
}

// Observe adds the log density of the data y under d to the likelihood. The
// arguments of d may be scalars, or have an element for each of y. Under a
// distribution of vectors, y holds one or more vectors, one after another. [Floats]
// converts data of other types. An empty y adds nothing, but some data must be there.
func (m *Model) Observe(name string, y []float64, d Dist) { m.observe(name, Const(y), d) }

// ObserveInts is [Model.Observe] for counts, outcomes and categories held as ints.
func (m *Model) ObserveInts(name string, y []int, d Dist) { m.observe(name, Const(y), d) }

func (m *Model) observe(name string, y Expr, d Dist) {
	if y.isEmpty() {
		m.admitEmpty(name, y.shape, d)
		m.noData = name
		return
	}
	var dist distribution
	err := m.admit(name, y.source().join(d.source()))
	if err == nil {
		dist, err = d.asLikelihood(y.node)
	}
	if err != nil {
		m.fail(name, err)
		return
	}
	m.terms = append(m.terms, term{name, y.node, &dist})
}

// Factor adds the elements of logLik to the log likelihood, as Stan's
// "target +=" does. It serves for a likelihood that no [Dist] describes.
func (m *Model) Factor(name string, logLik Expr) {
	if logLik.isEmpty() {
		m.admitEmpty(name, logLik.shape, Flat())
		return
	}
	if err := m.admit(name, logLik.source()); err != nil {
		m.fail(name, err)
		return
	}
	m.terms = append(m.terms, term{name: name, value: logLik.node})
}

// admit claims a name for something that came from o.
func (m *Model) admit(name string, o origin) error {
	switch {
	case name == "":
		return fmt.Errorf("the name is empty; every variable needs one")
	case m.taken[name]:
		return fmt.Errorf("the name is used twice; in a loop, number the names or join the values with Concat")
	}
	if m.taken == nil {
		m.taken = map[string]bool{}
	}
	m.taken[name] = true
	if o.err == nil && o.noise != nil {
		return fmt.Errorf("it uses Draw, which is for Fit.Eval after the run; in the model, declare a parameter")
	}
	return o.join(origin{model: m}).err
}

func (m *Model) fail(name string, err error) Expr {
	if m.err == nil {
		m.err = invalid(name, err)
	}
	return failed(err)
}

func invalid(name string, err error) error { return errs.Invalidf("model: %q: %w", name, err) }
