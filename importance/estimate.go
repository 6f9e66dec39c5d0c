package importance

import (
	"fmt"
	"math"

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
	// ESS is the number of draws that effectively make up the error. It and ParetoK
	// go by the terms' distances from their median, and so are the same for a + b·h
	// as for h, except in an Integral whose weights alone are unsound. It is 0 if the
	// terms are all equal.
	ESS float64
	// ParetoK is the shape of the tail of those distances. Their variance is finite
	// if it is below 0.5, and their mean if it is below 1. It is -Inf if the largest
	// are all equal, and NaN if they are too few or too tied.
	ParetoK float64

	inherited packed // the findings about the target and the proposal
}

// String returns the value and its standard error, and says if they are not reliable.
func (e Estimate) String() string {
	text := fmt.Sprintf("%.6g ± %.2g", e.Value, e.StdErr)
	if size := math.Abs(e.LogValue); size > 690 && !math.IsInf(size, 1) {
		exponent := math.Floor(e.LogValue / math.Ln10)
		digits := math.Copysign(math.Exp(e.LogValue-exponent*math.Ln10), e.Value)
		text = fmt.Sprintf("(%.6g ± %.2g)e%+.0f", digits, digits*math.Copysign(e.RelErr, digits), exponent)
	}
	return text + caveat(e.Findings())
}

// noEstimate goes with an error, so that it cannot pass for a result.
func noEstimate() Estimate {
	nan := math.NaN()
	return Estimate{Value: nan, StdErr: nan, LogValue: nan, RelErr: nan, ParetoK: nan}
}

// average returns the mean of terms that are given by the logarithms of their
// sizes, and by their signs, unless they are all positive. It sets no ESS or
// ParetoK, and overwrites logTerms with the terms in units of the largest.
func average(logTerms, signs []float64) Estimate {
	e := noEstimate()
	if len(logTerms) == 0 {
		return e
	}
	if allZero(logTerms) {
		clear(logTerms)
		e.Value, e.StdErr, e.LogValue = 0, 0, math.Inf(-1)
		return e
	}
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

// worsen lowers ESS and raises ParetoK to those of another part of the estimate.
func (e *Estimate) worsen(ess, k float64) {
	e.ESS = min(e.ESS, ess)
	if k > e.ParetoK || math.IsNaN(e.ParetoK) {
		e.ParetoK = k
	}
}
