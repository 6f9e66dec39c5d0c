package stancsv

import (
	"errors"
	"fmt"
	"io"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/table"
)

// A file is a table on its way to becoming chains.
type file struct {
	path     string
	size     table.Size // zero for a stream that has not been read
	table    *table.Table
	settings settings
	source   diagnostics.Source

	params, sampler []table.Column
	chainColumn     *table.Column
	counters        []table.Column // row and iteration numbers

	chains   []*series
	warnings []string
	findings []diagnostics.Finding // the reader's own
}

// read parses the file, in at most so many bytes of memory.
func (f *file) read(r io.Reader, memory float64) error {
	t, err := table.Read(r, table.Options{
		Rows: f.size.Rows, Memory: memory, Trim: trimRow,
		EndsEveryLine: func(t *table.Table) bool { return settingsOf(t).fromStan() },
	})
	if err != nil {
		return f.fault(err)
	}
	f.table, f.settings, f.size = t, settingsOf(t), table.Size{Rows: len(t.Lines), Columns: len(t.Columns)}
	for _, w := range t.Warnings {
		f.warn(w.Line, "%s", w.Cause)
	}
	return nil
}

// interpret finds the parameters and the chains in the table.
func (f *file) interpret() error {
	plain := !f.settings.fromStan()
	if plain {
		if err := f.splitPairs(); err != nil {
			return err
		}
		if err := f.widen(); err != nil {
			return err
		}
	}
	if err := f.assignRoles(); err != nil {
		return err
	}
	f.dropPadding()
	f.findSource()
	first, err := f.firstDraw()
	if err != nil {
		return err
	}
	if err := f.splitChains(first); err != nil {
		return err
	}
	if plain {
		f.findCounters()
		f.findWeights()
		f.checkMissing()
	}
	f.checkOrder()
	if len(f.params) == 0 {
		return f.errorf(f.table.HeaderLine, "no column holds the draws of a parameter")
	}
	return f.nameParams()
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

// fault words an error from package table.
func (f *file) fault(err error) error {
	if fault, ok := errors.AsType[*table.Error](err); ok {
		return f.errorf(fault.Line, "%s", fault.Cause)
	}
	return failed(err)
}

func (f *file) warn(line int, format string, args ...any) {
	f.warnings = append(f.warnings, f.at(line)+": "+fmt.Sprintf(format, args...))
}
