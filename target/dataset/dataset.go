// Package dataset reads a model's data from a CSV file, by the names of its columns.
//
//	d := dataset.ReadFile("radon.csv")
//	county, counties := d.Labels("county")
//	floor, radon := d.Floats("floor"), d.Floats("log_radon")
//	if err := d.Err(); err != nil {
//		log.Fatal(err)
//	}
//
// The table keeps the first mistake, in the file or in a call, so there is one error
// to check. It names the file, the line and the cause.
//
// The file needs a header. Its encoding, separator and decimal mark are found from
// its content, and it may be compressed with gzip.
//
// A missing value is an error unless you say what to do with it: impute it with
// [Table.Partial], or leave its row out with [Table.DropMissing].
package dataset

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"github.com/ergodic-go/ergodic/internal/table"
)

// ErrInvalid matches every error about a file's content or a bad argument.
var ErrInvalid = errs.ErrInvalid

// A Table holds the cells of a file as text, and reads a column as the call asks.
// Only one goroutine may use it at a time.
//
// After a mistake, every column is a single NaN or -1, so that a model refuses
// it even if [Table.Err] goes unchecked.
type Table struct {
	file *file
	rows []int // those of the file that it holds
}

// A file is what a table shares with those that are cut from it.
type file struct {
	path  string
	sheet *table.Sheet
	err   error
}

// ReadFile reads the table in a file. [Table.Err] tells of any failure.
func ReadFile(path string) *Table {
	f, err := os.Open(path)
	if err != nil {
		return &Table{file: &file{err: fmt.Errorf("dataset: %w", err)}}
	}
	defer func() { _ = f.Close() }() // it was only read
	return read(f, path)
}

// Read is [ReadFile] for a table from elsewhere, such as one that is embedded in the program.
func Read(r io.Reader) *Table {
	if errs.IsNil(r) {
		return &Table{file: &file{err: errs.Invalidf("dataset: the reader is nil")}}
	}
	return read(r, "")
}

func read(r io.Reader, path string) *Table {
	const heapGrowth = 2 // Go's collector lets the heap grow to twice what is in use
	sheet, err := table.ReadSheet(r, memory.Limit()/heapGrowth)
	t := &Table{file: &file{path: path, sheet: sheet}}
	if fault, ok := errors.AsType[*table.Error](err); ok {
		t.failf(fault.Line, "%s", fault.Cause)
	} else if err != nil {
		t.file.err = fmt.Errorf("dataset: %w", err)
	} else {
		t.rows = sheet.AllRows()
	}
	return t
}

// Err returns the first mistake in the file or in any call so far. Check it after
// you have taken the columns.
func (t *Table) Err() error {
	if t == nil || t.file == nil {
		return errs.Invalidf("dataset: the table is nil or empty; make one with ReadFile or Read")
	}
	return t.file.err
}

// Len returns the number of rows, or 0 after a mistake.
func (t *Table) Len() int {
	if t.Err() != nil {
		return 0
	}
	return len(t.rows)
}

// Names returns the names of the columns. R's row names and pandas' index have the name "".
func (t *Table) Names() []string {
	if t.Err() != nil {
		return nil
	}
	return slices.Clone(t.file.sheet.Names)
}

// column finds the one column with a name.
func (t *Table) column(name string) (index int, ok bool) {
	if t.Err() != nil {
		return 0, false
	}
	sheet, name := t.file.sheet, table.Canonical(name)
	index = slices.Index(sheet.Names, name)
	if index < 0 {
		// The name that was meant comes first, as the list may be cut short.
		names := slices.Clone(sheet.Names)
		if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) }); i >= mostListed {
			names[0], names[i] = names[i], names[0]
		}
		t.failf(sheet.HeaderLine, "no column is named %q; the header has %s", name, list(names))
	} else if again := slices.Index(sheet.Names[index+1:], name); again >= 0 {
		t.failf(sheet.HeaderLine, "columns %d and %d are both named %q; rename one", index+1, index+again+2, name)
	}
	return index, t.Err() == nil
}

// cell returns the text in row i of the table.
func (t *Table) cell(i, column int) string { return t.file.sheet.Rows[t.rows[i]][column] }
