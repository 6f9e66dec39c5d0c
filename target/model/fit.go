package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// A Fit is a model with draws of its parameters, from [Target.Bind] or
// [Target.Prior]. Several goroutines may use it, each with its own generator.
//
// Its results have a row for each draw, one chain after another. An error that
// names a draw counts those rows from 0. A result too large for the machine is an
// error that matches chain.ErrMemory.
type Fit struct {
	compiled  *compiled
	draws     [][]float64 // draws × the parameters' elements
	chains    int
	fromPrior bool
	cure      string // for a draw outside the support
}

var errNoGenerator = errs.Invalidf("model: the generator is nil; make one with rng.New")

// Eval returns the value of x at each draw, with a matrix row by row. The
// expression may be made after the run, from the model's parameters, new data and
// [Draw]; if it has no Draw, r may be nil. Each call draws afresh, so to see several
// random values together, join them with [Concat].
func (f *Fit) Eval(x Expr, r *rng.Rand) (diagnostics.Values, error) {
	o := x.source().join(origin{model: f.compiled.model})
	switch {
	case o.isEmpty():
		return make(diagnostics.Values, len(f.draws)), nil
	case o.err != nil:
		return nil, errs.Invalidf("model: %w", o.err)
	case o.noise != nil && r == nil:
		return nil, errNoGenerator
	}
	return f.at(x.node, o.noise.allChecks(), r)
}

// Predict simulates the named observations once from each draw, for a predictive
// check. For new rows, give [Fit.Eval] a [Draw]. If the model has a Factor, which
// may hold part of their likelihood, they come with [ErrFactor].
func (f *Fit) Predict(name string, r *rng.Rand) (diagnostics.Values, error) {
	replicas, err := f.replicate(name, r)
	if err != nil {
		return nil, err
	}
	return replicas, f.compiled.factorWarning(fmt.Sprintf("the prediction of %q leaves", name))
}

func (f *Fit) replicate(name string, r *rng.Rand) (diagnostics.Values, error) {
	terms, err := f.compiled.termsNamed([]string{name})
	switch {
	case err != nil:
		return nil, err
	case len(terms) == 0:
		return f.Eval(empty(vector(0)), r)
	case terms[0].distribution == nil:
		return nil, invalid(name, errors.New("it is a Factor, which has no distribution to draw from"))
	}
	dist := terms[0].distribution
	return f.Eval(dist.simulated(vector(dist.n)), r)
}

// LogLikelihood returns the log likelihood of each observation under each draw.
// It joins the named observations or factors, in that order. With no names, it
// takes every observation and no factor.
func (f *Fit) LogLikelihood(names ...string) (diagnostics.Values, error) {
	terms, err := f.compiled.termsNamed(names)
	if err != nil {
		return nil, err
	}
	if len(terms) == 0 {
		return nil, errs.Invalidf("model: nothing is observed; for the log likelihood of a Factor, give its name")
	}
	nodes := make([]*graph.Node, len(terms))
	for i, t := range terms {
		nodes[i] = t.logProb()
	}
	return f.at(graph.Concat(nodes...), nil, nil)
}

// LOO returns [diagnostics.LOO] of [Fit.LogLikelihood], allowing for the chains'
// autocorrelation. Each Factor that is not named is among its Omitted, and so in its
// Findings. Pass several models' results to [diagnostics.CompareModels].
func (f *Fit) LOO(names ...string) (*diagnostics.LOOResult, error) {
	if f.fromPrior {
		return nil, errs.Invalidf("model: LOO needs draws of the posterior, and these are of the prior")
	}
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return nil, invalid(name, errors.New("it is named twice, so LOO would count it twice"))
		}
	}
	logLik, err := f.LogLikelihood(names...)
	if err != nil {
		return nil, err
	}
	loo, err := diagnostics.LOO(logLik, diagnostics.LOOConfig{Chains: f.chains})
	if err != nil {
		return nil, err
	}
	terms, _ := f.compiled.termsNamed(names) // LogLikelihood has found them
	loo.Observed, loo.Omitted = observed(terms), f.compiled.factorsBut(names)
	return loo, nil
}

