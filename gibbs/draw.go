package gibbs

import (
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
)

// drawKernel updates a block by the user's draw from its conditional.
type drawKernel struct {
	*update
	values []float64
}

func (k *drawKernel) Step(s *chain.State, r *rng.Rand) error {
	for i := range k.values {
		k.values[i] = math.NaN() // shows an element that Draw leaves out
	}
	copy(k.x, s.X())
	k.Draw(k.values, k.x, r)
	for i, v := range k.values {
		if !isFinite(v) {
			return errs.Invalidf("gibbs: Blocks[%d].Draw left %g in dst[%d], for coordinate %d, at x = %s; it must set every element of dst to a finite value, so check its distribution's parameters there",
				k.index, v, i, k.Coords[i], errs.Point(s.X()))
		}
	}
	k.scatter(k.x, k.values)
	s.Set(k.x)
	return k.checkScale(s.X())
}

func (k *drawKernel) MarshalBinary() ([]byte, error) {
	return codec.Marshal("gibbs.Block.Draw", 1, k.pinCoords)
}

func (k *drawKernel) UnmarshalBinary(data []byte) error {
	return codec.Unmarshal(data, "gibbs.Block.Draw", 1, k.pinCoords)
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
