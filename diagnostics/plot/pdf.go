package plot

import (
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas mends two faults of gonum's: it darkens translucent colours, and
// garbles text that is not ASCII, such as σ.
type pdfCanvas struct{ *vgpdf.Canvas }

// SetColor passes components that are not premultiplied, as vgpdf takes them.
func (c pdfCanvas) SetColor(ink color.Color) {
	if straight, ok := ink.(color.NRGBA); ok {
		ink = color.RGBA(straight)
	}
	c.Canvas.SetColor(ink)
}

// FillString draws the outlines of any text that vgpdf can't encode.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.Canvas.FillString(face, at, text)
		return
	}
	const em = 1024
	var buffer sfnt.Buffer
	var outline vg.Path
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / vg.Length(fixed.I(em))))
	}
	for _, r := range text {
		// The font is built in, and gives a box for a character that it lacks.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, fixed.I(em), nil)
		var pen vg.Point
		for _, s := range segments {
			to := place(s.Args[0])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				outline.Move(to)
			case sfnt.SegmentOpQuadTo: // PDF has only cubic curves
				pull := to.Scale(2.0 / 3)
				to = place(s.Args[1])
				outline.CubeTo(pull.Add(pen.Scale(1.0/3)), pull.Add(to.Scale(1.0/3)), to)
			default:
				outline.Line(to)
			}
			pen = to
		}
		at.X += face.Width(string(r))
	}
	c.Fill(outline)
}
