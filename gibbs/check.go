package gibbs

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat"
)

// ErrIncompatible means that conditionals are not those of one distribution.
var ErrIncompatible = errors.New("the conditionals do not fit together")

const (
	// Check compares densities at successive points of a short run.
	comparedSweeps = 200
	// relativeRounding is the share of the terms' size that a difference may have.
	relativeRounding = 1e-9

	// It then compares the spread of several chains from one start over sweeps
	// earlySweeps/2 to earlySweeps and lateSweeps/2 to lateSweeps. That of a random
	// walk grows 8-fold; that of Gibbs at a correlation of 0.999 about 2.4-fold.
	spreadChains   = 32
	earlySweeps    = 64
	lateSweeps     = 4096
	greatestGrowth = 4
)

// Check tests whether the blocks' LogProb functions are the conditionals of one
// distribution, which a Gibbs sampler cannot tell by itself. If they are not, the
// error matches [ErrIncompatible] and names the blocks or the coordinate. Check
// runs m from start for about 130,000 sweeps, and requires two things.
//
// First, the joint that [Joint] rebuilds must not depend on the order of the
// blocks, and must be t's density if t has one. That catches a missing or wrong term.
//
// Second, chains from one point must stop spreading, as they do only if the joint
// has a finite integral. This part is a heuristic: it also fails a sampler that
// needs thousands of sweeps to cross its target.
//
// Whether each Draw agrees with its LogProb is for package chain/chaintest to test.
func Check(ctx context.Context, t target.LogDensity, m Sampler, start []float64, r *rng.Rand) (err error) {
	defer errs.Recover(&err, chain.ErrPanic, "gibbs")
	if ctx == nil || r == nil {
		return errs.Invalidf("gibbs: Check got a nil context or generator; pass context.Background() and rng.New(seed)")
	}
	if err := target.Validate(t); err != nil {
		return err
	}
	t, m.RandomScan = target.Clone(t), false
	if len(start) != t.Dim() {
		return errs.Invalidf("gibbs: the start given to Check has length %d, and the target's dimension is %d", len(start), t.Dim())
	}
	kernel, err := m.NewKernel(t)
	if err != nil {
		return err
	}
	c := &checker{target: t, blocks: m.Blocks, kernel: kernel.(chain.Adapter), state: chain.NewState(t), rand: r}
	if err := c.checkInputs(start); err != nil {
		return err
	}
	c.state.Set(start)
	if err := c.checkDensities(ctx); err != nil {
		return err
	}
	return c.checkSpread(ctx)
}

type checker struct {
	target target.LogDensity
	blocks []Block
	kernel chain.Adapter
	state  *chain.State
	rand   *rng.Rand
}

func (c *checker) checkInputs(start []float64) error {
	if !target.HasDensity(c.target) {
		_, err := Joint(Sampler{Blocks: c.blocks}, start)
		return err
	}
	if !slices.ContainsFunc(c.blocks, func(b Block) bool { return b.LogProb != nil }) {
		return errs.Invalidf("gibbs: no block has a LogProb, so Check has nothing to compare; to test a Draw against the joint density, use package chain/chaintest")
	}
	if logProb := c.target.LogProb(start); !isFinite(logProb) {
		return errs.Invalidf("gibbs: the log density is %g at the start %s given to Check; give one inside the support", logProb, errs.Point(start))
	}
	return nil
}

func (c *checker) sweep(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var stats chain.Stats
	return chain.Step(&stats, c.kernel, c.state, c.rand)
}

// checkDensities doubles as the warm-up.
func (c *checker) checkDensities(ctx context.Context) error {
	c.kernel.BeginWarmup(comparedSweeps)
	defer c.kernel.EndWarmup()
	for range comparedSweeps {
		from := slices.Clone(c.state.X())
		if err := c.sweep(ctx); err != nil {
			return err
		}
		for i := range c.blocks {
			if err := c.compare(i, from, c.state.X()); err != nil {
				return err
			}
		}
	}
	return nil
}

// compare checks block i against the joint density or, if there is none, against
// another block, picked at random since all pairs would be too many.
func (c *checker) compare(i int, from, to []float64) error {
	b := c.blocks[i]
	if b.LogProb == nil {
		return nil
	}
	if target.HasDensity(c.target) {
		if own, joint, agree := logRatioBothWays(from, to, []Block{b}, []Block{{Coords: b.Coords, LogProb: c.target.LogProb}}); !agree {
			return errs.Newf(ErrIncompatible, "gibbs: Blocks[%d].LogProb changes by %g and the target's by %g when the block moves from its values in %s to those in %s; look for a missing term, or a missing Jacobian",
				i, own, joint, errs.Point(from), errs.Point(to))
		}
		return nil
	}
	j := c.rand.IntN(len(c.blocks))
	if forward, backward, agree := logRatioBothWays(from, to, []Block{b, c.blocks[j]}, []Block{c.blocks[j], b}); !agree {
		return errs.Newf(ErrIncompatible, "gibbs: no joint density has both Blocks[%d].LogProb and Blocks[%d].LogProb as conditionals: from %s towards %s they imply a change of %g in one order and %g in the other; check the terms that involve both",
			i, j, errs.Point(from), errs.Point(to), forward, backward)
	}
	return nil
}

// logRatioBothWays lets two ways agree if either leaves the support, where the
// theorem is silent.
func logRatioBothWays(from, to []float64, oneWay, otherWay []Block) (one, other float64, agree bool) {
	one, oneSize := logRatio(from, to, oneWay...)
	other, otherSize := logRatio(from, to, otherWay...)
	return one, other, !isFinite(one-other) || math.Abs(one-other) <= relativeRounding*(1+oneSize+otherSize)
}

func (c *checker) checkSpread(ctx context.Context) error {
	const keptPerWindow = 16
	start := slices.Clone(c.state.X())
	early, late := make([][]float64, len(start)), make([][]float64, len(start))
	keep := func(window [][]float64, end, sweep int) {
		if sweep > end/2 && sweep <= end && sweep%(end/2/keptPerWindow) == 0 {
			for i, v := range c.state.X() {
				window[i] = append(window[i], v)
			}
		}
	}
	for range spreadChains {
		c.state.Set(start)
		for sweep := 1; sweep <= lateSweeps; sweep++ {
			if err := c.sweep(ctx); err != nil {
				return err
			}
			keep(early, earlySweeps, sweep)
			keep(late, lateSweeps, sweep)
		}
	}
	for i := range start {
		if before, after := spread(early[i]), spread(late[i]); before > 0 && after > greatestGrowth*before {
			return errs.Newf(ErrIncompatible, "gibbs: the draws of coordinate %d keep spreading, from a range of %.3g after %d sweeps to %.3g after %d; either the joint density that the conditionals imply has no finite integral and needs a proper prior, or the sampler mixes too slowly to tell",
				i, before, earlySweeps, after, lateSweeps)
		}
	}
	return nil
}

// spread returns the range of the middle four fifths of values, which it sorts.
func spread(values []float64) float64 {
	slices.Sort(values)
	return stat.Quantile(0.9, stat.Empirical, values, nil) - stat.Quantile(0.1, stat.Empirical, values, nil)
}
