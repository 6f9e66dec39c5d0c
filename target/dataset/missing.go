package dataset

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/table"
)

// A Partial is a column of numbers of which some may be missing, in the form that a
// model needs to impute them.
type Partial struct {
	// Known holds the values that are there, in the order of their rows.
	Known []float64
	// KnownRows and MissingRows are the rows with a value and without, from 0.
	KnownRows, MissingRows []int
	// Index restores the order of the rows. Given a vector of the missing values,
	// the whole column is model.Concat(model.Const(Known), missing).Gather(Index).
	Index []int
}

// Partial is [Table.Floats] for a column with missing values: empty cells, NA, NaN,
// NULL and the like.
func (t *Table) Partial(name string) Partial {
	values, _, ok := t.numbers(name)
	if !ok {
		return Partial{Known: []float64{math.NaN()}, KnownRows: []int{-1}, Index: []int{-1}}
	}
	p := Partial{Index: make([]int, len(values))}
	for row, v := range values {
		if math.IsNaN(v) {
			p.MissingRows = append(p.MissingRows, row)
		} else {
			p.Index[row] = len(p.Known)
			p.Known, p.KnownRows = append(p.Known, v), append(p.KnownRows, row)
		}
	}
	for i, row := range p.MissingRows {
		p.Index[row] = len(p.Known) + i
	}
	return p
}

// DropMissing returns the table of the rows that have a value in each named column,
// or in every column if none is named. That biases a fit if the chance of a gap
// depends on the outcome. The two tables share one [Table.Err].
func (t *Table) DropMissing(names ...string) *Table {
	if t.Err() != nil {
		return t
	}
	var columns []int
	for _, name := range names {
		column, ok := t.column(name)
		if !ok {
			return t
		}
		columns = append(columns, column)
	}
	if len(names) == 0 {
		for column := range t.file.sheet.Names {
			columns = append(columns, column)
		}
	}
	dropped := make([]bool, len(t.rows))
	for _, column := range columns {
		values, err := t.file.sheet.Numbers(column, t.rows)
		for i := range dropped {
			dropped[i] = dropped[i] || table.IsMissingLabel(t.cell(i, column)) || err == nil && math.IsNaN(values[i])
		}
	}
	kept := &Table{file: t.file}
	for i, row := range t.rows {
		if !dropped[i] {
			kept.rows = append(kept.rows, row)
		}
	}
	if len(kept.rows) == 0 {
		t.failf(0, "DropMissing leaves no row, as each has a missing value; name only the columns that the model needs")
	}
	return kept
}
