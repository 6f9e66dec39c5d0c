package plot

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"gonum.org/v1/plot/vg"
)

// Trace plots each chain's draws in their order. Chains that mix overlap in one
// even band; a drift, a flat stretch or a chain apart shows that they don't.
//
// A long chain is drawn through the lowest and highest draw of each short stretch,
// so no spike is lost. An infinite draw reaches the edge, and NaN leaves a gap.
func Trace(chains [][]float64, cfg Config) *Figure {
	f, ok := newChainFigure("Trace", chains, cfg)
	if !ok {
		return f
	}
	lo, hi := finiteRange(chains...)
	p := &panel{x: countAxis("draw", longest(chains)), y: newAxis(cfg.name(), lo, hi).padded()}
	thickness := vg.Length(clamp(200/p.x.hi, 0.6, 1.1))
	for k, chain := range chains {
		p.lines(solid(faded(chainColor(k), 0.7), thickness), envelope(chain, 1, stretchesFor(len(chains))))
	}
	if rug := rugOf(cfg.Divergent, p.x); len(rug) > 0 {
		p.y.lo -= 0.04 * p.y.width()
		for i := range rug {
			rug[i].y = p.y.lo + 1e-3*p.y.width()
		}
		p.marks(solid(ink, 0.7), rug, func(at vg.Point) [][]vg.Point { return [][]vg.Point{{at, at.Add(vg.Point{Y: 6})}} })
		f.key = append(f.key, keyEntry{"divergence", ink, tickMark})
	}
	f.body = p.draw
	return f
}

// stretchesFor shares a budget of points among the chains.
func stretchesFor(chains int) int { return min(max(1200/chains, 30), 500) }

// envelope returns the values as points whose x counts from first. If there are
// many, it keeps the extremes of each of the given number of stretches.
func envelope(values []float64, first, stretches int) []point {
	size := 1
	if len(values) > 2*stretches {
		size = 1 + (len(values)-1)/stretches
	}
	var points []point
	for start := 0; start < len(values); start += size {
		low, high := start, start
		for i := start + 1; i < min(start+size, len(values)); i++ {
			if values[i] < values[low] || math.IsNaN(values[low]) {
				low = i
			}
			if values[i] > values[high] || math.IsNaN(values[high]) {
				high = i
			}
		}
		for _, i := range slices.Compact([]int{min(low, high), max(low, high)}) {
			points = append(points, point{float64(first + i), values[i]})
		}
	}
	return points
}

// rugOf returns the places of the flagged draws, but no two that would look the same.
func rugOf(flags [][]bool, x axis) (rug []point) {
	const places = 500
	taken := map[int]bool{}
	for _, chain := range flags {
		for i, flag := range chain {
			if place := int(places * x.unit(float64(i+1))); flag && !taken[place] {
				taken[place], rug = true, append(rug, point{x: float64(i + 1)})
			}
		}
	}
	return rug
}

// RunningMean plots the mean of each chain's first draws against their number,
// with the mean of all draws as a dashed line. The curves should settle on it.
func RunningMean(chains [][]float64, cfg Config) *Figure {
	f, ok := newChainFigure("Running mean", chains, cfg)
	if !ok {
		return f
	}
	means, settled := make([][]float64, len(chains)), make([][]float64, len(chains))
	for k, chain := range chains {
		means[k] = diagnostics.RunningMean(chain)
		settled[k] = means[k][len(chain)/50:] // the first swings would flatten the rest
	}
	lo, hi := finiteRange(settled...)
	if lo > hi {
		return f.withMessage("The mean is undefined.")
	}
	p := &panel{x: countAxis("draws", longest(chains)), y: newAxis("mean of "+cfg.name(), lo, hi).padded()}
	for k := range chains {
		p.lines(solid(chainColor(k), 1.2), envelope(means[k], 1, stretchesFor(len(chains))/2))
	}
	if mean := diagnostics.Mean([][]float64{slices.Concat(chains...)}); isFinite(mean) {
		p.lines(dashed, []point{{p.x.lo, mean}, {p.x.hi, mean}})
	}
	f.body = p.draw
	return f
}

// Autocorrelation plots the correlation of each chain's draws with those some
// steps later. The sooner it falls to zero, the more each draw is worth.
func Autocorrelation(chains [][]float64, cfg Config) *Figure {
	f, ok := newChainFigure("Autocorrelation", chains, cfg)
	if !ok {
		return f
	}
	n := longest(chains)
	lags := min(cfg.MaxLag, n-1)
	if cfg.MaxLag == 0 {
		wanted := 5 * float64(len(chains)) * float64(n) / diagnostics.ESSBulk(chains)
		if !(wanted > 20) {
			wanted = 20
		}
		lags = int(min(wanted, float64(n/2)))
	}
	curves := make([][]float64, len(chains))
	for k, chain := range chains {
		curves[k] = diagnostics.Autocorrelation(chain, diagnostics.LagConfig{MaxLag: lags})
	}
	lo, hi := finiteRange(curves...)
	if lo > hi {
		return f.withMessage("Undefined, as each chain is constant or not finite.")
	}
	p := &panel{x: countAxis("lag", lags), y: newAxis("correlation of "+cfg.name(), min(lo, 0), 1).padded()}
	p.lines(solid(faintInk, 0.5), []point{{0, 0}, {p.x.hi, 0}})
	for k, curve := range curves {
		p.lines(solid(chainColor(k), 1.2), envelope(curve, 0, stretchesFor(len(chains))/2))
	}
	f.body = p.draw
	return f
}
