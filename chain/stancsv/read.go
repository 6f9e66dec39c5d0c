package stancsv

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/table"
)

// Table is what one or more files hold.
type Table struct {
	// Draws has the parameters, spelled like b[3,2], and the statistics that the
	// verdict needs. Pass it to diagnostics.Summarize, or to a plot or the report.
	diagnostics.Draws
	// Sampler holds each column whose name ends in two underscores, such as
	// "stepsize__", as chains × draws. They are not among the parameters.
	Sampler map[string][][]float64
	// Warnings tell what was dropped or assumed, each with its file and line.
	// Show them to the user.
	Warnings []string
}

// ReadFiles reads the chains of one run from files in Stan's format, or from
// plain tables with a column for each parameter and a row for each draw. A file
// holds one chain, unless it has a column named "chain".
//
// It finds the encoding, the separator, the decimal mark and the header by itself.
// Saved warm-up and row numbers are left out. So are, with a warning, columns of
// text, a last line that was cut off, and the draws beyond the shortest chain.
//
// A file that is broken or ambiguous, or whose parameters differ from the first
// file's, gives an error that matches chain.ErrInvalid, with the file, the line and
// the cause. So does a line of more than 128 MiB or 2,000,000 columns.
func ReadFiles(paths ...string) (*Table, error) {
	if len(paths) == 0 {
		return nil, errs.Invalidf("stancsv: there are no files to read")
	}
	files := make([]*file, len(paths))
	for i, path := range paths {
		r, err := os.Open(path)
		if err != nil {
			return nil, failed(err)
		}
		files[i], err = readFile(r, path)
		_ = r.Close() // nothing was written
		if err != nil {
			return nil, err
		}
	}
	return gather(files)
}

// Read is [ReadFiles] for the content of one file. Messages call it "input".
func Read(r io.Reader) (*Table, error) {
	if errs.IsNil(r) {
		return nil, errs.Invalidf("stancsv: the reader is nil")
	}
	f, err := readFile(r, "input")
	if err != nil {
		return nil, err
	}
	return gather([]*file{f})
}

// A file is a table on its way to becoming chains.
type file struct {
	path     string
	table    *table.Table
	settings settings

	params, sampler []table.Column
	chainColumn     *table.Column
	counters        []table.Column // row and iteration numbers

	chains   []*series
	warnings []string
}

func readFile(r io.Reader, path string) (*file, error) {
	f := &file{path: path}
	t, err := table.Read(r, func(t *table.Table) bool { return settingsOf(t).fromStan() })
	if fault, ok := errors.AsType[*table.Error](err); ok {
		return nil, f.errorf(fault.Line, "%s", fault.Cause)
	} else if err != nil {
		return nil, failed(err)
	}
	f.table, f.settings = t, settingsOf(t)
	for _, w := range t.Warnings {
		f.warn(w.Line, "%s", w.Cause)
	}
	if err := f.assignRoles(); err != nil {
		return nil, err
	}
	if err := f.nameParams(); err != nil {
		return nil, err
	}
	first, err := f.firstDraw()
	if err != nil {
		return nil, err
	}
	return f, f.splitChains(first)
}

func (f *file) at(line int) string {
	if line == 0 {
		return f.path
	}
	return fmt.Sprintf("%s: line %d", f.path, line)
}

func (f *file) errorf(line int, format string, args ...any) error {
	return errs.Invalidf("stancsv: %s: %s", f.at(line), fmt.Sprintf(format, args...))
}

func (f *file) warn(line int, format string, args ...any) {
	f.warnings = append(f.warnings, f.at(line)+": "+fmt.Sprintf(format, args...))
}
