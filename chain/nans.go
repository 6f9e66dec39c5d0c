package chain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/internal/watch"
)

// noteNaNs counts those of the last step. They bear on the draws unless they come in
// warm-up or are remote. The chain keeps the first failure that does, or else the first of all.
func (c *runner) noteNaNs() {
	failure := c.state.failure
	matter := c.Warmed == c.Warmup && (c.KeptNaNs > 0 || !c.areRemote())
	if c.Failure == "" || matter && c.KeptNaNs == 0 {
		c.Failure = cmp.Or(failure.Describe(c.target), c.Failure)
	}
	c.NaNs += int64(c.last.NaNs)
	if matter {
		c.KeptNaNs += int64(c.last.NaNs)
	}
	c.state.failure, c.state.batchNaNs = watch.Failure{}, c.state.batchNaNs[:0]
}

// areRemote judges only the points of a batch, which a kernel throws far out on purpose.
func (c *runner) areRemote() bool {
	s := c.state
	if len(s.batchNaNs) != c.last.NaNs*len(s.x) {
		return false
	}
	for x := range slices.Chunk(s.batchNaNs, len(s.x)) {
		if !watch.IsRemote(c.target, x, s.x, s.LogProb()) {
			return false
		}
	}
	return true
}

// harmlessFailures returns a remark if the density failed, but nowhere that bears on the draws.
func (r *Result) harmlessFailures() []string {
	var failure string
	for _, c := range r.chains {
		if c.KeptNaNs > 0 {
			return nil
		}
		failure = cmp.Or(failure, c.Failure)
	}
	if failure == "" {
		return nil
	}
	return []string{fmt.Sprintf("The log density failed at %d points, all in warm-up or beyond where it is negligible. One error was %s.", r.NaNs(), failure)}
}
