package plot

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// QQ plots each chain's quantiles against those of Config.Quantile. Draws from
// that distribution lie on the dashed line. By default it compares with a normal,
// and the line goes through the draws' quartiles.
func QQ(chains [][]float64, cfg Config) *Figure {
	f, ok := newFigure("Quantiles", chains, cfg)
	if !ok {
		return f
	}
	quantile, reference := cfg.Quantile, "true quantile"
	line := func(x float64) float64 { return x }
	if quantile == nil {
		quantile, reference = distuv.UnitNormal.Quantile, "standard normal quantile"
		pooled := sampleOf(chains...)
		lower, upper := pooled.quantile(0.25)/2, pooled.quantile(0.75)/2
		line = func(x float64) float64 { return upper + lower + (upper-lower)*x/quantile(0.75) }
	}
	p := &panel{}
	var xs []float64
	for k, chain := range chains {
		s := sampleOf(chain)
		var points []point
		for _, i := range spreadRanks(len(s)) {
			if x := quantile((float64(i) + 0.5) / float64(len(s))); isFinite(x) {
				points, xs = append(points, point{x, s[i]}), append(xs, x)
			}
		}
		p.dots(faded(chainColor(k), 0.8), 2.4, points)
	}
	if len(xs) == 0 {
		return f.withMessage("Config.Quantile is nowhere finite.")
	}
	left, right := finiteRange(xs)
	lo, hi := finiteRange(chains...)
	p.x, p.y = newAxis(reference, left, right).padded(), newAxis(cfg.name(), lo, hi).padded()
	p.lines(dashed, sampledLine(p.x, line))
	f.body = p.draw
	return f
}

// spreadRanks returns a few hundred of the ranks below n at most, and all those
// at the two ends, where a departure shows.
func spreadRanks(n int) (ranks []int) {
	for i := 0; i < n; {
		ranks = append(ranks, i)
		fromEnd := min(i, n-1-i)
		i += max(1, min(fromEnd/6, n/100))
	}
	return ranks
}

// sampledLine has several points, so that it stays straight if its ends are far off the plot.
func sampledLine(x axis, line func(float64) float64) []point {
	points := make([]point, 21)
	for i := range points {
		at := x.lo + x.width()*(float64(i)/float64(len(points)-1))
		points[i] = (point{at, line(at)})
		if !isFinite(points[i].y) {
			points[i].y = math.NaN()
		}
	}
	return points
}
