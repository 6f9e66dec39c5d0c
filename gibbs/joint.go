package gibbs

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// Joint returns the joint density that the blocks' conditionals imply, by the
// theorem of Hammersley and Clifford (Besag, "Spatial interaction and the
// statistical analysis of lattice systems", 1974). With the reference point z,
//
//	p(x) ∝ ∏ⱼ pⱼ(xⱼ | x₁…xⱼ₋₁, zⱼ₊₁…) / pⱼ(zⱼ | x₁…xⱼ₋₁, zⱼ₊₁…).
//
// Its log density is 0 at z. Every block needs a LogProb, and the support must be
// the product of the blocks' own. Any conditionals give a result; [Check] tests
// whether they are in turn the conditionals of that result, and whether it has a
// finite integral.
func Joint(m Sampler, reference []float64) (target.LogDensity, error) {
	if len(m.Blocks) == 0 {
		return nil, errs.Invalidf("gibbs: Joint got a sampler with no Blocks; it needs each block's LogProb")
	}
	if err := checkBlocks(m.Blocks, len(reference)); err != nil {
		return nil, err
	}
	blocks, reference := slices.Clone(m.Blocks), slices.Clone(reference)
	for i, b := range blocks {
		if b.LogProb == nil {
			return nil, errs.Invalidf("gibbs: Blocks[%d].LogProb is nil; Joint needs every block's conditional density", i)
		}
		if logProb := b.LogProb(reference); !isFinite(logProb) {
			return nil, errs.Invalidf("gibbs: Blocks[%d].LogProb is %g at the reference point %s; give one inside the support", i, logProb, errs.Point(reference))
		}
		blocks[i].Coords = slices.Clone(b.Coords)
	}
	return target.Func(len(reference), func(x []float64) float64 {
		rise, _ := logRatio(reference, x, blocks...)
		return rise
	}), nil
}

// logRatio moves the blocks, in order, from their values in one point to those in
// another, and adds up the changes in their conditional log densities. size is
// that of the terms, on which the rounding error depends.
func logRatio(from, to []float64, blocks ...Block) (rise, size float64) {
	x := slices.Clone(from)
	for _, b := range blocks {
		before := b.LogProb(x)
		for _, coord := range b.Coords {
			x[coord] = to[coord]
		}
		after := b.LogProb(x)
		if !isFinite(after) {
			return after, size
		}
		rise, size = rise+(after-before), size+math.Abs(after)+math.Abs(before)
	}
	return rise, size
}
