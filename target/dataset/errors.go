package dataset

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/table"
)

// failAt records a mistake in row i of the table.
func (t *Table) failAt(i, column int, format string, args ...any) {
	t.failIn(t.file.sheet.Lines[t.rows[i]], column, fmt.Sprintf(format, args...))
}

func (t *Table) failIn(line, column int, cause string) {
	t.failf(line, "column %q: %s", table.Excerpt(t.file.sheet.Names[column]), cause)
}

// failf records a mistake on a line or, if that is 0, in the whole file.
func (t *Table) failf(line int, format string, args ...any) {
	where := ""
	switch path := t.file.path; {
	case path != "" && line > 0:
		where = fmt.Sprintf("%s:%d: ", path, line)
	case path != "":
		where = path + ": "
	case line > 0:
		where = fmt.Sprintf("line %d: ", line)
	}
	t.file.err = errs.Invalidf("dataset: %s%s", where, fmt.Sprintf(format, args...))
}

const mostListed = 40

// list quotes names or labels for a message.
func list(texts []string) string {
	var quoted []string
	for _, text := range texts[:min(len(texts), mostListed)] {
		quoted = append(quoted, strconv.Quote(table.Excerpt(text)))
	}
	if len(texts) > mostListed {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(texts)-mostListed)
	}
	return strings.Join(quoted, ", ")
}
