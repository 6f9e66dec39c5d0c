package proposal

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
)

// Gaussian returns the random walk whose steps are independent normals with the
// given standard deviations: one for all coordinates, or one each.
func Gaussian(scale ...float64) Proposal {
	if len(scale) != 1 || !(scale[0] > 0) || math.IsInf(scale[0], 1) {
		return invalid{errs.Invalidf("proposal: the scale of Gaussian is %g; it must be positive and finite", scale)}
	}
	return walk(scale[0])
}

type walk float64

func (w walk) Propose(dst, x []float64, r *rng.Rand) float64 {
	r.FillNorm(dst)
	vec.AddScaled(dst, x, float64(w), dst)
	return 0
}
