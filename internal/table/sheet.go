package table

import (
	"errors"
	"io"
	"slices"
	"strings"
)

// A Sheet holds the cells of a file as text, trimmed, unquoted and [Canonical].
type Sheet struct {
	Names      []string   // that of a column of row names is ""
	Rows       [][]string // each has a cell for each name
	Lines      []int      // the line on which each row starts
	HeaderLine int

	separator byte
	marks     map[byte]bool // see provenMarks
}

// What a sheet takes beside its text: a line, and a cell in a row that has grown.
const lineBytes, cellBytes = 96, 32

// ReadSheet reads a table that has a header, in at most so many bytes of memory.
// A fault in the content is an [*Error].
func ReadSheet(r io.Reader, memory float64) (*Sheet, error) {
	room := &budget{limit: memory}
	lines, err := allLines(r, room)
	if err != nil {
		return nil, err
	}
	l, body, err := findHeader(lines)
	if err != nil {
		return nil, err
	}
	s := &Sheet{Names: l.names, HeaderLine: l.header.number, separator: l.separator}
	for row := range records(body, l.separator) {
		if !l.holdsRow(row) {
			continue
		}
		if err := row.checkQuotes(); err != nil {
			return nil, err
		}
		cells := dropEmptyEnd(row.cells, len(l.names))
		if len(cells) != len(l.names) {
			return nil, l.wrongWidth(row.number, len(cells))
		}
		if err := room.spend(row.number, cellBytes*float64(len(row.cells))); err != nil {
			return nil, err
		}
		s.Rows, s.Lines = append(s.Rows, cells), append(s.Lines, row.number)
	}
	if len(s.Rows) == 0 {
		return nil, errorAt(s.HeaderLine, "there are no rows below the header")
	}
	return s, s.checkTotals()
}

// allLines returns the lines of a file, but for the blank ones at its end.
func allLines(r io.Reader, room *budget) (lines []line, err error) {
	reader, err := newLineReader(r, MaxLineBytes)
	if err != nil {
		return nil, err
	}
	for end := 0; ; {
		l, err := reader.next()
		if errors.Is(err, io.EOF) {
			return lines[:end], nil
		} else if err != nil {
			return nil, err
		}
		if err := errors.Join(checkWidth(l), room.spend(l.number, float64(len(l.text)+lineBytes))); err != nil {
			return nil, err
		}
		l.text = Canonical(l.text)
		lines = append(lines, l)
		// A lone "" is a missing value, and a lone quote ends a cell.
		if !l.blank() || strings.Count(l.text, `"`)%2 == 1 || l.text == `""` {
			end = len(lines)
		}
	}
}

// holdsRow tells a row from a blank line, a comment and a repeat of the header.
// Whatever could be a row is one.
func (l layout) holdsRow(r record) bool {
	filled := r.filled()
	switch {
	case len(filled) == 0:
		return len(r.cells) >= len(l.names)
	case r.marked():
		isProse := len(filled) == 1 && strings.HasPrefix(filled[0], "# ")
		isLabel := !strings.HasPrefix(filled[0], "# ") && len(filled) > 1 // so a wrong width is an error
		return !isProse && (isLabel || len(dropEmptyEnd(r.cells, len(l.names))) == len(l.names))
	}
	// In a single column, a label may well be the same as the name.
	return len(l.names) == 1 || r.text != l.header.text && !slices.Equal(filled, l.names)
}
