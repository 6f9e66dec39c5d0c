package dataset

import (
	"errors"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/table"
)

// Floats returns a column of numbers. TRUE and FALSE are 1 and 0, and Inf is
// infinite, as a limit may be. A missing value is an error.
func (t *Table) Floats(name string) []float64 {
	values, column, ok := t.numbers(name)
	if !ok {
		return []float64{math.NaN()}
	}
	if i := slices.IndexFunc(values, math.IsNaN); i >= 0 {
		missing := len(values) - len(slices.DeleteFunc(values, math.IsNaN))
		t.failAt(i, column, "the value is missing (in %d of %d rows); impute it with Partial, or leave such rows out with DropMissing", missing, len(t.rows))
		return []float64{math.NaN()}
	}
	return values
}

// Ints returns a column of whole numbers, such as counts. They may be written as 3.0
// or 1e3. For numbers that only name groups, use [Table.Labels].
func (t *Table) Ints(name string) []int {
	const largest = min(1<<53-1, math.MaxInt) // beyond it a float64 skips whole numbers
	values := t.Floats(name)
	column, ok := t.column(name)
	if !ok {
		return []int{-1}
	}
	ints := make([]int, len(values))
	for i, v := range values {
		switch {
		case v != math.Trunc(v):
			t.failAt(i, column, "%q is not a whole number; read the column with Floats", table.Excerpt(t.cell(i, column)))
			return []int{-1}
		case math.Abs(v) > largest:
			t.failAt(i, column, "%q is too large to count exactly; read the column with Floats, or with Labels if it names things", table.Excerpt(t.cell(i, column)))
			return []int{-1}
		}
		ints[i] = int(v)
	}
	return ints
}

// numbers returns a column with NaN for each missing value, and its index.
func (t *Table) numbers(name string) (values []float64, column int, ok bool) {
	if column, ok = t.column(name); !ok {
		return nil, 0, false
	}
	values, err := t.file.sheet.Numbers(column, t.rows)
	if fault, failed := errors.AsType[*table.Error](err); failed {
		t.failIn(fault.Line, column, fault.Cause)
	}
	return values, column, err == nil
}
