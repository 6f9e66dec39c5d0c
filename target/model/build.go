package model

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Build checks the model and compiles its posterior. The error is the first
// mistake, with the name of the variable, and matches [ErrInvalid]. The model
// may be extended and built again; that leaves earlier targets as they are.
func (m *Model) Build() (*Target, error) {
	if m.err != nil {
		return nil, m.err
	}
	if len(m.params) == 0 {
		return nil, errs.Invalidf("model: there are no parameters; declare one with Param or Vector")
	}
	if len(m.terms) == 0 && m.noData != "" {
		return nil, invalid(m.noData, errors.New("the data are empty, and the model has no others; for the prior alone, leave out Observe"))
	}
	c := &compiled{model: m, dim: m.dim, params: slices.Clone(m.params), terms: slices.Clone(m.terms), empty: slices.Clone(m.empty)}
	var values []*graph.Node
	seen := map[string]bool{}
	for _, v := range m.variables() {
		values = append(values, v.value)
		for i := range v.shape.size() {
			label := v.element(i)
			if seen[label] {
				return nil, invalid(label, errors.New("the name is used twice, for an element or by labels that hold commas"))
			}
			seen[label], c.names = true, append(c.names, label)
		}
	}
	if err := m.checkUse(); err != nil {
		return nil, err
	}
	prior, likelihood := logPrior(c.params), logLikelihood(c.terms)
	if err := m.checkForms(slices.Concat(prior, likelihood, values)); err != nil {
		return nil, err
	}
	c.density = graph.CompileDensity(c.dim, graph.Total(slices.Concat(prior, likelihood)...))
	c.natural = graph.Compile(c.dim, graph.Concat(values...), nil)
	c.split = sync.OnceValues(func() (parts, error) { return c.compileParts(prior, likelihood) })
	c.parameters = sync.OnceValue(c.compileParameters)
	c.effects = sync.OnceValue(c.compileEffects)
	return newTarget(c, true), nil
}

// compiled is what the clones of a target share.
type compiled struct {
	model            *Model // only as an identity
	dim              int
	names            []string
	params           []*parameter
	terms            []term
	empty            []string
	density, natural *graph.Program
	parameters       func() *graph.Program
	split            func() (parts, error)
	effects          func() []effects
}

// variables lists the columns of the draws: parameters, then derived values.
func (m *Model) variables() (all []variable) {
	for _, p := range m.params {
		all = append(all, p.variable)
	}
	return append(all, m.derived...)
}

// densityRoots returns the arguments of every prior, and all that the likelihood takes.
func densityRoots(params []*parameter, terms []term) (roots []*graph.Node) {
	for _, p := range params {
		roots = append(roots, p.prior.nodes()...)
	}
	for _, t := range terms {
		roots = append(roots, t.value)
		if t.distribution != nil {
			roots = append(roots, t.distribution.nodes()...)
		}
	}
	return roots
}

// checkUse finds a parameter that was declared and then forgotten.
func (m *Model) checkUse() error {
	var derived []*graph.Node
	for _, v := range m.derived {
		derived = append(derived, v.value)
	}
	inDensity, inDerived := graph.Reached(densityRoots(m.params, m.terms)...), graph.Reached(derived...)
	for _, p := range m.params {
		switch {
		case inDensity[p.free]:
		case p.prior.family == flat && p.prior.unbounded():
			return invalid(p.name, fmt.Errorf("nothing uses the parameter, and its prior is Flat, so the posterior is improper"))
		case len(m.empty) > 0: // it may have gone into one of those
		case len(m.terms) > 0 && !inDerived[p.free]: // with no data, the prior is the point
			return invalid(p.name, fmt.Errorf("nothing uses the parameter; remove it, or put it in the likelihood"))
		}
	}
	return nil
}

// logPrior returns the terms of the prior on the unconstrained scale.
func logPrior(params []*parameter) (terms []*graph.Node) {
	for _, p := range params {
		terms = append(terms, p.prior.logProb(p.value), p.logJacobian)
		if p.prior.sorted() {
			terms = append(terms, logFactorial(graph.Const(float64(p.prior.n))))
		}
	}
	return terms
}

// sorted reports whether dist is the distribution of independent draws put in order.
func (dist distribution) sorted() bool {
	varies := func(a *graph.Node) bool {
		lo, _ := a.Range()
		return a.Len() > 1 && !a.Is(lo)
	}
	return dist.ordered && dist.family != flat && (dist.shape.rank == 0 || dist.family.batches && !slices.ContainsFunc(dist.args, varies))
}

// logProb returns the term's pointwise log likelihoods.
func (t term) logProb() *graph.Node {
	if t.distribution == nil {
		return t.value
	}
	return t.distribution.logProbAnywhere(t.value)
}
