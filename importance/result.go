package importance

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/psis"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/mat"
)

// Result holds weighted draws, on the natural scale. Without their weights they
// follow the proposal, not the target. Its methods return copies, and may be
// called from several goroutines at once.
type Result struct {
	draws     iid.Table
	logRatios []float64
	smoothed  []float64 // set only by Smoothed
	nans      int64
	faults    []diagnostics.Finding // of the density
	uncovered iid.Uncovered
}

// Len returns the number of draws.
func (r *Result) Len() int { return r.draws.Len() }

// Names returns the name of each column of the draws.
func (r *Result) Names() []string { return r.draws.Names() }

// Param returns column i of the draws. It is nil if there is no such column.
func (r *Result) Param(i int) []float64 { return r.draws.Column(i) }

// ParamByName is [Result.Param] for the column with the given name.
func (r *Result) ParamByName(name string) ([]float64, error) { return r.draws.ColumnByName(pkg, name) }

// Matrix returns the draws, with a row for each draw and a column for each name.
// It is empty if there are none.
func (r *Result) Matrix() *mat.Dense { return r.draws.Matrix() }

// NaNs returns how often the target's log density was NaN, and so was taken as -Inf.
func (r *Result) NaNs() int64 { return r.nans }

// LogWeights returns log f - log g at each draw, never smoothed.
func (r *Result) LogWeights() []float64 { return slices.Clone(r.logRatios) }

// Weights returns the weights, which sum to 1, or nil if they are all zero.
func (r *Result) Weights() []float64 {
	weights, _ := r.normalized()
	return weights
}

// ESS returns the weights' effective sample size, as [ESS] does.
func (r *Result) ESS() float64 { return ESS(r.logWeights()) }

// ParetoK returns the shape of the raw weights' tail, to be read as [Estimate.ParetoK] is.
func (r *Result) ParetoK() float64 { return psis.Shape(r.logRatios) }

// LogZ estimates the logarithm of the target's integral, with its standard error.
// If the proposal's LogProb is not normalised, it is that of the ratio of their
// integrals. [Result.Findings] tells whether to trust it.
func (r *Result) LogZ() (logZ, stdErr float64) {
	e := average(r.LogWeights(), nil)
	return e.LogValue, e.RelErr
}

// String returns the number of draws, their ESS and ParetoK, LogZ, and any findings.
func (r *Result) String() string {
	logZ, stdErr := r.LogZ()
	return fmt.Sprintf("%d weighted draws: ESS %.0f, Pareto k %.2f, log Z %.6g ± %.2g", r.Len(), r.ESS(), r.ParetoK(), logZ, stdErr) + caveat(r.Findings())
}

// Smoothed returns the same draws with weights that are Pareto smoothed, as by
// [Smooth]. That steadies Mean, MeanCov and Resample when ParetoK is between 0.5
// and 0.7. LogZ and Integral keep the raw weights, which leave them unbiased.
func (r *Result) Smoothed() *Result {
	s := *r
	s.smoothed = r.LogWeights()
	// Weights that are all zero stay so, and each estimate reports them.
	_, _ = Smooth(s.smoothed, s.smoothed)
	return &s
}

// Resample returns n equally weighted draws in random order, a row each. Draws
// repeat, and together tell no more than ESS independent ones.
func (r *Result) Resample(n int, scheme Scheme, random *rng.Rand) (*mat.Dense, error) {
	columns := len(r.Names())
	switch {
	case n < 1:
		return nil, errs.Invalidf("importance: cannot resample %d draws; the number must be positive", n)
	case 8*float64(n)*float64(columns+1) > memory.Limit():
		return nil, errs.Newf(ErrMemory, "importance: cannot resample %d draws, which would not fit in memory; ask for fewer", n)
	}
	weights, err := r.normalized()
	if err != nil {
		return nil, err
	}
	chosen := make([]int, n)
	if err := Resample(chosen, weights, scheme, random); err != nil {
		return nil, err
	}
	random.Shuffle(n, func(i, j int) { chosen[i], chosen[j] = chosen[j], chosen[i] })
	draws := mat.NewDense(n, columns, nil)
	for row, i := range chosen {
		draws.SetRow(row, r.draws.Row(i))
	}
	return draws, nil
}

// logWeights returns the weights that self-normalised estimates use, not a copy.
func (r *Result) logWeights() []float64 {
	if r.smoothed != nil {
		return r.smoothed
	}
	return r.logRatios
}

func (r *Result) normalized() ([]float64, error) {
	weights := make([]float64, r.Len())
	if _, err := Normalize(weights, r.logWeights()); err != nil {
		return nil, err
	}
	return weights, nil
}
