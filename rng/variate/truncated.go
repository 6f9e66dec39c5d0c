package variate

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// Truncate returns the sampler of a continuous distribution, such as one of
// gonum's, cut to an interval whose ends may be infinite. It works from the log
// density, so it stays right far out in a tail, where the CDF rounds to 0 or 1.
// The result's LogZ is the log probability of the interval.
func Truncate(dist distuv.LogProber, lower, upper float64) (*DensityInversion, error) {
	if errs.IsNil(dist) {
		return nil, errs.Invalidf("variate: the distribution is nil")
	}
	return NewDensityInversion(dist.LogProb, lower, upper)
}

// TruncatedNormal is a normal distribution cut to an interval. It is exact
// however far out the interval lies, and needs no set-up, so it suits
// parameters that change with every draw, as in a probit model's Gibbs sampler.
// The method is rejection from a normal, uniform or exponential (Robert,
// "Simulation of truncated normal variables", 1995), at under three trials a
// draw on average. For a prior or a proposal, which need a density, use [Truncate].
type TruncatedNormal struct {
	Mu           float64 // the mean before the cut; finite
	Sigma        float64 // the standard deviation before the cut; positive and finite
	Lower, Upper float64 // Lower < Upper; use math.Inf for no bound
}

// Err reports a field that is out of range.
func (n TruncatedNormal) Err() error {
	if !isFinite(n.Mu) {
		return errs.Invalidf("variate: TruncatedNormal's Mu is %g; it must be finite", n.Mu)
	}
	return cmp.Or(checkPositive("TruncatedNormal's Sigma", n.Sigma), checkInterval(n.Lower, n.Upper))
}

// Rand returns a draw, or NaN if a field is out of range.
func (n TruncatedNormal) Rand(r *rng.Rand) float64 {
	if !isFinite(n.Mu) || !isPositive(n.Sigma) || !(n.Lower < n.Upper) {
		return math.NaN()
	}
	a, b, width := (n.Lower-n.Mu)/n.Sigma, (n.Upper-n.Mu)/n.Sigma, (n.Upper-n.Lower)/n.Sigma
	var x float64
	switch {
	// In a tail, measuring from the near end keeps the digits that Mu would cancel.
	case a >= 0:
		x = n.Lower + n.Sigma*normalExcess(a, width, r)
	case b <= 0:
		x = n.Upper - n.Sigma*normalExcess(-b, width, r)
	default:
		x = n.Mu + n.Sigma*normalAroundZero(a, b, r)
	}
	return min(max(x, n.Lower), n.Upper) // against rounding
}

// normalExcess draws Z - a for a standard normal Z cut to [a, a+width], a ≥ 0.
func normalExcess(a, width float64, r *rng.Rand) float64 {
	peak := 2 / (a + math.Sqrt(a*a+4)) // of the ratio to the best exponential
	rate := a + peak
	if width*rate < 1 {
		for {
			if e := width * r.Float64(); e*(a+e/2) < r.ExpFloat64() {
				return e
			}
		}
	}
	for {
		if e := r.ExpFloat64() / rate; e <= width && (e-peak)*(e-peak) < 2*r.ExpFloat64() {
			return e
		}
	}
}

// normalAroundZero draws a standard normal cut to [a, b], a < 0 < b.
func normalAroundZero(a, b float64, r *rng.Rand) float64 {
	if b-a < math.Sqrt2*math.SqrtPi {
		for {
			if z := a + (b-a)*r.Float64(); z*z < 2*r.ExpFloat64() {
				return z
			}
		}
	}
	for {
		if z := r.NormFloat64(); a <= z && z <= b {
			return z
		}
	}
}
