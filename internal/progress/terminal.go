package progress

import (
	"fmt"
	"io"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

const leastWidth = 40

// terminal is the display that redraws its bars in place.
type terminal struct {
	screen *mpb.Progress
	drawn  []*mpb.Bar
}

func showBars(w io.Writer, bars []*Bar) Display {
	t := &terminal{screen: mpb.New(mpb.WithOutput(w), mpb.WithAutoRefresh())}
	for _, bar := range bars {
		// mpb's own counts go through a channel, which would cost more than a step.
		style := mpb.BarStyle().Build()
		filler := mpb.BarFillerFunc(func(w io.Writer, s decor.Statistics) error {
			r := bar.read()
			s.Current, s.Total, s.Completed = r.done, r.total, r.done == r.total
			return style.Fill(w, s)
		})
		drawn, err := t.screen.Add(0, filler,
			mpb.PrependDecorators(decor.Any(func(decor.Statistics) string { return bar.read().head() })),
			mpb.AppendDecorators(decor.Any(func(decor.Statistics) string {
				r := bar.read()
				return r.percent() + " " + r.figures()
			}, decor.WCSyncWidthR)))
		if err == nil { // or else the terminal has gone
			t.drawn = append(t.drawn, drawn)
		}
	}
	return t
}

func (t *terminal) Note(text string) { _, _ = fmt.Fprintln(t.screen, text) }

func (t *terminal) Close() {
	for _, drawn := range t.drawn {
		drawn.Abort(false)
	}
	t.screen.Wait()
}
