package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// Size is the extent of a table.
type Size struct{ Rows, Columns int }

// Bytes returns the memory that the values take, with the line of each row.
func (s Size) Bytes() float64 { return 8 * float64(s.Rows) * float64(s.Columns+1) }

// Measure returns the size of the table that [Read] would find, or a few rows more.
// It keeps only the first lines, in at most so many bytes, and looks at no cell of
// the others, so it is many times faster.
func Measure(r io.Reader, memory float64) (Size, error) {
	t := &Table{budget: budget{limit: memory}}
	lines, sample, l, err := t.begin(r)
	if err != nil {
		return Size{}, err
	}
	size := Size{Rows: len(sample) - l.firstRow, Columns: len(l.names)}
	for err = lines.scan(); err == nil; err = lines.scan() {
		text := lines.scanner.Bytes()
		if len(text) > 0 && !allDigits(string(text[:1])) { // a digit needs no closer look
			text = bytes.TrimLeft(text, " \t,;\"")
		}
		if len(text) > 0 && text[0] != '#' {
			size.Rows++
		}
	}
	if errors.Is(err, io.EOF) {
		return size, nil
	}
	return Size{}, err
}

// entryBytes is what a comment or a label takes beside its text, in a list or a map that grows.
const entryBytes = 128

// A budget counts the memory that a table takes, since Go cannot recover from running out.
type budget struct{ limit, spent float64 }

func (b *budget) spend(line int, bytes float64) error {
	b.spent += bytes
	if b.limit > 0 && b.spent > b.limit {
		return errorAt(line, "the table does not fit in memory: up to here it needs %.3g GB, and may take %.3g GB; thin it, or keep fewer columns", b.spent/1e9, b.limit/1e9)
	}
	return nil
}

// Spent returns the bytes that reading the table took.
func (b *budget) Spent() float64 { return b.spent }

// grow makes room for the rows that are expected, or if they have all come, for more.
func (t *Table) grow(line, expected int) error {
	more := expected - len(t.Lines)
	if more <= 0 {
		more = 1 + len(t.Lines)/2
	}
	if err := t.spend(line, Size{len(t.Lines) + more, len(t.Columns)}.Bytes()); err != nil {
		return err
	}
	t.spent -= Size{len(t.Lines), len(t.Columns)}.Bytes() // free, once it is copied
	t.Lines = append(make([]int, 0, len(t.Lines)+more), t.Lines...)
	for i := range t.Columns {
		t.Columns[i].Values = slices.Grow(t.Columns[i].Values, more)
	}
	return nil
}
