package plot

import (
	"cmp"
	"slices"
)

// Rank ranks the draws of all chains together, and plots a histogram of each
// chain's ranks. If the chains agree, every row is flat at its dashed line. Unlike
// a [Trace] it stays clear for long chains and heavy tails. A single chain is
// split into its halves.
//
// Tied draws are spread evenly over their ranks, so the rows of a discrete
// quantity are flat too. See Vehtari, Gelman, Simpson, Carpenter and Bürkner
// (2021), "Rank-normalization, folding, and localization".
func Rank(chains [][]float64, cfg Config) *Figure {
	f, ok := newChainFigure("Ranks", chains, cfg)
	if !ok {
		return f
	}
	pooled, rowLabel, names := sampleOf(chains...), "chain", cfg.chainNames(len(chains))
	if len(chains) == 1 { // its own ranks are flat, whatever it does
		half := len(chains[0]) / 2
		chains, rowLabel = [][]float64{chains[0][:half], chains[0][half:]}, "half of the chain"
		names = []string{"first", "second"}
	}
	bins := cmp.Or(cfg.Bins, 20)
	rows := make([][]float64, len(chains))
	for k, chain := range chains {
		rows[k] = rankShares(sampleOf(chain), pooled, bins)
	}
	slices.Reverse(rows) // the first chain is at the top
	slices.Reverse(names)
	flat := 1 / float64(bins)
	scale := 0.92 / max(slices.Max(slices.Concat(rows...)), 1.5*flat)
	p := &panel{x: countAxis("rank of "+cfg.name(), len(pooled)), y: rowAxis(rowLabel, names)}
	guide := dashed
	guide.Width = 0.6
	for row, shares := range rows {
		for i := range shares {
			shares[i] *= scale
		}
		p.bars(chainColor(len(chains)-1-row), float64(row), shares)
		p.lines(guide, []point{{0, float64(row) + scale*flat}, {p.x.hi, float64(row) + scale*flat}})
	}
	f.key, f.body = nil, p.draw
	f.Height = min(max(f.Height, 24*len(chains)), 1200)
	return f
}

// rankShares returns the share of a chain's draws in each of bins equal stretches
// of the pooled draws' ranks.
func rankShares(chain, pooled sample, bins int) []float64 {
	shares := make([]float64, bins)
	previous := 0.0
	for i := 0; i < bins && len(chain) > 0; i++ {
		edge := float64(len(pooled)) * float64(i+1) / float64(bins)
		v := pooled[min(int(edge), len(pooled)-1)]
		ofTies := (edge - float64(pooled.below(v))) / float64(pooled.upTo(v)-pooled.below(v))
		count := float64(chain.below(v)) + ofTies*float64(chain.upTo(v)-chain.below(v))
		shares[i], previous = (count-previous)/float64(len(chain)), count
	}
	return shares
}
