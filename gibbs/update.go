package gibbs

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/target"
)

// update is one block of one chain, as a method on the whole target. That makes
// a Gibbs sampler a cycle or a mixture of updates.
type update struct {
	Block
	*scratch
	index        int
	target       target.LogDensity
	scaleChecks  int  // made so far
	checkSupport bool // some block is hand-written, and so may leave the support
}

// scratch holds vectors of the target's dimension. A chain's blocks share it, so
// that memory does not grow with their number.
type scratch struct{ x, grad, divergedAt, natural []float64 }

func newScratch(dim int) *scratch {
	return &scratch{x: make([]float64, dim), grad: make([]float64, dim), divergedAt: make([]float64, dim)}
}

func (u *update) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if derived, ok := t.(target.Derived); ok && u.handWritten() {
		return nil, errs.Invalidf("gibbs: Blocks[%d] has its own Draw or LogProb, which cannot follow the target that %s makes; give the block only a Method", u.index, derived.Derivation())
	}
	if u.Draw != nil {
		return &drawKernel{u, make([]float64, len(u.Coords))}, nil
	}
	return newMethodKernel(u, t)
}

// checkScale refuses a hand-written block whose coordinates are not among the values
// that the target reports for x. It looks at a few positions, as a start of round
// numbers may match by chance.
func (u *update) checkScale(x []float64) error {
	const positions = 5
	if u.scaleChecks == positions || u.Unconstrained || !u.handWritten() {
		return nil
	}
	u.scaleChecks++
	target.Natural(u.natural, u.target, x)
	slices.Sort(u.natural)
	for _, coord := range u.Coords {
		if _, reported := slices.BinarySearch(u.natural, x[coord]); !reported {
			return errs.Invalidf("gibbs: Blocks[%d] has its own Draw or LogProb, but the target transforms coordinate %d, which holds log sigma, say, and not sigma; give the block only a Method, or write them for that scale and set Block.Unconstrained", u.index, coord)
		}
	}
	return nil
}

// locate adds the block to an error from its method.
func (u *update) locate(err error) error {
	return fmt.Errorf("%w (in gibbs Blocks[%d])", err, u.index)
}

func (u *update) pinCoords(c *codec.Codec) {
	c.SameInt("the size of a Gibbs block", len(u.Coords))
	for _, coord := range u.Coords {
		c.SameInt("a coordinate of a Gibbs block", coord)
	}
}

// gather copies the block's coordinates out of x.
func (b *Block) gather(values, x []float64) {
	for i, coord := range b.Coords {
		values[i] = x[coord]
	}
}

// scatter copies the block's values into x.
func (b *Block) scatter(x, values []float64) {
	for i, coord := range b.Coords {
		x[coord] = values[i]
	}
}
