package table

import (
	"iter"
	"strings"
)

// A record is a row of a sheet. A quoted cell may take it over several lines.
type record struct {
	line   // the first
	cells  []string
	quotes quoting
	last   int // the number of its last line
}

// filled returns the cells without the empty ones at the end, with which a
// spreadsheet pads every row to the longest.
func (r record) filled() []string { return dropEmptyEnd(r.cells, 0) }

// marked reports whether the record starts as a comment does.
func (r record) marked() bool {
	_, ok := r.comment()
	return ok
}

// records splits lines into records.
func records(lines []line, separator byte) iter.Seq[record] {
	return func(yield func(record) bool) {
		for i := 0; i < len(lines); i++ {
			r := record{line: lines[i]}
			r.cells, r.quotes = split(nil, r.text, separator, false)
			if r.quotes == open && r.text[0] != '#' { // a comment's quotes need not pair up
				pieces := []string{r.text}
				for i+1 < len(lines) && r.quotes == open {
					i++
					pieces = append(pieces, lines[i].text)
					_, r.quotes = split(nil, `"x`+lines[i].text, separator, false) // it starts within a quoted cell
				}
				r.cells, r.quotes = split(nil, strings.Join(pieces, "\n"), separator, false)
			}
			r.last = lines[i].number
			if !yield(r) {
				return
			}
		}
	}
}

// checkQuotes refuses a record whose quotes may have swallowed cells or rows.
func (r record) checkQuotes() error {
	switch {
	case r.quotes == open:
		return errorAt(r.number, "a quote is opened here and never closed")
	case r.quotes == stray && r.last > r.number:
		return errorAt(r.number, "a quote is opened here, and the next one is within a cell on line %d; close it", r.last)
	case r.quotes == stray:
		return errorAt(r.number, `a cell goes on after its closing quote; put the whole cell in quotes, and write a quote within it as ""`)
	}
	return nil
}
