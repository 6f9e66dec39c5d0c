package plot

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// scatter adds about budget evenly spaced draws, and those that are far from them.
func (p *panel) scatter(fill color.Color, size vg.Length, xs, ys []float64, budget int) {
	seen, every := newCover(p, 40), 1+(len(xs)-1)/budget
	// Marks in one path do not darken each other, so there are several paths.
	layers := make([][]point, 8)
	for i := 0; i < len(xs); i += every {
		at, layer := point{xs[i], ys[i]}, &layers[i/every%len(layers)]
		seen.add(at)
		*layer = append(*layer, at)
	}
	for i := range xs {
		if at := (point{xs[i], ys[i]}); seen.add(at) {
			layers[0] = append(layers[0], at)
		}
	}
	for _, layer := range layers {
		p.dots(fill, size, layer)
	}
}

// divergences adds crosses. One that is off the axes stands at their edge.
func (p *panel) divergences(xs, ys []float64) {
	inside := func(a axis, v float64) float64 { return clamp(v, a.lo+0.01*a.width(), a.hi-0.01*a.width()) }
	seen := newCover(p, 40)
	var points []point
	for i := range xs {
		if at := (point{inside(p.x, xs[i]), inside(p.y, ys[i])}); seen.add(at) {
			points = append(points, at)
		}
	}
	p.marks(solid(vermillion, 0.9), points, cross)
}

// A cover remembers which cells of a grid over a panel hold a point.
type cover struct {
	panel *panel
	side  int
	taken []bool
}

func newCover(p *panel, side int) *cover { return &cover{p, side, make([]bool, side*side)} }

// add reports whether the point is the first in its cell.
func (c *cover) add(at point) bool {
	x, y := c.panel.x.unit(at.x), c.panel.y.unit(at.y)
	if !(0 <= x && x <= 1 && 0 <= y && y <= 1) {
		return false
	}
	index := func(u float64) int { return min(int(u*float64(c.side)), c.side-1) }
	cell := &c.taken[index(x)*c.side+index(y)]
	first := !*cell
	*cell = true
	return first
}
