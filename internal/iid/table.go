package iid

import (
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/memory"
	"gonum.org/v1/gonum/mat"
)

// Count returns the number of draws that a Draws option asks for. It refuses one
// that cannot fit, at so many values a draw, since running out ends the process.
func Count(pkg string, draws, byDefault, values int) (int, error) {
	if draws < 0 {
		return 0, errs.Invalidf("%s: Draws is %d; it must be positive, or 0 for the default of %d", pkg, draws, byDefault)
	}
	if draws == 0 {
		draws = byDefault
	}
	if need, limit := 8*float64(draws)*float64(values), memory.Limit(); need > limit {
		return 0, errs.Newf(errs.ErrMemory, "%s: %d draws need %.3g GB of memory, and there are %.3g GB; lower Draws", pkg, draws, need/1e9, limit/1e9)
	}
	return draws, nil
}

// Table holds draws on the natural scale, one row after another.
type Table struct {
	names  []string
	values []float64
	rows   int
}

// NewTable returns an empty table with room for n rows.
func NewTable(names []string, n int) Table {
	return Table{names: names, values: make([]float64, n*len(names))}
}

// Add appends the values that a target reports for x, given its [Calls.Natural].
func (t *Table) Add(natural func(dst, x []float64), x []float64) { t.AddIf(true, natural, x) }

// AddIf is Add if keep is true. Where it can, it writes the row in either case: a
// branch on a random choice is mispredicted too often.
func (t *Table) AddIf(keep bool, natural func(dst, x []float64), x []float64) {
	row := t.Row(t.rows)
	if natural == nil {
		for i, v := range x { //nolint:staticcheck // For short rows, faster than copy.
			row[i] = v
		}
	} else if keep {
		natural(row, x)
	}
	added := 0
	if keep {
		added = 1
	}
	t.rows += added
}

// Clear forgets every row.
func (t *Table) Clear() { t.rows = 0 }

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows }

// Names returns a copy of the columns' names.
func (t *Table) Names() []string { return slices.Clone(t.names) }

// Row returns row i itself, not a copy.
func (t *Table) Row(i int) []float64 {
	width := len(t.names)
	return t.values[i*width : (i+1)*width : (i+1)*width]
}

// Column returns a copy of column j, or nil if there is none.
func (t *Table) Column(j int) []float64 {
	if j < 0 || j >= len(t.names) {
		return nil
	}
	column := make([]float64, t.rows)
	for i := range column {
		column[i] = t.values[i*len(t.names)+j]
	}
	return column
}

// ColumnByName returns a copy of the column with the given name.
func (t *Table) ColumnByName(pkg, name string) ([]float64, error) {
	if j := slices.Index(t.names, name); j >= 0 {
		return t.Column(j), nil
	}
	const shown = 12
	known := t.Names()
	if len(known) > shown {
		known = append(known[:shown], "…")
	}
	return nil, errs.Invalidf("%s: no parameter is named %q; there are %s", pkg, name, strings.Join(known, ", "))
}

// Matrix returns a copy of the rows, which is empty if there are none.
func (t *Table) Matrix() *mat.Dense {
	if t.rows == 0 {
		return &mat.Dense{}
	}
	return mat.NewDense(t.rows, len(t.names), slices.Clone(t.values[:t.rows*len(t.names)]))
}
