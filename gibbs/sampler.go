// Package gibbs holds Gibbs sampling, the MCMC method that updates one block of
// coordinates at a time, each given all the others.
//
// With no options, [Sampler] needs only a density, and slice samples each
// coordinate in turn:
//
//	res, err := chain.Run(ctx, posterior, gibbs.Sampler{}, chain.Config{Seed: 1})
//
// Give it a list of [Block] to choose the update of each group of coordinates:
// your own draw from its conditional, or any [chain.Method], such as hmc.NUTS{}.
// This package adds four methods that take one coordinate at a time: [Slice],
// [Discrete], [Inversion] and [AdaptiveRejection].
//
// [Check] tests whether hand-written conditional densities fit together, and
// package chain/chaintest whether hand-written draws are right.
package gibbs

import (
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Sampler is the Gibbs sampler (Geman and Geman, "Stochastic relaxation, Gibbs
// distributions, and the Bayesian restoration of images", 1984). Choose it when
// some parameters are discrete, or have conditionals that you can draw from. It
// is slow where blocks are strongly correlated with each other, and cannot reach
// a region that no change of a single block leads to.
//
// If every block has its own Draw or LogProb, no joint density is needed: run on
// [target.Space], named with [target.WithNames], and give [chain.Config.Init].
type Sampler struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Blocks together must cover every coordinate, and may overlap. By default
	// each coordinate is a block, which [Slice] updates.
	Blocks []Block
	// RandomScan makes a step update one block, picked uniformly at random; set
	// [chain.Config.Thin] to the number of blocks for as much work a draw as
	// without it. By default a step updates every block, in order.
	RandomScan bool
}

// Block is a group of coordinates, and the way to update them. Each update copies
// the position, so give many coordinates that are independent given the rest one
// Draw, not one each.
//
// Draw and LogProb are called from several goroutines at once, and must neither
// keep nor change x. They get the whole position, on the scale that the target's
// LogProb takes: on a [target.Transformed] that is log sigma, say, not sigma. Since
// they cannot follow a change of the target, a sampler that has them is refused
// under tempering or in another block.
type Block struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Coords lists the block's coordinates, counted from 0. See also [Range].
	Coords []int
	// Draw writes a draw from the block's conditional to dst, whose element i is
	// for coordinate Coords[i]. All its randomness comes from r, which serves as
	// the Src of a gonum distribution. If it is nil, Method updates the block.
	Draw func(dst, x []float64, r *rng.Rand)
	// Method updates a block that has no Draw. It sees the block's conditional as
	// a target of len(Coords) coordinates. The default is [Slice].
	Method chain.Method
	// LogProb is the block's conditional log density: the terms of the joint's that
	// involve the block. It is optional. Method uses it in place of the joint, which
	// saves the other terms but gives no gradient. [Check] and [Joint] read it too.
	LogProb func(x []float64) float64
	// Unconstrained states that Draw and LogProb are written for the scale that the
	// target's LogProb takes, with the Jacobian. Without it they are refused on a
	// coordinate that the target transforms, such as a bounded one.
	Unconstrained bool
}

// Range returns the coordinates of x[low:high], for [Block.Coords].
func Range(low, high int) []int {
	var coords []int
	for i := low; i < high; i++ {
		coords = append(coords, i)
	}
	return coords
}

// NewKernel implements [chain.Method].
func (m Sampler) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	if err := target.Validate(t); err != nil {
		return nil, err
	}
	if len(m.Blocks) == 0 {
		if !m.RandomScan {
			return Slice{}.NewKernel(t)
		}
		m.Blocks = make([]Block, t.Dim())
		for i := range m.Blocks {
			m.Blocks[i].Coords = []int{i}
		}
	}
	if err := checkBlocks(m.Blocks, t.Dim()); err != nil {
		return nil, err
	}
	shared := newScratch(t.Dim())
	handWritten := slices.ContainsFunc(m.Blocks, Block.handWritten)
	if handWritten {
		shared.natural = make([]float64, len(target.Names(t)))
	}
	updates := make([]chain.Method, len(m.Blocks))
	for i, b := range m.Blocks {
		b.Coords = slices.Clone(b.Coords)
		updates[i] = &update{Block: b, index: i, target: t, scratch: shared, checkSupport: handWritten}
	}
	if m.RandomScan {
		return chain.Mixture(nil, updates...).NewKernel(t)
	}
	return chain.Cycle(updates...).NewKernel(t)
}

func (b Block) handWritten() bool { return b.Draw != nil || b.LogProb != nil }

func checkBlocks(blocks []Block, dim int) error {
	lastBlock := slices.Repeat([]int{-1}, dim)
	for i, b := range blocks {
		if len(b.Coords) == 0 {
			return errs.Invalidf("gibbs: Blocks[%d].Coords is empty; list the block's coordinates", i)
		}
		if b.Draw != nil && b.Method != nil {
			return errs.Invalidf("gibbs: Blocks[%d] has both a Draw and a Method; keep one, or list the block twice", i)
		}
		for _, coord := range b.Coords {
			if coord < 0 || coord >= dim {
				return errs.Invalidf("gibbs: Blocks[%d].Coords has %d, and the coordinates are 0 to %d", i, coord, dim-1)
			}
			if lastBlock[coord] == i {
				return errs.Invalidf("gibbs: Blocks[%d].Coords has %d twice", i, coord)
			}
			lastBlock[coord] = i
		}
	}
	if missed := slices.Index(lastBlock, -1); missed >= 0 {
		return errs.Invalidf("gibbs: coordinate %d is in no block, so it would never move; add it to one, or add gibbs.Block{Coords: []int{%d}} to slice sample it", missed, missed)
	}
	return nil
}
