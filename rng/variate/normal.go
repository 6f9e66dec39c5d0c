package variate

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ergodic-go/ergodic/rng"
)

// BoxMuller returns two independent standard normal draws, made from a Rayleigh
// radius and a uniform angle (Box and Muller, "A note on the generation of
// random normal deviates", 1958). [rng.Rand.NormFloat64] is much faster.
func BoxMuller(r *rng.Rand) (x, y float64) {
	radius := math.Sqrt(-2 * math.Log(r.OpenFloat64()))
	sin, cos := math.Sincos(2 * math.Pi * r.Float64())
	return radius * cos, radius * sin
}

// NormalByQuantile returns a standard normal draw by inversion, with the
// quantile function approximated by ratios of polynomials to about 16 digits
// (Wichura, "Algorithm AS 241", 1988). Choose it over [rng.Rand.NormFloat64]
// when each draw must be a rising function of exactly one uniform, as common
// random numbers and antithetic draws need.
func NormalByQuantile(r *rng.Rand) float64 {
	return mathext.NormalQuantile(r.OpenFloat64())
}
