package stancsv

import (
	"io"
	"os"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
)

// Table is what one or more files hold.
type Table struct {
	// Draws has the parameters, spelled like b[3,2], and the statistics that the
	// verdict needs. Pass it to diagnostics.Summarize, or to a plot or the report.
	diagnostics.Draws
	// Sampler holds each column whose name ends in two underscores, such as
	// "stepsize__", as chains × draws. They are not among the parameters. Other
	// samplers' statistics are here too, under Stan's name or their own with "__".
	Sampler map[string][][]float64
	// Warnings tell what was dropped or assumed, each with its file and line.
	// Show them to the user.
	Warnings []string
}

// ReadFiles reads the chains of one run from files in Stan's format, or from
// plain tables with a column for each parameter and a row for each draw. A file
// holds one chain, unless it has a column named "chain".
//
// It unpacks gzip, and finds the encoding, the separator, the decimal mark and the
// header by itself. It knows the columns of ArviZ, PyMC, NumPyro and Turing.
// Saved warm-up and row numbers are left out. So are, with a warning, columns of
// text, a last line that was cut off, and the draws beyond the shortest chain.
//
// A file that is broken or ambiguous, or whose parameters differ from the first
// file's, gives an error that matches chain.ErrInvalid, with the file, the line and
// the cause. So does a line of more than 128 MiB or 2,000,000 columns, and so do
// draws that could not be held and summarised in the memory that there is.
func ReadFiles(paths ...string) (*Table, error) {
	if len(paths) == 0 {
		return nil, errs.Invalidf("stancsv: there are no files to read")
	}
	files := make([]*file, len(paths))
	for i, path := range paths {
		files[i] = &file{path: path}
		// A named pipe gives its content to the first who opens it.
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			if err := withFile(path, files[i].measure); err != nil {
				return nil, err
			}
		}
	}
	return readAll(files, withFile)
}

func withFile(path string, use func(io.Reader) error) error {
	r, err := os.Open(path)
	if err != nil {
		return failed(err)
	}
	defer func() { _ = r.Close() }() // nothing was written
	return use(r)
}

const readerName = "input"

// Read is [ReadFiles] for the content of one file. Messages call it "input".
func Read(r io.Reader) (*Table, error) {
	if errs.IsNil(r) {
		return nil, errs.Invalidf("stancsv: the reader is nil")
	}
	f := &file{path: readerName}
	if err := f.measure(r); err != nil {
		return nil, err
	}
	return readAll([]*file{f}, func(_ string, use func(io.Reader) error) error { return use(r) })
}

// readAll checks the memory by what has been measured, and again once the sizes of
// any streams are known.
func readAll(files []*file, with func(path string, use func(io.Reader) error) error) (*Table, error) {
	if err := checkMemory(files); err != nil {
		return nil, err
	}
	room := memoryLimit() / heapGrowth
	for _, f := range files {
		if err := with(f.path, func(r io.Reader) error { return f.read(r, room) }); err != nil {
			return nil, err
		}
		room -= f.table.Spent()
	}
	if err := checkMemory(files); err != nil {
		return nil, err
	}
	for _, f := range files {
		if err := f.interpret(); err != nil {
			return nil, err
		}
	}
	return gather(files)
}
