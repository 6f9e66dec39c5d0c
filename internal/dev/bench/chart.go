package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The series differ in shape too, and take their colours from Okabe and Ito's palette.
var chartSeries = []struct {
	label   string
	measure measure
	style   draw.GlyphStyle
}{
	{"ESS a second", perSecond, draw.GlyphStyle{Color: color.RGBA{0, 114, 178, 255}, Radius: 4, Shape: draw.CircleGlyph{}}},
	{"ESS per gradient", perCall, draw.GlyphStyle{Color: color.RGBA{230, 159, 0, 255}, Radius: 4.5, Shape: draw.PyramidGlyph{}}},
}

// saveChart draws our ratios to Stan's best on a log scale, the greatest on top.
func saveChart(path string, rows []row) error {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return math.IsNaN(r.ratio(ours, stanBest, perSecond)) })
	if len(rows) == 0 {
		return errors.New("the chart needs runs of both ergodic and stan")
	}
	slices.SortStableFunc(rows, func(a, b row) int {
		return cmp.Compare(a.ratio(ours, stanBest, perSecond), b.ratio(ours, stanBest, perSecond))
	})

	p := plot.New()
	p.Title.Text, p.Title.Padding = "Ergodic at its defaults, as a multiple of Stan at its best", 8
	if slices.ContainsFunc(rows, func(r row) bool { return r.runs[r.best(stanBest, perSecond)][0].reused }) {
		p.Title.Text += " (Stan's runs reused)"
	}
	var names []string
	for _, r := range rows {
		if r.ratio(ours, stanBest, perSecond) == 0 {
			r.name += " (Ergodic failed)"
		}
		names = append(names, r.name)
	}
	p.NominalY(names...)
	top := float64(len(rows)) - 0.5
	parity, err := plotter.NewLine(plotter.XYs{{X: 1, Y: -0.5}, {X: 1, Y: top}})
	if err != nil {
		return err
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 210}, color.Gray{Y: 210}
	p.Add(grid, parity)
	for _, series := range chartSeries {
		dots := &plotter.Scatter{GlyphStyle: series.style}
		for i, r := range rows {
			if ratio := r.ratio(ours, stanBest, series.measure); ratio > 0 {
				dots.XYs = append(dots.XYs, plotter.XY{X: ratio, Y: float64(i)})
			}
		}
		mean, _ := overall(rows, ours, stanBest, series.measure)
		p.Add(dots)
		p.Legend.Add(fmt.Sprintf("%s, geometric mean %s", series.label, times(mean)), dots)
	}
	p.X.Min, p.X.Max = p.X.Min/1.3, p.X.Max*1.3
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, ratioTicks(p.X.Min, p.X.Max)
	p.Y.Min, p.Legend.Padding, p.Legend.YOffs = -2.7, 3, 4 // room for the legend
	for _, style := range []*draw.TextStyle{&p.Title.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle} {
		style.Font.Variant, style.Font.Size = "Sans", 10
	}
	p.Title.TextStyle.Font.Size = 12
	return saveWithMargin(path, p, 500, vg.Length(115+17*len(rows)))
}

func saveWithMargin(path string, p *plot.Plot, width, height vg.Length) error {
	const margin = 10
	canvas, err := draw.NewFormattedCanvas(width, height, filepath.Ext(path)[1:])
	if err != nil {
		return err
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White) // SVG is otherwise transparent, and lost on a dark page
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	var image bytes.Buffer
	if _, err := canvas.WriteTo(&image); err != nil {
		return err
	}
	// Arial has the same widths, for a viewer that lacks the font of the layout.
	content := bytes.ReplaceAll(image.Bytes(), []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,sans-serif;"))
	return os.WriteFile(path, content, 0o644)
}

// ratioTicks labels 1, 3, 10, 30 and so on.
func ratioTicks(low, high float64) (ticks plot.ConstantTicks) {
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
		for _, digit := range []float64{1, 3} {
			if v := digit * math.Pow(10, power); low <= v && v <= high {
				ticks = append(ticks, plot.Tick{Value: v, Label: times(v)})
			}
		}
	}
	return ticks
}
