package plot

import (
	"fmt"
	"html"
	"regexp"
	"strconv"

	"gonum.org/v1/plot/vg"
)

var svgText = regexp.MustCompile(`\s+style="font-family:[^"]*font-size:([\d.]+)px([^"]*)">([^<]*)</text>`)

// portableText lets an SVG look right where its font is missing. vgsvg names only
// Liberation Sans, and a wider font in its place would run into its neighbours.
func portableText(svg []byte) []byte {
	return svgText.ReplaceAllFunc(svg, func(match []byte) []byte {
		parts := svgText.FindSubmatch(match)
		size, _ := strconv.ParseFloat(string(parts[1]), 64) // it matched as a number
		width := textStyle(vg.Length(size), ink).Width(html.UnescapeString(string(parts[3])))
		return fmt.Appendf(nil, ` textLength="%.1f" lengthAdjust="spacingAndGlyphs" style="font:%gpx Liberation Sans,Arial,sans-serif%s">%s</text>`,
			width, size, parts[2], parts[3])
	})
}
