package model

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// LogLikelihood returns the log likelihood of each observation under each draw,
// as draws × observations, which is what diagnostics.LOO takes. The draws are
// on the natural scale, with a column for each of [Target.Names], as in
// chain.Result.Matrix.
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
	return t.atDraws(draws, graph.Concat(nodes...), nil)
}

// Predict simulates the named observations once from each draw, for a
// posterior predictive check. It returns draws × observations, and takes draws as
// [Target.LogLikelihood] does.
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
	return t.atDraws(draws, dist.draw(), r)
}

func (t *Target) term(name string) (term, error) {
	i := slices.IndexFunc(t.terms, func(candidate term) bool { return candidate.name == name })
	if i < 0 {
		return term{}, invalid(name, errors.New("no observation or factor has that name"))
	}
	return t.terms[i], nil
}

// coordinatesOf returns finite coordinates for a draw of p, even for one that
// was rounded onto the edge of the support, as those of vague priors often are.
func (p *parameter) coordinatesOf(draw *graph.Node) *graph.Node {
	if p.value == p.free {
		return draw
	}
	if p.prior.family.kind == simplexes {
		draw = graph.Max(draw, graph.Const(math.SmallestNonzeroFloat64))
	}
	const underflow = 746 // exp(-underflow) is 0
	u := p.prior.transform().unconstrain(draw)
	return graph.Min(graph.Max(u, graph.Const(-underflow)), graph.Const(underflow))
}

// atDraws returns the value of out at each row of natural values.
func (t *Target) atDraws(draws mat.Matrix, out *graph.Node, r *rng.Rand) ([][]float64, error) {
	if errs.IsNil(draws) {
		return nil, errs.Invalidf("model: the draws are nil")
	}
	rows, cols := draws.Dims()
	switch {
	case rows == 0:
		return nil, errs.Invalidf("model: there are no draws")
	case cols != len(t.names):
		return nil, errs.Invalidf("model: the draws have %d columns, but the model has %d names; pass the Matrix of a run of this model", cols, len(t.names))
	case 8*float64(rows)*float64(out.Len()) > memory.Limit():
		return nil, errs.Newf(errs.ErrMemory, "model: %d draws of %d values would not fit in memory; pass fewer draws at a time", rows, out.Len())
	}
	substitute, width := map[*graph.Node]*graph.Node{}, 0
	for _, p := range t.params {
		given := graph.Input(width, p.shape.size())
		substitute[p.free], substitute[p.value] = p.coordinatesOf(given), given
		width += given.Len()
	}
	machine := graph.Compile(width, out, substitute).NewMachine()
	machine.Rand = r
	table, row := make([][]float64, rows), make([]float64, cols)
	for i := range table {
		table[i] = slices.Clone(machine.Run(mat.Row(row, i, draws)))
	}
	return table, nil
}
