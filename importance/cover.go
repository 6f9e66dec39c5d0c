package importance

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/iid"
	"gonum.org/v1/gonum/floats"
)

// probedHits is how many draws in the event checkCover needs.
const probedHits = 64

// checkCover moves draws in the event away from their centre, to find a part of
// it that matters and that the proposal cannot reach. No weight would show that.
func checkCover(pair iid.Pair, happens func(x []float64) bool, hits [][]float64) error {
	const logNegligible = -4 // beside the greatest density among the hits
	centre, x, top := make([]float64, len(hits[0])), make([]float64, len(hits[0])), math.Inf(-1)
	for _, hit := range hits {
		floats.AddScaled(centre, 1/float64(len(hits)), hit)
		top = max(top, pair.Target.LogProb(hit))
	}
	for _, stretch := range [...]float64{1.1, 1.5, 2, 4} {
		for _, hit := range hits {
			floats.AddScaledTo(x, centre, stretch, floats.SubTo(x, hit, centre))
			if math.IsInf(pair.Proposal.LogProb(x), -1) && pair.Target.LogProb(x) > top+logNegligible && happens(x) {
				return errs.Invalidf("importance: the event happens at %s, where the proposal is zero, so the estimate would be too low; widen the proposal", errs.Point(x))
			}
		}
	}
	return nil
}
