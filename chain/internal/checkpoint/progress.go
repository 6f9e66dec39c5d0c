package checkpoint

import (
	"math"

	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/chain/internal/durable"
	"github.com/ergodic-go/ergodic/internal/codec"
)

// Progress is how far a chain has come.
type Progress struct {
	Warmup, Thin    int    // steps in warm-up, and from one draw to the next
	Warmed, Thinned int    // how many of each are done
	Kept, Divergent int    // draws made, and those that diverged
	Saturated       int    // draws whose trajectory the limit on depth cut short
	Gradients, NaNs int64  // over the whole run
	KeptNaNs        int64  // after warm-up, and not remote
	Failure         string // describes the error behind one of the NaNs, or is ""
}

// StepsFor returns the number of steps after which the chain has so many draws.
func (p *Progress) StepsFor(draws int) int64 {
	return int64(p.Warmup) + min(int64(draws), (math.MaxInt64-int64(p.Warmup))/int64(p.Thin))*int64(p.Thin)
}

// StepsDone returns the number of steps so far.
func (p *Progress) StepsDone() int64 {
	return int64(p.Warmed) + int64(p.Kept)*int64(p.Thin) + int64(p.Thinned)
}

func (p *Progress) fields(c *codec.Codec) {
	for _, count := range []*int{&p.Warmed, &p.Kept, &p.Thinned, &p.Divergent} {
		c.Int(count)
		c.Require(*count >= 0, "a count is negative")
	}
	c.Require(p.Warmed <= p.Warmup && p.Thinned < p.Thin && (p.Warmed == p.Warmup || p.Kept == 0 && p.Thinned == 0), "its counts of steps don't agree")
	durable.Counts(c, &p.Gradients, &p.NaNs)
}

// troubleFields visits what version 2 added.
func (p *Progress) troubleFields(c *codec.Codec) {
	c.Int(&p.Saturated)
	c.Require(p.Saturated >= 0, "a count is negative")
	durable.Counts(c, &p.KeptNaNs)
	c.String(&p.Failure)
}

// recount takes those counts from the draws, which are all that version 1 has.
func (p *Progress) recount(log *draws.Log) {
	for _, r := range log.Records {
		p.KeptNaNs += int64(r.NaNs)
		if r.Saturated {
			p.Saturated++
		}
	}
}
