package model

import (
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// LogLikelihood is [Fit.LogLikelihood] for draws with a column for each of
// [Target.Names], in that order, as in chain.Result.Matrix.
//
// Deprecated: Use [Target.Bind], which finds the columns by name, and then
// [Fit.LOO] or [Fit.LogLikelihood].
func (t *Target) LogLikelihood(draws mat.Matrix, names ...string) ([][]float64, error) {
	f, err := t.bindByPosition(draws)
	if err != nil {
		return nil, err
	}
	return f.LogLikelihood(names...)
}

// Predict is [Fit.Predict] for draws as [Target.LogLikelihood] takes them. It says
// nothing of a Factor.
//
// Deprecated: Use [Target.Bind] and [Fit.Predict].
func (t *Target) Predict(draws mat.Matrix, name string, r *rng.Rand) ([][]float64, error) {
	f, err := t.bindByPosition(draws)
	if err != nil {
		return nil, err
	}
	return f.replicate(name, r)
}

// PredictNew is [Target.Predict] for new data: it draws from d, whose arguments
// may combine the model's expressions with new predictors.
//
// Deprecated: Use [Target.Bind], and give [Fit.Eval] a [Draw] of d.
func (t *Target) PredictNew(draws mat.Matrix, d Dist, r *rng.Rand) ([][]float64, error) {
	f, err := t.bindByPosition(draws)
	if err != nil {
		return nil, err
	}
	return f.Eval(Draw(d), r)
}

func (t *Target) bindByPosition(draws mat.Matrix) (*Fit, error) {
	if errs.IsNil(draws) {
		return nil, errs.Invalidf("model: the draws are nil")
	}
	rows, cols := draws.Dims()
	if rows > 0 && cols != len(t.names) {
		return nil, errs.Invalidf("model: the draws have %d columns, but the model has %d names; pass the Matrix of a run of this model", cols, len(t.names))
	}
	if err := checkMemory(rows, cols); err != nil {
		return nil, err
	}
	f := &Fit{compiled: t.compiled, draws: make([][]float64, rows), cure: "the columns must be those of Names, in that order"}
	for i := range f.draws {
		f.draws[i] = mat.Row(nil, i, draws)
	}
	return f, nil
}
