package importance

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Mean returns the self-normalised estimate Σw·h/Σw of the target's expectation
// of h, which takes a draw on the natural scale. The target need not be
// normalised. The standard error is the delta method's, and the bias falls as 1/n.
//
// It needs a proposal that covers the whole target. For one that aims at a tail,
// use [Result.Integral] or [Probability]. As there, h may be called at points that
// the proposal misses.
func (r *Result) Mean(h func(x []float64) float64) (Estimate, error) {
	values, err := r.apply(h)
	if err != nil {
		return noEstimate(), err
	}
	weights, err := r.normalized()
	if err != nil {
		return noEstimate(), err
	}
	e := Estimate{Value: floats.Dot(weights, values), ESS: r.ESS(), ParetoK: r.ParetoK()}
	// Numerator and denominator must both be sound, and the worse one is reported.
	ess, k := spread(r.logRatios, values)
	if r.smoothed != nil {
		ess, _ = spread(r.smoothed, values)
	}
	e.worsen(ess, k)
	floats.AddConst(-e.Value, values)
	floats.Mul(values, weights)
	e.StdErr = floats.Norm(values, 2)
	e.LogValue, e.RelErr = math.Log(math.Abs(e.Value)), e.StdErr/math.Abs(e.Value)
	missed := r.missed()
	if missed == nil && e.StdErr > 0 {
		// In units of the draws' own standard deviation, a constant in h cannot matter.
		root := math.Sqrt(r.ESS())
		missed = missedBy(r.uncovered, func(x []float64) float64 { return h(x) - e.Value }, math.Log(e.StdErr*root), 1/root)
	}
	e.inherited = pack(slices.Concat(r.faults, missed))
	return e, nil
}

// Integral returns the standard estimate Σw·h/n of the integral of h times the
// target's density, which is the expectation of h only if the target is
// normalised. It is unbiased, and the proposal need cover only the region where h
// is not 0. h takes a draw on the natural scale. If the proposal misses a part of
// the target, h is also called there, to see whether that matters.
func (r *Result) Integral(h func(x []float64) float64) (Estimate, error) {
	values, err := r.apply(h)
	if err != nil {
		return noEstimate(), err
	}
	terms := logProducts(r.logRatios, values)
	e := average(terms, values)
	// With sound weights h is judged as for Mean, since a constant in it would hide its
	// faults behind the weights' own spread. Without, that constant is itself in error.
	const rounding = 1e-15
	e.ESS, e.ParetoK = ESS(r.logRatios), r.ParetoK()
	if judge(e.ESS, e.ParetoK) != nil || !(e.RelErr > rounding) {
		e.ESS, e.ParetoK = spread(nil, terms)
	} else if ess, k := spread(r.logRatios, values); ess > 0 {
		e.worsen(ess, k)
	}
	var missed []diagnostics.Finding
	if len(r.uncovered) > 0 {
		logZ, _ := r.LogZ()
		missed = missedBy(r.uncovered, h, max(e.LogValue, e.LogValue+math.Log(e.RelErr))-logZ, min(e.RelErr, 1))
	}
	e.inherited = pack(slices.Concat(r.faults, missed))
	return e, nil
}

// MeanCov returns the self-normalised estimates of the target's mean and
// covariance, on the natural scale. [Result.Mean] gives any one with its error.
func (r *Result) MeanCov() (mean []float64, cov *mat.SymDense, err error) {
	weights, err := r.normalized()
	if err != nil {
		return nil, nil, err
	}
	columns := len(r.Names())
	if 8*float64(columns)*float64(columns) > memory.Limit() {
		return nil, nil, errs.Newf(ErrMemory, "importance: the covariance of %d columns does not fit in memory; use Mean for each moment that is needed", columns)
	}
	// Draws of weight zero are passed over, since they may hold NaN.
	mean = make([]float64, columns)
	for i, w := range weights {
		if w > 0 {
			floats.AddScaled(mean, w, r.draws.Row(i))
		}
	}
	cov, centred := mat.NewSymDense(columns, nil), mat.NewVecDense(columns, nil)
	for i, w := range weights {
		if w > 0 {
			floats.SubTo(centred.RawVector().Data, r.draws.Row(i), mean)
			cov.SymRankOne(cov, w, centred)
		}
	}
	return mean, cov, nil
}

// logProducts returns log(w·|value|) for each draw.
func logProducts(logWeights, values []float64) []float64 {
	products := make([]float64, len(values))
	for i, v := range values {
		products[i] = logWeights[i] + math.Log(math.Abs(v))
	}
	return products
}
