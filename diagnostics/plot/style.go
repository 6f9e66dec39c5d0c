package plot

import (
	"image/color"

	gonumplot "gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths in points.
const (
	margin     vg.Length = 6
	lineHeight vg.Length = 12
	titleSize  vg.Length = 11
	labelSize  vg.Length = 9.5
	smallSize  vg.Length = 8.5
)

var (
	paper    = color.NRGBA{255, 255, 255, 255}
	ink      = color.NRGBA{30, 30, 30, 255}
	faintInk = color.NRGBA{95, 95, 95, 255}
	gridInk  = color.NRGBA{232, 232, 232, 255}
	barInk   = color.NRGBA{200, 200, 200, 255}

	// Tints of blue, for bands.
	paleBlue  = color.NRGBA{204, 227, 240, 255}
	lightBlue = color.NRGBA{140, 192, 220, 255}

	// Okabe and Ito's colours, with grey for their yellow, which is lost on white.
	blue       = color.NRGBA{0, 114, 178, 255}
	orange     = color.NRGBA{230, 159, 0, 255}
	vermillion = color.NRGBA{213, 94, 0, 255}
	palette    = []color.NRGBA{blue, orange, {0, 158, 115, 255}, {204, 121, 167, 255}, {86, 180, 233, 255}, vermillion, {0, 0, 0, 255}, {153, 153, 153, 255}}
)

func chainColor(k int) color.NRGBA { return palette[k%len(palette)] }

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

func solid(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

// dashed is the style of whatever the draws are compared with.
var dashed = draw.LineStyle{Color: ink, Width: 1, Dashes: []vg.Length{4, 2.5}}

func textStyle(size vg.Length, c color.Color) draw.TextStyle {
	return draw.TextStyle{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plainText}
}

// plainText ignores a program's own gonum/plot defaults, such as LaTeX.
var plainText = gonumplot.DefaultTextHandler
