package importance

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/psis"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Estimate is an average of weighted terms, with what is known of its error.
type Estimate struct {
	// Value is the estimate, and StdErr its standard error.
	Value, StdErr float64
	// LogValue is log|Value| and RelErr is StdErr/|Value|, which is also the
	// standard error of LogValue. They hold where Value underflows or overflows.
	LogValue, RelErr float64
	// ESS is the number of terms that effectively make up the estimate.
	ESS float64
	// ParetoK is the shape of the tail of the terms that are not zero. Their
	// variance is finite if it is below 0.5, and their mean if it is below 1. It is
	// -Inf if the largest are all equal, and NaN if they are too few or too tied.
	ParetoK float64
}

// Reliable reports whether StdErr can be trusted: ESS is at least 50, and ParetoK
// is not above 0.5. It cannot know of a region that no draw came near.
func (e Estimate) Reliable() bool { return e.ESS >= minESS && !(e.ParetoK > maxParetoK) }

const minESS, maxParetoK = 50, 0.5

// String returns the value and its standard error, and says if they are not reliable.
func (e Estimate) String() string {
	text := fmt.Sprintf("%.6g ± %.2g", e.Value, e.StdErr)
	if size := math.Abs(e.LogValue); size > 690 && !math.IsInf(size, 1) {
		exponent := math.Floor(e.LogValue / math.Ln10)
		digits := math.Copysign(math.Exp(e.LogValue-exponent*math.Ln10), e.Value)
		text = fmt.Sprintf("(%.6g ± %.2g)e%+.0f", digits, digits*math.Copysign(e.RelErr, digits), exponent)
	}
	if !e.Reliable() {
		text += fmt.Sprintf(" (unreliable: ESS %.0f, Pareto k %.2f; take more draws, or widen the proposal or move it nearer)", e.ESS, e.ParetoK)
	}
	return text
}

// noEstimate goes with an error, so that it cannot pass for a result.
func noEstimate() Estimate {
	nan := math.NaN()
	return Estimate{Value: nan, StdErr: nan, LogValue: nan, RelErr: nan, ParetoK: nan}
}

// average returns the mean of terms that are given by the logarithms of their
// sizes, which it overwrites, and by their signs, unless they are all positive.
func average(logTerms, signs []float64) Estimate {
	e := noEstimate()
	if len(logTerms) == 0 {
		return e
	}
	if allZero(logTerms) {
		e.Value, e.StdErr, e.LogValue = 0, 0, math.Inf(-1)
		return e
	}
	e.ESS, e.ParetoK = ESS(logTerms), tailShape(logTerms)
	logUnit, terms := floats.Max(logTerms), logTerms
	for i := range terms {
		terms[i] = math.Exp(terms[i] - logUnit)
		if signs != nil && signs[i] < 0 {
			terms[i] = -terms[i]
		}
	}
	mean, sd := stat.MeanStdDev(terms, nil)
	stdErr := stat.StdErr(sd, float64(len(terms)))
	e.LogValue, e.RelErr = logUnit+math.Log(math.Abs(mean)), stdErr/math.Abs(mean)
	e.Value, e.StdErr = math.Copysign(math.Exp(e.LogValue), mean), math.Exp(logUnit+math.Log(stdErr))
	return e
}

// tailShape returns [Estimate.ParetoK] for terms given by their logarithms.
func tailShape(logTerms []float64) float64 {
	terms := slices.DeleteFunc(slices.Clone(logTerms), func(v float64) bool { return math.IsInf(v, -1) })
	if len(terms) == 0 {
		return math.NaN()
	}
	// Terms that differ by rounding alone would give the shape of that noise.
	const rounding = 1e-9
	largest := floats.Max(terms)
	for i, v := range terms {
		if largest-v < rounding {
			terms[i] = largest
		}
	}
	if psis.Flat(terms, 1) {
		return math.Inf(-1)
	}
	k, err := psis.Smooth(terms, terms, 1)
	if err != nil || math.IsInf(k, 1) {
		return math.NaN()
	}
	return k
}
