package plot

import (
	"image/color"
	"math"
	"slices"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A panel is a pair of axes and what is drawn between them.
type panel struct {
	x, y   axis
	layers []func(draw.Canvas)
}

// A point is in the units of a panel's axes.
type point struct{ x, y float64 }

func (p *panel) draw(c draw.Canvas) { p.layOut(c.Size()).Draw(c) }

// layOut returns the panel as a gonum plot, with the ticks that suit a size.
func (p *panel) layOut(size vg.Point) *gonumplot.Plot {
	g := gonumplot.New()
	g.BackgroundColor = nil
	numbers := textStyle(smallSize, faintInk)
	height := max(size.Y-3*lineHeight, size.Y/2)
	yTicks := p.y.ticks(height, func(string) vg.Length { return 1.5 * lineHeight })
	width := size.X - 2*lineHeight // what the y axis leaves
	for _, t := range yTicks {
		width = min(width, size.X-1.5*lineHeight-numbers.Width(t.Label))
	}
	if p.x.names != nil {
		p.x.apply(&g.X, width, p.x.columnTicks(width, numbers))
	} else {
		p.x.apply(&g.X, width, p.x.ticks(width, func(label string) vg.Length { return numbers.Width(label) + margin }))
	}
	p.y.apply(&g.Y, height, yTicks)
	g.Add(p)
	return g
}

func (a axis) apply(g *gonumplot.Axis, length vg.Length, ticks gonumplot.ConstantTicks) {
	restyle := func(s *draw.TextStyle, to draw.TextStyle) { s.Font, s.Color, s.Handler = to.Font, to.Color, to.Handler }
	restyle(&g.Label.TextStyle, textStyle(labelSize, ink))
	restyle(&g.Tick.Label, textStyle(smallSize, faintInk))
	g.Min, g.Max, g.Padding = 0, 1, 0
	g.Label.Text, g.Label.Padding = fit(a.label, g.Label.TextStyle, length), 3
	g.LineStyle, g.Tick.LineStyle, g.Tick.Length = solid(faintInk, 0.5), solid(faintInk, 0.5), 3
	g.Tick.Marker = ticks
	if a.bare {
		g.Tick.Marker = gonumplot.ConstantTicks{}
	}
}

// Plot implements gonum's Plotter.
func (p *panel) Plot(c draw.Canvas, g *gonumplot.Plot) {
	var grid [][]vg.Point
	for _, t := range g.Y.Tick.Marker.Ticks(0, 1) {
		grid = append(grid, []vg.Point{{X: c.Min.X, Y: c.Y(t.Value)}, {X: c.Max.X, Y: c.Y(t.Value)}})
	}
	stroke(c, solid(gridInk, 0.5), grid...)
	for _, layer := range p.layers {
		layer(c)
	}
}

func (p *panel) on(c draw.Canvas, at point) vg.Point {
	return vg.Point{X: c.X(p.x.unit(at.x)), Y: c.Y(p.y.unit(at.y))}
}

// lines adds a line through each list of points, with a gap at any NaN.
func (p *panel) lines(style draw.LineStyle, lists ...[]point) {
	p.layers = append(p.layers, func(c draw.Canvas) {
		var pieces [][]vg.Point
		for _, points := range lists {
			var piece []vg.Point
			for i, at := range points {
				gap := math.IsNaN(at.x) || math.IsNaN(at.y)
				if !gap {
					piece = append(piece, p.on(c, at))
				}
				if gap || i == len(points)-1 {
					if len(piece) == 1 {
						piece = dot(piece[0], 2)
					}
					pieces, piece = append(pieces, piece), nil
				}
			}
		}
		// The slack keeps a line that runs along an edge.
		frame := draw.Crop(c, -0.5, 0.5, -0.5, 0.5)
		stroke(c, style, frame.ClipLinesXY(pieces...)...)
	})
}

// marks adds a shape at each point that is on the axes.
func (p *panel) marks(style draw.LineStyle, points []point, shape func(vg.Point) [][]vg.Point) {
	p.layers = append(p.layers, func(c draw.Canvas) {
		var strokes [][]vg.Point
		for _, at := range points {
			if centre := p.on(c, at); c.Contains(centre) {
				strokes = append(strokes, shape(centre)...)
			}
		}
		stroke(c, style, strokes...)
	})
}

// dots adds a small square at each point.
func (p *panel) dots(fill color.Color, size vg.Length, points []point) {
	p.marks(solid(fill, size), points, func(at vg.Point) [][]vg.Point { return [][]vg.Point{dot(at, size)} })
}

// area fills the region between a curve and the height base.
func (p *panel) area(fill color.Color, base float64, curve []point) {
	p.layers = append(p.layers, func(c draw.Canvas) {
		outline := []vg.Point{p.on(c, point{curve[0].x, base})}
		for _, at := range curve {
			outline = append(outline, p.on(c, point{at.x, min(at.y, p.y.hi)}))
		}
		c.SetColor(fill)
		c.Fill(path(append(outline, p.on(c, point{curve[len(curve)-1].x, base}))))
	})
}

// ribbon fills the region between two curves over the same x, with a gap at any NaN.
func (p *panel) ribbon(fill color.Color, lower, upper []point) {
	p.layers = append(p.layers, func(c draw.Canvas) {
		var outlines [][]vg.Point
		var bottom, top []vg.Point
		for i := range len(lower) + 1 {
			if i < len(lower) && !math.IsNaN(lower[i].y) {
				bottom, top = append(bottom, p.on(c, lower[i])), append(top, p.on(c, upper[i]))
				continue
			}
			if len(top) == 1 { // a lone point has no width
				bottom, top = dot(bottom[0], margin), dot(top[0], margin)
			}
			slices.Reverse(top)
			outlines, bottom, top = append(outlines, append(bottom, top...)), nil, nil
		}
		c.SetColor(fill)
		c.Fill(path(outlines...))
	})
}

// bars adds bars that stand on base and share the whole x axis equally.
func (p *panel) bars(fill color.Color, base float64, heights []float64) {
	const gap = 0.04
	var outline []point
	width := p.x.width() / float64(len(heights))
	for i, h := range heights {
		left, right := p.x.lo+(float64(i)+gap)*width, p.x.lo+(float64(i)+1-gap)*width
		outline = append(outline, point{left, base}, point{left, base + h}, point{right, base + h}, point{right, base})
	}
	p.area(fill, base, outline)
}

func dot(at vg.Point, size vg.Length) []vg.Point {
	return []vg.Point{{X: at.X - size/2, Y: at.Y}, {X: at.X + size/2, Y: at.Y}}
}

func cross(at vg.Point) [][]vg.Point {
	const arm = 2.2
	return [][]vg.Point{
		{{X: at.X - arm, Y: at.Y - arm}, {X: at.X + arm, Y: at.Y + arm}},
		{{X: at.X - arm, Y: at.Y + arm}, {X: at.X + arm, Y: at.Y - arm}},
	}
}

// stroke draws all the lines as one path, which keeps a vector file small.
func stroke(c draw.Canvas, style draw.LineStyle, lines ...[]vg.Point) {
	if p := path(lines...); len(p) > 0 {
		c.SetLineStyle(style)
		c.Stroke(p)
	}
}

// path rounds to a tenth of a point, which shortens a vector file's numbers.
func path(lines ...[]vg.Point) (p vg.Path) {
	round := func(v vg.Length) vg.Length { return vg.Length(math.Round(10*float64(v)) / 10) }
	for _, line := range lines {
		for i, at := range line {
			at = (vg.Point{X: round(at.X), Y: round(at.Y)})
			if i == 0 {
				p.Move(at)
			} else {
				p.Line(at)
			}
		}
	}
	return p
}
