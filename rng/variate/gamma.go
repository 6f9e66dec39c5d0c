package variate

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/rng"
)

// Gamma is the distribution with density proportional to x^(Shape-1) e^(-Rate x).
// It adds to gonum's a draw on the log scale, which small shapes need: at a
// Shape of 0.001, about half of all draws are too small for a float64.
type Gamma struct {
	Shape float64 // positive and finite; no default
	Rate  float64 // positive and finite; no default
}

// Err reports a field that is out of range.
func (g Gamma) Err() error {
	return cmp.Or(checkPositive("Gamma's Shape", g.Shape), checkPositive("Gamma's Rate", g.Rate))
}

// Rand returns a draw, or NaN if a field is out of range.
func (g Gamma) Rand(r *rng.Rand) float64 {
	if g.Shape >= 1 && isFinite(g.Shape) && isPositive(g.Rate) {
		return unitGamma(g.Shape, r) / g.Rate
	}
	return math.Exp(g.LogRand(r))
}

// LogRand returns the logarithm of a draw, or NaN if a field is out of range.
func (g Gamma) LogRand(r *rng.Rand) float64 {
	if !isPositive(g.Shape) || !isPositive(g.Rate) {
		return math.NaN()
	}
	// Gamma(a) is Gamma(a+1) times U^(1/a) (Stuart, 1962).
	return math.Log(unitGamma(g.Shape+1, r)) - r.ExpFloat64()/g.Shape - math.Log(g.Rate)
}

func unitGamma(shape float64, r *rng.Rand) float64 {
	return distuv.Gamma{Alpha: shape, Beta: 1, Src: r}.Rand()
}

// Beta is the distribution on [0, 1] with density proportional to
// x^(Alpha-1) (1-x)^(Beta-1). Unlike gonum's, its draws stay right for the
// smallest shapes, at which most of them round to exactly 0 or 1.
type Beta struct {
	Alpha, Beta float64 // positive and finite; no default
}

// Err reports a field that is out of range.
func (b Beta) Err() error {
	return cmp.Or(checkPositive("Beta's Alpha", b.Alpha), checkPositive("Beta's Beta", b.Beta))
}

// Rand returns a draw, or NaN if a field is out of range.
func (b Beta) Rand(r *rng.Rand) float64 {
	if !isPositive(b.Alpha) || !isPositive(b.Beta) {
		return math.NaN()
	}
	least := min(b.Alpha, b.Beta)
	if least >= 1 {
		return 1 / (1 + unitGamma(b.Beta, r)/unitGamma(b.Alpha, r))
	}
	// The difference of two draws of Gamma.LogRand, arranged so that it cannot
	// become Inf - Inf.
	logOdds := math.Log(unitGamma(b.Alpha+1, r)) - math.Log(unitGamma(b.Beta+1, r)) +
		(r.ExpFloat64()*(least/b.Beta)-r.ExpFloat64()*(least/b.Alpha))/least
	return 1 / (1 + math.Exp(-logOdds))
}