// observed returns the terms' data, or nil if a factor hides some.
func observed(terms []term) (y []float64) {
	for _, t := range terms {
		if t.distribution == nil {
			return nil
		}
		y = append(y, t.value.Value()...)
	}
	return y
}

// termsNamed returns the named terms that are not empty or, for no names, every observation.
func (c *compiled) termsNamed(names []string) (terms []term, err error) {
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(c.terms), func(t term) bool { return t.distribution == nil }), nil
	}
	for _, name := range names {
		if i := slices.IndexFunc(c.terms, func(t term) bool { return t.name == name }); i >= 0 {
			terms = append(terms, c.terms[i])
		} else if !slices.Contains(c.empty, name) {
			return nil, invalid(name, fmt.Errorf("no observation or factor has that name; the model has %s", c.termNames()))
		}
	}
	return terms, nil
}

// termNames lists the first few, for a message.
func (c *compiled) termNames() string {
	const shown = 6
	var names []string
	for _, t := range c.terms[:min(len(c.terms), shown)] {
		names = append(names, t.name)
	}
	if len(c.terms) > shown {
		return fmt.Sprintf("%q and %d more", names, len(c.terms)-shown)
	}
	return fmt.Sprintf("%q", names)
}

// at returns the value of out at each draw. Every draw must lie in the
// parameters' support, and pass the checks.
func (f *Fit) at(out *graph.Node, checks []graph.Check, r *rng.Rand) (diagnostics.Values, error) {
	if len(f.draws) == 0 {
		return nil, errs.Invalidf("model: there are no draws")
	}
	if err := checkMemory(len(f.draws), out.Len()); err != nil {
		return nil, err
	}
	var supports []graph.Check
	substitute, width := map[*graph.Node]*graph.Node{}, 0
	for _, p := range f.compiled.params {
		given := graph.Input(width, p.shape.size())
		substitute[p.free], substitute[p.value] = p.coordinatesOf(given), given
		supports = append(supports, f.supportCheck(p, given))
		width += given.Len()
	}
	checks = append(graph.Checks(out), checks...)
	for input := range graph.Reached(append(newChecklist(checks).subjects, out)...) {
		if substitute[input] == nil {
			return nil, errs.Invalidf("model: the expression uses a parameter that was declared after Build; for a new random value, use Draw")
		}
	}
	list := newChecklist(append(supports, checks...))
	machine := graph.Compile(width, graph.Concat(append(list.subjects, out)...), substitute).NewMachine()
	machine.Rand = r
	table := make(diagnostics.Values, len(f.draws))
	for i, draw := range f.draws {
		values := machine.Run(draw)
		if err := failedSolve(machine); err != nil {
			return nil, errs.Invalidf("model: draw %d: %w", i, err)
		}
		if _, err := list.firstFailure(values); err != nil {
			return nil, errs.Invalidf("model: draw %d: %w", i, err)
		}
		table[i] = slices.Clone(values[list.size:])
	}
	return table, nil
}

func (f *Fit) supportCheck(p *parameter, draw *graph.Node) graph.Check {
	return graph.Check{Subject: graph.Concat(draw, p.prior.lower, p.prior.upper), Test: func(values []float64) error {
		if err := p.outsideSupport(values); err != nil {
			return fmt.Errorf("%q is outside its support: %w; %s", p.name, err, f.cure)
		}
		return nil
	}}
}

func checkMemory(draws, values int) error {
	const sliceHeader = 3 // words that each row takes beside its values
	if 8*float64(draws)*float64(values+sliceHeader) > memory.Limit() {
		return errs.Newf(errs.ErrMemory, "model: %d draws of %d values would not fit in memory; take fewer draws, or fewer values at a time", draws, values)
	}
	return nil
}
