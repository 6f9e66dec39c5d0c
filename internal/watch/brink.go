package watch

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/target"
)

// Bisect halves the line from a draw to a point without a density, so many times. It
// reports whether logProb falls below floor on the way, before it fails. If not, it
// leaves the last point with a density in draw, and the first without in failed.
func Bisect(logProb func(x []float64) float64, draw, failed []float64, floor float64, halvings int) (falls bool) {
	middle := make([]float64, len(draw))
	for range halvings {
		for i := range middle {
			middle[i] = draw[i]/2 + failed[i]/2
		}
		switch value := logProb(middle); {
		case !(math.Abs(value) <= math.MaxFloat64):
			copy(failed, middle)
		case value < floor:
			return true
		default:
			copy(draw, middle)
		}
	}
	return false
}

// IsRemote reports whether a failure at x cuts nothing off a chain's draws, since on the
// way there from one of them the density has become negligible. It leaves t no failure to take.
func IsRemote(t target.LogDensity, x, draw []float64, logProb float64) bool {
	// No chain crosses a valley of negligible, with one unit for each coordinate to allow for volume.
	const negligible, halvings = 50, 12
	defer new(Failure).Take(t)
	density := func(x []float64) float64 { return try(t.LogProb, x) }
	return Bisect(density, slices.Clone(draw), slices.Clone(x), logProb-negligible-float64(len(x)), halvings)
}
