package plot

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Figure is a plot that is ready to be saved. It keeps no reference to the
// draws. If its arguments were bad, [Figure.Save] and [Figure.Write] say so.
type Figure struct {
	// Title stands at the top left. Each plot starts with its own name there.
	Title string
	// Width and Height, from 100 to 5000, are in pixels of 1/96 inch. A PNG has
	// twice as many each way. Each plot starts with a size that suits it.
	Width, Height int

	notes []string // what the picture does not show
	key   []keyEntry
	body  func(draw.Canvas)
	err   error
}

const (
	defaultWidth, defaultHeight = 560, 320
	minSize, maxSize            = 100, 5000
)

// Grid sets figures side by side in rows of the given number of columns, with
// one key for the marks that they share. Each gets the room of the largest.
func Grid(columns int, figures ...*Figure) *Figure {
	if columns < 1 || len(figures) == 0 {
		return &Figure{err: errs.Invalidf("plot: Grid has %d columns and %d figures; it needs at least one of each", columns, len(figures))}
	}
	grid := &Figure{}
	tiles := draw.Tiles{Cols: min(columns, len(figures)), Rows: 1 + (len(figures)-1)/columns, PadX: 2 * margin, PadY: 2 * margin}
	parts, uses := make([]Figure, len(figures)), map[keyEntry]int{}
	for i, f := range figures {
		if err := f.check(); err != nil {
			return &Figure{err: err}
		}
		grid.Width, grid.Height = max(grid.Width, f.Width), max(grid.Height, f.Height)
		for _, entry := range f.key {
			uses[entry]++
			if uses[entry] == 2 {
				grid.key = append(grid.key, entry)
			}
		}
		parts[i] = *f
	}
	for i := range parts {
		parts[i].key = slices.DeleteFunc(slices.Clone(parts[i].key), func(e keyEntry) bool { return uses[e] > 1 })
	}
	grid.Width, grid.Height = min(grid.Width*tiles.Cols, maxSize), min(grid.Height*tiles.Rows, maxSize)
	grid.body = func(c draw.Canvas) {
		for i := range parts {
			parts[i].draw(tiles.At(c, i%columns, i/columns))
		}
	}
	return grid
}

func (f *Figure) check() error {
	switch {
	case f != nil && f.err != nil:
		return f.err
	case f == nil || f.body == nil:
		return errs.Invalidf("plot: the figure is nil or empty; make one with a function such as Trace")
	case min(f.Width, f.Height) < minSize || max(f.Width, f.Height) > maxSize:
		return errs.Invalidf("plot: Width and Height are %d and %d; each must be from %d to %d pixels", f.Width, f.Height, minSize, maxSize)
	}
	return nil
}

// draw sets the title and the key above the body, and the notes below it.
func (f *Figure) draw(c draw.Canvas) {
	title, left := textStyle(titleSize, ink), c.Min.X
	title.YAlign = draw.YTop
	if text := fit(printable(f.Title), title, c.Size().X); text != "" {
		c.FillText(title, vg.Point{X: left, Y: c.Max.Y}, text)
		left += title.Width(text) + 2*margin
	}
	if f.Title != "" || len(f.key) > 0 {
		c.Max.Y -= drawKey(c, left, f.key) + margin
	}
	note := textStyle(smallSize, faintInk)
	for _, text := range slices.Backward(f.notes) {
		c.FillText(note, c.Min, fit(text, note, c.Size().X))
		c.Min.Y += lineHeight
	}
	f.body(c)
}

// withMessage makes f say why it has nothing to show.
func (f *Figure) withMessage(text string) *Figure {
	f.key = nil
	f.body = func(c draw.Canvas) {
		style := textStyle(labelSize, faintInk)
		style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
		c.FillText(style, c.Center(), fit(text, style, c.Size().X))
	}
	return f
}
