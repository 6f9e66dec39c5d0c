package plot

import (
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ergodic-go/ergodic/diagnostics/internal/chainname"
)

// A keyEntry explains one mark.
type keyEntry struct {
	text  string
	color color.NRGBA
	mark  mark
}

type mark int

const (
	lineMark mark = iota
	dashMark
	tickMark
	crossMark
	areaMark
	dotMark
)

// chainKey is empty for one chain, and for so many that colours repeat.
func chainKey(names []string) (key []keyEntry) {
	if len(names) < 2 || len(names) > len(palette) {
		return nil
	}
	for k, name := range names {
		key = append(key, keyEntry{text: name, color: chainColor(k)})
	}
	key[0].text = chainname.Phrase(key[0].text)
	return key
}

// chainNames returns a short name for each chain. Long ones, as of files, lose
// the start that they share.
func (c Config) chainNames(chains int) []string {
	const longName = 14
	names := make([]string, chains)
	for k := range names {
		names[k] = chainname.Of(c.ChainNames, k)
	}
	shared := 0
	if chains > 1 && slices.ContainsFunc(names, func(name string) bool { return len(name) > longName }) {
		first, last := slices.Min(names), slices.Max(names)
		for i := 0; i < len(first)-1 && first[i] == last[i]; i++ {
			if strings.IndexByte(`/\-_ `, first[i]) >= 0 {
				shared = i + 1
			}
		}
	}
	for k, name := range names {
		if shared > 0 {
			name = "…" + name[shared-1:]
		}
		names[k] = label(name)
	}
	return names
}

// drawKey sets the entries at the top right of c if they fit to the right of
// left, and otherwise in further lines. It returns the height that is taken.
func drawKey(c draw.Canvas, left vg.Length, key []keyEntry) vg.Length {
	const markWidth, gap = 10, 3
	style := textStyle(smallSize, ink)
	style.YAlign = draw.YCenter
	width := func(e keyEntry) vg.Length { return markWidth + gap + style.Width(e.text) + margin }
	at := vg.Point{X: c.Max.X + margin, Y: c.Max.Y - lineHeight/2}
	for _, e := range key {
		at.X -= width(e)
	}
	if len(key) > 0 && at.X < left {
		at = vg.Point{X: c.Min.X, Y: at.Y - lineHeight - gap}
	}
	for _, e := range key {
		if at.X > c.Min.X && at.X+width(e) > c.Max.X+margin+1 {
			at = vg.Point{X: c.Min.X, Y: at.Y - lineHeight}
		}
		switch middle := at.Add(vg.Point{X: markWidth / 2}); e.mark {
		case lineMark:
			c.StrokeLine2(solid(e.color, 2.5), at.X, at.Y, at.X+markWidth, at.Y)
		case areaMark:
			c.StrokeLine2(solid(e.color, 7), at.X, at.Y, at.X+markWidth, at.Y)
		case dotMark:
			stroke(c, solid(e.color, gap), dot(middle.Add(vg.Point{X: gap}), gap))
		case dashMark:
			c.StrokeLine2(dashed, at.X, at.Y, at.X+markWidth, at.Y)
		case tickMark:
			c.StrokeLine2(solid(e.color, 1), middle.X+gap, at.Y-gap, middle.X+gap, at.Y+gap)
		case crossMark:
			stroke(c, solid(e.color, 1), cross(middle.Add(vg.Point{X: gap}))...)
		}
		c.FillText(style, at.Add(vg.Point{X: markWidth + gap}), e.text)
		at.X += width(e)
	}
	return c.Max.Y - at.Y + lineHeight/2
}
