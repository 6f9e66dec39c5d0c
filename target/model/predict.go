package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// LogLikelihood returns the log likelihood of each observation under each draw,
// as draws × observations, which is what diagnostics.LOO takes. The draws are
// on the natural scale, with a column for each of [Target.Names], as in
// chain.Result.Matrix. A value outside its parameter's support is an error that
// names the draw, counting from 0.
//
// It joins the named observations or factors, in that order. With no names, it
// takes every observation and no factor. A table too large for the machine is
// an error that matches chain.ErrMemory.
func (t *Target) LogLikelihood(draws mat.Matrix, names ...string) ([][]float64, error) {
	var nodes []*graph.Node
	for _, name := range names {
		term, err := t.term(name)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, term.logProb())
	}
	for _, term := range t.terms {
		if len(names) == 0 && term.distribution != nil {
			nodes = append(nodes, term.logProb())
		}
	}
	if len(nodes) == 0 {
		return nil, errs.Invalidf("model: nothing is observed; for the log likelihood of a Factor, give its name")
	}
	return t.atDraws(draws, graph.Concat(nodes...), nil, nil)
}

// Predict simulates the named observations once from each draw, for a
// posterior predictive check. It returns draws × observations, and takes draws as
// [Target.LogLikelihood] does. An argument that is out of range at some draw is an
// error that names the draw.
func (t *Target) Predict(draws mat.Matrix, name string, r *rng.Rand) ([][]float64, error) {
	term, err := t.term(name)
	if err != nil {
		return nil, err
	}
	if term.distribution == nil {
		return nil, invalid(name, errors.New("it is a Factor, which has no distribution to draw from"))
	}
	return t.simulate(draws, *term.distribution, r)
}

// PredictNew is [Target.Predict] for new data: it draws from d, whose arguments
// may combine the model's expressions with new predictors. The result has a
// column for each element that those arguments describe.
func (t *Target) PredictNew(draws mat.Matrix, d Dist, r *rng.Rand) ([][]float64, error) {
	var dist distribution
	err := d.source().join(origin{model: t.model}).err
	if err == nil {
		dist, err = d.density(d.shape)
	}
	if err != nil {
		return nil, errs.Invalidf("model: PredictNew: %w", err)
	}
	unknown := graph.Reached(d.nodes()...)
	for _, p := range t.params {
		delete(unknown, p.free)
	}
	if len(unknown) > 0 {
		return nil, errs.Invalidf("model: PredictNew: the distribution uses a parameter that was declared after Build")
	}
	return t.simulate(draws, dist, r)
}

func (t *Target) simulate(draws mat.Matrix, dist distribution, r *rng.Rand) ([][]float64, error) {
	if r == nil {
		return nil, errs.Invalidf("model: the generator is nil; make one with rng.New")
	}
	simulated := dist.draw()
	return t.atDraws(draws, simulated, append(dist.drawChecks(), under(dist.family.name, simulated, func(y []float64) error {
		if i := slices.IndexFunc(y, math.IsNaN); i >= 0 {
			return fmt.Errorf("the arguments for index %d describe no distribution, as when weights sum to 0 or bounds hold no probability", i)
		}
		return nil
	})), r)
}

func (t *Target) term(name string) (term, error) {
	i := slices.IndexFunc(t.terms, func(candidate term) bool { return candidate.name == name })
	if i < 0 {
		return term{}, invalid(name, errors.New("no observation or factor has that name"))
	}
	return t.terms[i], nil
}
