// Package progress shows how far a run has come: as bars on a
// terminal, and as plain lines anywhere else. It ignores errors of the writer,
// since a closed terminal should not cost a run its draws.
package progress

import (
	"fmt"
	"io"
	"os"
	"strconv"

	"golang.org/x/term"
)

// Display shows a [Bar] for each chain, from goroutines of its own.
type Display interface {
	// Note prints a line.
	Note(text string)
	// Close shows the bars a last time, and returns once the goroutines have ended.
	Close()
}

// NewBar returns a bar for work that is not a chain.
func NewBar(label string) *Bar { return &Bar{label: label} }

// NewBars returns a bar for each of count chains, which are numbered from first.
func NewBars(first, count int) []*Bar {
	bars, digits := make([]*Bar, count), len(strconv.Itoa(first+count-1))
	for k := range bars {
		bars[k] = &Bar{label: fmt.Sprintf("chain %*d", digits, first+k)}
	}
	return bars
}

// Show starts to display the bars on w.
func Show(w io.Writer, bars []*Bar) Display {
	if f, ok := w.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		// Only a terminal has a size, and bars that scroll off it can't be redrawn.
		if width, height, err := term.GetSize(int(f.Fd())); err == nil && width >= leastWidth && height > len(bars) {
			return showBars(w, bars)
		}
	}
	return showLines(w, bars)
}
