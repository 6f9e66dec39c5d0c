package plot

import (
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"gonum.org/v1/plot/vg"
)

// Forest plots the median and the central 50% and 90% intervals of parameters on
// one axis. Each of names is a parameter, such as "theta[2]", or a whole array,
// such as "theta". By default it shows all.
func Forest(d diagnostics.Draws, names ...string) *Figure {
	params, err := choose(d, names, longestLabel)
	if err != nil {
		return &Figure{err: err}
	}
	f, ok := newFigureOf("Medians, with 50% and 90% intervals", params)
	if !ok {
		return f
	}
	var labels []string
	var wide, narrow [][]point
	var medians []point
	var ends []float64
	for _, param := range slices.Backward(params) {
		s, y := sampleOf(param.chains...), float64(len(labels))+0.5
		interval := func(tail float64) []point { return []point{{s.quantile(tail), y}, {s.quantile(1 - tail), y}} }
		wide, narrow = append(wide, interval(wideTail)), append(narrow, interval(narrowTail))
		medians, labels = append(medians, point{s.quantile(0.5), y}), append(labels, param.name)
		ends = append(ends, s.quantile(wideTail), s.quantile(1-wideTail))
	}
	const rowHeight, frameHeight, tallest = 20, 70, 1400
	f.Height = min(max(frameHeight+rowHeight*len(params), 140), tallest)
	// Past the tallest figure, rows get thinner and only some are labelled.
	thickness := vg.Length(clamp((tallest-frameHeight)/float64(rowHeight*len(params)), 0.2, 1))

	lo, hi := finiteRange(ends)
	p := &panel{x: newAxis("", lo, hi).padded(), y: rowAxis("", labels)}
	p.lines(solid(faintInk, 0.5), []point{{0, 0}, {0, p.y.hi}})
	p.lines(solid(blue, 1.2*thickness), wide...)
	p.lines(solid(blue, 4*thickness), narrow...)
	p.marks(solid(ink, 1.6), medians, func(at vg.Point) [][]vg.Point {
		return [][]vg.Point{{at.Sub(vg.Point{Y: 4 * thickness}), at.Add(vg.Point{Y: 4 * thickness})}}
	})
	f.body = p.draw
	return f
}
