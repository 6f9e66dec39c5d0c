package diagnostics

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// GewekeConfig holds the options of [Geweke].
type GewekeConfig struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// First and Last are the shares of the chain in the early and the late
	// segment. They are positive and sum to at most 1. The defaults are 0.1 and 0.5.
	First, Last float64
}

// Geweke returns the difference between the means of the start and the end of
// one chain, over its standard error. For a stationary chain that is a standard
// normal z; a value beyond ±3 suggests that the warm-up was too short. Choose it
// for a single long chain, and [RHat] when there are several.
//
// Each mean's variance comes from its segment's spectral density at zero, as in
// Geweke (1992), "Evaluating the accuracy of sampling-based approaches to the
// calculation of posterior moments", and geweke.diag in R's package coda.
//
// The error is for a bad cfg. z is NaN if x is constant, has a draw that is not
// finite, or leaves fewer than three draws for a segment.
func Geweke(x []float64, cfg GewekeConfig) (z float64, err error) {
	first, last := cmp.Or(cfg.First, 0.1), cmp.Or(cfg.Last, 0.5)
	if !(first > 0 && last > 0 && first+last <= 1) {
		return math.NaN(), errs.Invalidf("diagnostics: Geweke's First is %g and Last is %g; they must be positive and sum to at most 1", first, last)
	}
	x, _, ok := standardise(x)
	if !ok {
		return math.NaN(), nil
	}
	n := float64(len(x))
	early := x[:int(math.Ceil(1+float64(first*(n-1))))]
	late := x[int(n-float64(last*(n-1)))-1:]
	if min(len(early), len(late)) < 3 {
		return math.NaN(), nil
	}
	difference := vec.Sum(early)/float64(len(early)) - vec.Sum(late)/float64(len(late))
	return difference / math.Sqrt(spectrumAtZero(early)/float64(len(early))+spectrumAtZero(late)/float64(len(late))), nil
}

// spectrumAtZero fits autoregressions of rising order by the Levinson-Durbin
// recursion, and returns the spectral density at zero of the one with least AIC.
func spectrumAtZero(x []float64) float64 {
	n := float64(len(x))
	maxOrder := min(len(x)-2, int(10*math.Log10(n)))
	covariance := Autocovariance(x, LagConfig{MaxLag: maxOrder})
	noise := covariance[0]
	bestAIC, best := n*math.Log(noise), noise*n/(n-1)
	var weights []float64
	for order := 1; order <= maxOrder && noise > 0; order++ {
		partial := covariance[order]
		for j, w := range weights {
			partial -= w * covariance[order-1-j]
		}
		partial /= noise
		mirrored := slices.Clone(weights)
		slices.Reverse(mirrored)
		vec.AddScaled(weights, weights, -partial, mirrored)
		weights = append(weights, partial)
		noise *= 1 - partial*partial
		if aic := n*math.Log(noise) + 2*float64(order); aic < bestAIC {
			gain := 1 - vec.Sum(weights)
			bestAIC, best = aic, noise*n/(n-float64(order+1))/(gain*gain)
		}
	}
	return best
}
