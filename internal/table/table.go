// Package table reads a table of numbers from text, as programs and people save
// it. It finds the encoding, the separator, the header and the decimal mark, and
// leaves the meaning of the columns to its caller.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// The limits of a table.
const (
	MaxLineBytes = 128 << 20
	MaxColumns   = 2_000_000
)

// The layout is judged from this many lines, or from fewer if they are long.
const (
	sampleLines    = 200
	sampleBytes    = 256 << 10
	minSampleLines = 8
)

// A Table holds the cells of a file by column.
type Table struct {
	Columns    []Column
	HeaderLine int   // 0 if the file has no header
	Lines      []int // the line of each row
	Repeats    []int // the lines on which the header stands again
	Comments   []Comment
	Warnings   []*Error
}

// A Column has one value for each row. A missing one is NaN.
type Column struct {
	Name   string // may be empty
	Values []float64
	Text   bool // the cells are labels, and Values numbers them from 0
}

// A Comment is a line that starts with #.
type Comment struct {
	Line int
	Text string // trimmed, and without the #
}

// An Error is a fault in a file's content.
type Error struct {
	Line  int // from 1, or 0 for the whole file
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

func errorAt(line int, format string, args ...any) *Error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

func (t *Table) warn(line int, format string, args ...any) {
	t.Warnings = append(t.Warnings, errorAt(line, format, args...))
}

// Read reads a table. A fault in the content is an [*Error].
//
// If the last row has no line end, Read asks endsEveryLine whether the table so far
// is from a program that ends every line. If so the row is cut off, and is dropped;
// otherwise Read judges by its looks.
func Read(r io.Reader, endsEveryLine func(*Table) bool) (*Table, error) {
	lines, err := newLineReader(r, MaxLineBytes)
	if err != nil {
		return nil, err
	}
	t := &Table{}
	sample, err := t.sample(lines)
	if err != nil {
		return nil, err
	}
	l, err := t.layOut(sample)
	if err != nil {
		return nil, err
	}
	rows, waiting := newRowReader(t, l), sample[l.firstRow:]
	for {
		var next line
		if len(waiting) > 0 {
			next, waiting = waiting[0], waiting[1:]
		} else if next, err = t.nextContent(lines); errors.Is(err, io.EOF) {
			return t, rows.decimal.settle(t, l.separator)
		} else if err != nil {
			return nil, err
		}
		rows.strict = !next.ended && endsEveryLine(t)
		if err := rows.add(next); err != nil {
			return nil, err
		}
	}
}

// nextContent returns the next line that is neither blank nor a comment.
func (t *Table) nextContent(lines *lineReader) (line, error) {
	for {
		l, err := lines.next()
		if err != nil {
			return l, err
		}
		if comment, ok := l.comment(); ok {
			t.Comments = append(t.Comments, Comment{l.number, comment})
		} else if !l.blank() {
			return l, nil
		}
	}
}

func (t *Table) sample(lines *lineReader) (sample []line, err error) {
	for size := 0; len(sample) < sampleLines && (size < sampleBytes || len(sample) < minSampleLines); {
		l, err := t.nextContent(lines)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if err := checkWidth(l); err != nil {
			return nil, err
		}
		sample, size = append(sample, l), size+len(l.text)
	}
	if len(sample) == 0 {
		return nil, errorAt(0, "the file holds no table: it is empty, or has only comments")
	}
	return sample, nil
}

// checkWidth refuses too wide a line before any of its cells is read.
func checkWidth(l line) error {
	for i := 0; i < len(separators) && len(l.text) > MaxColumns; i++ {
		if cells, _ := splitCells(nil, l.text, separators[i]); len(cells) > MaxColumns {
			return errorAt(l.number, "the line has more columns than the limit of %d", MaxColumns)
		} else if len(cells) > 1 {
			break
		}
	}
	return nil
}

func (t *Table) layOut(sample []line) (layout, error) {
	var lastComment line
	for _, c := range t.Comments {
		if c.Line < sample[0].number {
			lastComment = line{text: c.Text, number: c.Line}
		}
	}
	l, err := findLayout(sample, lastComment, findSeparator(sample))
	switch {
	case err != nil:
		return l, err
	case len(l.names) == 0:
		return l, errorAt(sample[0].number, "the line is neither a header nor a row of values")
	case l.header.number == 0:
		t.warn(sample[0].number, "there is no header, so the columns are named x[1], x[2] and so on")
	case l.header.guessed:
		t.warn(l.header.number, "the header is not UTF-8, and was read as Windows-1252")
	case slices.ContainsFunc(l.names, func(name string) bool { return readCell(name).kind == numeral }):
		t.warn(l.header.number, "took the numbers on this line for the names of the columns")
	}
	if _, closed := splitCells(nil, l.header.text, l.separator); !closed {
		return l, errorAt(l.header.number, "a quote is not closed on this line")
	}
	return l, nil
}
