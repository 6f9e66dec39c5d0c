package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"gonum.org/v1/plot/vg"
)

// So many replicates fix a 5% quantile to under 1% in probability.
const mostReplicates = 1000

// Predictive plots a predictive check: a histogram of the observed data and, on each
// bar, the median and the central 50% and 90% of its height in the replicated data.
// replicated is draws × observations. If the model fits, about nine bars in ten end
// within their thin lines.
//
// Counts and categories get a bar each if they are few, and Config.Levels names
// them. Nothing is smoothed, so a bound or a heap of zeros shows as it is. See Gabry
// et al. (2019), "Visualization in Bayesian workflow".
func Predictive(observed []float64, replicated [][]float64, cfg Config) *Figure {
	if err := checkColumns("replicated", replicated, "observed", len(observed)); err != nil {
		return &Figure{err: err}
	}
	f, ok := newFigure("Predictive check", replicated, cfg.withoutChains())
	if !ok {
		return f
	}
	data := sampleOf(observed)
	if len(data) == 0 {
		return f.withMessage("Every observation is NaN or infinite.")
	}
	if left := len(observed) - len(data); left > 0 {
		f.notes = append(f.notes, fmt.Sprintf("Left out, with their replicates: %d of %d observations that are NaN or infinite.", left, len(observed)))
	}
	replicates := replicatesOf(observed, replicated)
	x, bins, err := sharedBinning(data, replicates, cfg)
	if err != nil {
		return &Figure{err: err}
	}
	heights := data.counts(x, bins)
	byBin, outside := make([][]float64, bins), make([]float64, len(replicates))
	for k, s := range replicates {
		for i, count := range s.counts(x, bins) {
			byBin[i] = append(byBin[i], count)
		}
		outside[k] = float64(s.outside(x))
	}
	var wide, narrow [][]point
	var medians []point
	top := slices.Max(heights)
	for i, counts := range byBin {
		s, at := sampleOf(counts), x.lo+x.width()*((float64(i)+0.5)/float64(bins))
		interval := func(tail float64) []point { return []point{{at, s.quantile(tail)}, {at, s.quantile(1 - tail)}} }
		wide, narrow = append(wide, interval(wideTail)), append(narrow, interval(narrowTail))
		medians, top = append(medians, point{at, s.quantile(0.5)}), max(top, s.quantile(1-wideTail))
	}
	p := &panel{x: x, y: axis{label: "count", hi: 1.05 * max(top, 1), whole: true}}
	p.bars(barInk, 0, heights)
	thickness := vg.Length(clamp(30/float64(bins), 0.6, 1))
	p.lines(solid(blue, 1.2*thickness), wide...)
	p.lines(solid(blue, 4*thickness), narrow...)
	p.marks(solid(ink, 1.4), medians, func(at vg.Point) [][]vg.Point { return [][]vg.Point{dot(at, 7*thickness)} })

	if off := sampleOf(outside); data.outside(x) > 0 || off.quantile(1-wideTail) > 0 {
		usual := slices.Compact([]string{fmt.Sprint(off.quantile(wideTail)), fmt.Sprint(off.quantile(1 - wideTail))})
		f.notes = append(f.notes, fmt.Sprintf("Off the axis: %d of %d observed values, and %s in 90%% of replicates.",
			data.outside(x), len(data), strings.Join(usual, " to ")))
	}
	f.key = []keyEntry{{"observed", barInk, areaMark}, {"replicated: median, 50%, 90%", blue, lineMark}}
	f.body = p.draw
	return f
}

// checkColumns refuses a table that is not draws × n.
func checkColumns(name string, draws [][]float64, other string, n int) error {
	for i, row := range draws {
		if len(row) != n {
			return errs.Invalidf("plot: %s[%d] has %d values and %s has %d; %s needs a row for each draw, with a value for each of %s", name, i, len(row), other, n, name, other)
		}
	}
	return nil
}

// evenly returns at most n of all, evenly spaced.
func evenly[T any](all []T, n int) []T {
	if len(all) <= n {
		return all
	}
	some := make([]T, n)
	for i := range some {
		some[i] = all[int64(i)*int64(len(all))/int64(n)]
	}
	return some
}

// replicatesOf returns the values of some replicates, where the observed one is finite.
func replicatesOf(observed []float64, replicated [][]float64) (replicates []sample) {
	for _, row := range evenly(replicated, mostReplicates) {
		row = slices.Clone(row)
		for i, y := range observed {
			if !isFinite(y) {
				row[i] = math.NaN()
			}
		}
		replicates = append(replicates, sampleOf(row))
	}
	return replicates
}

// sharedBinning returns an axis for both the data and their replicates, and as many
// bars as the data can fill.
func sharedBinning(data sample, replicates []sample, cfg Config) (x axis, bins int, err error) {
	const enoughValues = 20_000 // to find a range
	var values [][]float64
	for _, s := range evenly(replicates, 1+enoughValues/len(data)) {
		values = append(values, s)
	}
	pooled := sampleOf(values...)
	if n := len(cfg.Levels); n > 0 {
		x = axis{label: cfg.name(), lo: -0.5, hi: float64(n) - 0.5, names: cfg.Levels}
		for _, s := range append(replicates, data) {
			if !s.whole() || s.outside(x) > 0 {
				return x, 0, errs.Invalidf("plot: Config.Levels names the whole numbers from 0 to %d, but there are other values, from %g to %g", n-1, s[0], s[len(s)-1])
			}
		}
		return x, n, nil
	}
	lo, hi := data.centralRange()
	if len(pooled) > 0 {
		const tail = 0.002 // a thinner one would only add empty bars
		centralLo, centralHi := pooled.centralRange()
		lo, hi = min(lo, max(centralLo, pooled.quantile(tail))), max(hi, min(centralHi, pooled.quantile(1-tail)))
	}
	wanted := float64(cfg.Bins)
	if wanted == 0 {
		wanted = clamp(3*math.Cbrt(float64(len(data))), 7, 40) // half as many again as Rice's rule, for the replicates' tails
	}
	if data.whole() && pooled.whole() {
		const fewValues = 40
		if cfg.Bins == 0 && hi-lo < fewValues {
			wanted = fewValues
		}
		x, bins = wholeBinning(cfg.name(), lo, hi, math.Ceil((hi-lo+1)/wanted))
		return x, bins, nil
	}
	return newAxis(cfg.name(), lo, hi), int(wanted), nil
}
