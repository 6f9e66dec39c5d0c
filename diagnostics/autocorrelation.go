package diagnostics

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// LagConfig holds the options of [Autocovariance] and [Autocorrelation].
type LagConfig struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// MaxLag is the last lag returned. The default, also for a value that is
	// negative or too large, is the last lag there is: len(x) - 1.
	MaxLag int
	// Adjusted divides the sum at lag k by its n-k terms instead of by n. That
	// lessens the bias, but is noisy at long lags, where a correlation can exceed 1.
	Adjusted bool
}

// Autocovariance returns the covariance of one chain with itself at lags 0, 1
// and so on: Σ(xᵢ-x̄)(xᵢ₊ₖ-x̄)/n at lag k. It takes O(n log n) time. All are NaN
// if a draw is not finite, and there are none if x is empty.
func Autocovariance(x []float64, cfg LagConfig) []float64 {
	covariance, unit := scaledAutocovariance(x, cfg)
	for lag := range covariance {
		covariance[lag] = covariance[lag] * unit * unit
	}
	return covariance
}

// Autocorrelation returns [Autocovariance] divided by its value at lag 0. All
// are NaN if x is constant.
func Autocorrelation(x []float64, cfg LagConfig) []float64 {
	correlation, _ := scaledAutocovariance(x, cfg)
	for lag := len(correlation) - 1; lag >= 0; lag-- {
		correlation[lag] /= correlation[0]
	}
	return correlation
}

// scaledAutocovariance returns the autocovariance of x/unit.
func scaledAutocovariance(x []float64, cfg LagConfig) (covariance []float64, unit float64) {
	lags := len(x)
	if cfg.MaxLag > 0 && cfg.MaxLag < lags {
		lags = cfg.MaxLag + 1
	}
	covariance = make([]float64, lags)
	centred, unit, ok := standardise(x)
	if !ok {
		vec.Fill(covariance, math.NaN())
		return covariance, 1
	}
	var sums lagSums
	sums.reset(centred, len(x))
	// From the last lag down, so that a transform, if needed, serves them all.
	for lag := lags - 1; lag >= 0; lag-- {
		divisor := len(x)
		if cfg.Adjusted {
			divisor -= lag
		}
		covariance[lag] = sums.at(lag) / float64(divisor)
	}
	return covariance, unit
}

// CorrelationLength returns the integrated autocorrelation time τ = 1 + 2Σρₖ:
// the number of draws that are worth one independent draw, for a mean. It is
// the number of draws over [ESSMean].
func CorrelationLength(chains [][]float64) float64 {
	return measure(chains, (*sample).correlationLength)
}

// AsymptoticVariance returns σ² in the central limit theorem for the chains,
// by which the mean of n draws has the variance σ²/n. It is the variance of the
// draws times [CorrelationLength].
func AsymptoticVariance(chains [][]float64) float64 {
	return measure(chains, func(s *sample) float64 { return s.sd * s.sd * s.correlationLength() })
}

func (s *sample) correlationLength() float64 { return float64(len(s.values)) / s.essMean() }
