package plot

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// The tails that the wide and the narrow interval leave out at each end.
const wideTail, narrowTail = 0.05, 0.25

// Band plots the median and the central 50% and 90% of a quantity along a predictor.
// draws is draws × points, with a point for each of x, in any order. Draws of a mean
// give the band of a regression line, and predictions the band that should hold nine
// tenths of the data. Config.Observed adds the data as dots.
//
// The draws of points that share an x are pooled. The band is jagged if the quantity
// also depends on something else, so hold other predictors fixed.
func Band(x []float64, draws [][]float64, cfg Config) *Figure {
	observedX, source := cfg.ObservedX, "Config.ObservedX"
	if observedX == nil {
		observedX, source = x, "x"
	}
	if (cfg.Observed != nil || cfg.ObservedX != nil) && len(cfg.Observed) != len(observedX) {
		return &Figure{err: errs.Invalidf("plot: Config.Observed has %d values and %s has %d; give each its place in Config.ObservedX", len(cfg.Observed), source, len(observedX))}
	}
	if i := slices.IndexFunc(x, func(v float64) bool { return !isFinite(v) }); i >= 0 {
		return &Figure{err: errs.Invalidf("plot: x[%d] is %g; it must be finite", i, x[i])}
	}
	if err := checkColumns("draws", draws, "x", len(x)); err != nil {
		return &Figure{err: err}
	}
	f, ok := newFigure("Band", draws, cfg.withoutChains())
	if !ok {
		return f
	}
	curves := quantileCurves(x, draws, wideTail, narrowTail, 0.5, 1-narrowTail, 1-wideTail)
	xs, ys := finitePairs(observedX, cfg.Observed)
	if left := len(cfg.Observed) - len(ys); left > 0 {
		f.notes = append(f.notes, fmt.Sprintf("NaN or infinite: %d of %d observations.", left, len(cfg.Observed)))
	}
	var ends []float64
	for _, at := range slices.Concat(curves[0], curves[4]) {
		ends = append(ends, at.y)
	}
	left, right := finiteRange(x, xs)
	lo, hi := finiteRange(ends, ys)
	p := &panel{x: newAxis(printable(cmp.Or(cfg.XName, "x")), left, right).padded(), y: newAxis(cfg.name(), lo, hi).padded()}
	p.ribbon(paleBlue, curves[0], curves[4])
	p.ribbon(lightBlue, curves[1], curves[3])
	f.key = []keyEntry{{"median", blue, lineMark}, {"50%", lightBlue, areaMark}, {"90%", paleBlue, areaMark}}
	if len(ys) > 0 {
		const mostDots, fewDots = 2000, 300
		if len(ys) <= fewDots {
			p.scatter(faded(ink, 0.8), 2.6, xs, ys, mostDots)
		} else {
			p.scatter(faded(ink, 0.4), 1.8, xs, ys, mostDots)
		}
		f.key = append(f.key, keyEntry{"observed", ink, dotMark})
	}
	p.lines(solid(blue, 1.5), curves[2])
	f.body = p.draw
	return f
}

// quantileCurves returns a curve for each probability, from left to right. Points
// that are within a pixel or so are pooled, which keeps the file small.
func quantileCurves(x []float64, draws [][]float64, probabilities ...float64) [][]point {
	const mostPlaces, enoughValues = 500, 10_000
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	near := x[order[len(x)-1]]/mostPlaces - x[order[0]]/mostPlaces
	if len(x) <= mostPlaces {
		near = 0
	}
	curves := make([][]point, len(probabilities))
	for len(order) > 0 {
		n := 1
		for n < len(order) && x[order[n]]-x[order[0]] <= near {
			n++
		}
		var values []float64
		for _, row := range evenly(draws, max(mostReplicates, enoughValues/n)) {
			for _, i := range order[:n] {
				values = append(values, row[i])
			}
		}
		s := sampleOf(values)
		for k, p := range probabilities {
			curves[k] = append(curves[k], point{x[order[n/2]], s.quantile(p)})
		}
		order = order[n:]
	}
	return curves
}

func finitePairs(xs, ys []float64) (keptX, keptY []float64) {
	for i, y := range ys {
		if isFinite(xs[i]) && isFinite(y) {
			keptX, keptY = append(keptX, xs[i]), append(keptY, y)
		}
	}
	return keptX, keptY
}
