// Package table reads a table from text, as programs and people save
// it. It unpacks gzip, finds the encoding, the separator, the header and the decimal mark, and
// leaves the meaning of the columns to its caller.
//
// [Read] is for a sampler's output, which is large, numeric and may have been cut
// off. [ReadSheet] is for data: it keeps each cell as text, and never drops a row.
package table

import (
	"errors"
	"fmt"
	"io"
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

	budget
}

// A Column has one value for each row. A missing one is NaN.
type Column struct {
	Name   string // may be empty
	Values []float64
	Text   bool     // the cells are labels, and Values numbers them from 0
	Labels []string // by their numbers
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

// Options tell [Read] what its caller knows. The zero value works.
type Options struct {
	// Rows is the number of rows to make room for at once, as [Measure] gives it.
	Rows int
	// Memory is the most bytes that the table may take. The default is no limit.
	Memory float64
	// EndsEveryLine is asked, if the last row has no line end, whether the table so
	// far is from a program that ends every line. If so the row is cut off, and is
	// dropped; otherwise Read judges by its looks.
	EndsEveryLine func(*Table) bool
	// Trim is given a row with more cells than the header, and may remove some.
	Trim func(t *Table, cells []string) []string
}

// Read reads a table. A fault in the content is an [*Error].
func Read(r io.Reader, opts Options) (*Table, error) {
	t := &Table{budget: budget{limit: opts.Memory}}
	lines, sample, l, err := t.begin(r)
	if err != nil {
		return nil, err
	}
	rows, waiting := newRowReader(t, l, opts), sample[l.firstRow:]
	for {
		var next line
		if len(waiting) > 0 {
			next, waiting = waiting[0], waiting[1:]
		} else if next, err = t.nextContent(lines); errors.Is(err, io.EOF) {
			return t, rows.decimal.settle(t, l.separator)
		} else if err != nil {
			return nil, err
		}
		if err := rows.add(next); err != nil {
			return nil, err
		}
	}
}
