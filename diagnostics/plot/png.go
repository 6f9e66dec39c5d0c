package plot

import (
	"strings"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// pngCanvas draws a box for a character that the font lacks, which gonum's leaves out.
type pngCanvas struct{ vgimg.PngCanvas }

func (c pngCanvas) FillString(face font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	c.PngCanvas.FillString(face, at, strings.Map(func(r rune) rune {
		if glyph, _ := face.Face.GlyphIndex(&buffer, r); glyph == 0 { // the font is built in
			return '□'
		}
		return r
	}, text))
}
