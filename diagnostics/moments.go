package diagnostics

import (
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Mean returns the mean of all the draws. [MCSEMean] is its standard error.
func Mean(chains [][]float64) float64 {
	return measure(chains, func(s *sample) float64 { return s.mean })
}

// SD returns the standard deviation of all n draws, with the divisor n-1.
// [MCSESD] is its standard error.
func SD(chains [][]float64) float64 {
	return measure(chains, func(s *sample) float64 { return s.sd })
}

// RunningMean returns the means of the first 1, 2, 3 and so on draws of one
// chain. They settle once the chain has forgotten its start.
func RunningMean(x []float64) []float64 {
	means := make([]float64, len(x))
	sum := 0.0
	for i, v := range x {
		sum += v
		means[i] = sum / float64(i+1)
	}
	return means
}

// Expectation returns the ergodic average of h over all the draws, and its Monte
// Carlo standard error. params is parameter × chain × draw, like [Draws].Params.
// h gets one draw of all the parameters, in a slice that it must not keep.
func Expectation(params [][][]float64, h func(x []float64) float64) (mean, stdErr float64, err error) {
	if h == nil {
		return 0, 0, errs.Invalidf("diagnostics: the function h is nil")
	}
	chains, draws, err := needDraws(params, 1)
	if err != nil {
		return 0, 0, err
	}
	x := make([]float64, len(params))
	values := make([][]float64, chains)
	for c := range values {
		values[c] = make([]float64, draws)
		for t := range values[c] {
			for i := range x {
				x[i] = params[i][c][t]
			}
			values[c][t] = h(x)
		}
	}
	return Mean(values), MCSEMean(values), nil
}

// Covariance returns the covariance matrix of the parameters over all n draws,
// with the divisor n-1. params is parameter × chain × draw, like [Draws].Params.
func Covariance(params [][][]float64) (*mat.SymDense, error) {
	chains, draws, err := needDraws(params, 2)
	if err != nil {
		return nil, err
	}
	byParameter := mat.NewDense(len(params), chains*draws, nil)
	for i, param := range params {
		for c, chain := range param {
			copy(byParameter.RawRowView(i)[c*draws:], chain)
		}
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, byParameter.T(), nil)
	return &covariance, nil
}

func needDraws(params [][][]float64, least int) (chains, draws int, err error) {
	chains, draws, err = (&Draws{Params: params}).shape()
	if err == nil && chains*draws < least {
		err = errs.Invalidf("diagnostics: params holds %s; it needs at least %d", count(chains*draws, "draw"), least)
	}
	return chains, draws, err
}
