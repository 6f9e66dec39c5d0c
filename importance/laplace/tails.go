package laplace

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/mat"
)

const (
	// Only two draws in 4000 lie beyond this many standard deviations, too few to weigh a tail.
	reach = 3.5
	// Student's t with five degrees of freedom has a little more than this share of its mass there.
	mostBeyond = 0.02
)

// The distances, in standard deviations, at which a line is evaluated.
var (
	within = []float64{0, 0.5, 1, 1.5, 2, 2.5, 3, reach}
	beyond = []float64{reach, 4, 5, 6, 8, 11, 16, 23, 32, 45, 64}
)

// unseenTails returns a finding if the target has mass where the draws don't reach, which
// their Pareto k can miss. It integrates along the line through the mode on which each
// coordinate moves and the others follow.
func (o *objective) unseenTails(mode []float64, cov *mat.SymDense) []diagnostics.Finding {
	var heavy []int
	most, top := 0.0, o.value(mode)
	for i := range mode {
		line := mat.Row(nil, i, cov)
		height := func(t float64) float64 {
			defer func() { _ = recover() }() // no draw needed this point
			o.at = o.at[:0]
			return math.Exp(o.value(floats.AddScaledTo(slices.Clone(mode), mode, t/math.Sqrt(cov.At(i, i)), line)) - top)
		}
		outer := area(height, beyond, 1) + area(height, beyond, -1)
		if outer < mostBeyond { // the whole is over 1
			continue
		}
		if share := 1 / (1 + (area(height, within, 1)+area(height, within, -1))/outer); share > mostBeyond {
			heavy, most = append(heavy, i), max(most, share)
		}
	}
	if heavy == nil {
		return nil
	}
	return []diagnostics.Finding{{
		Kind: "heavy-tail", Advice: missesTail,
		Problem: fmt.Sprintf("Along %s, about %.0f%% of the target's mass lies over %g of the normal's standard deviations from the mode.", o.named(heavy), 100*most, reach),
	}}
}

// area integrates a height over distances on one side of the mode.
func area(height func(float64) float64, distances []float64, side float64) float64 {
	heights := make([]float64, len(distances))
	for k, t := range distances {
		heights[k] = height(side * t)
	}
	return integrate.Trapezoidal(distances, heights)
}
