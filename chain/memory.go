package chain

import (
	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
)

// bytesForDraws returns the memory that one chain's draws take.
func (c Config) bytesForDraws(count, columns int) float64 {
	if c.MomentsOnly {
		return 0
	}
	return float64(count) * (8*float64(columns) + float64(draws.RecordSize))
}

// bytesForChains returns the memory that the chains take beside their draws.
func (c Config) bytesForChains(dim int) float64 {
	const chainOverhead, vectorsPerChain = 2048, 12
	return float64(c.Chains) * (8*vectorsPerChain*float64(dim) + chainOverhead)
}

// checkMemory refuses a run that cannot fit, since running out ends the process.
// held is the part of it that is there already.
func (c Config) checkMemory(count, dim, columns int, held float64) error {
	need := c.bytesForChains(dim) + float64(c.Chains)*c.bytesForDraws(count, columns)
	if room, ok := memory.Fits(need - held); !ok {
		return errs.Newf(ErrMemory, "chain: %d chains of %d draws of %d values need %.3g GB of memory, and there are %.3g GB; lower Config.Draws and raise Config.Thin, or hold less with Config.Keep or MomentsOnly",
			c.Chains, count, columns, need/1e9, (room+held)/1e9)
	}
	return nil
}

// checkMemory is that of Config for a run that goes on. A chain that must grow copies
// its draws, so only one that has room enough counts as held.
func (r *Result) checkMemory(count int) error {
	dim, columns := len(r.chains[0].state.x), len(r.names)
	held := r.config.bytesForChains(dim)
	for _, c := range r.chains {
		if cap(c.draws.Records) >= count {
			held += r.config.bytesForDraws(count, columns)
		}
	}
	return r.config.checkMemory(count, dim, columns, held)
}
