package stancsv

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/table"
)

// xarray's name for an axis that has none.
var unnamedAxis = regexp.MustCompile(`_dim_?\d+$`)

// isLong recognises a table that has the parameters' names in a column.
func (f *file) isLong() bool {
	has := func(text bool, names ...string) bool {
		return slices.ContainsFunc(f.table.Columns, func(c table.Column) bool {
			return c.Text == text && slices.Contains(names, strings.TrimPrefix(strings.ToLower(c.Name), "."))
		})
	}
	return has(true, "parameter", "variable", "name") && has(false, "value")
}

// widen reshapes a table that has a row for each draw and each element of its
// arrays, as xarray and tidybayes write, to have a column for each element.
func (f *file) widen() error {
	const cure = "reshape it to have one row for each draw, and a column for each parameter"
	t := f.table
	if f.isLong() {
		return f.errorf(t.HeaderLine, "the table has a row for each parameter and draw; %s", cure)
	}
	chain := slices.IndexFunc(t.Columns, namesChain)
	axis := slices.IndexFunc(t.Columns, func(c table.Column) bool { return unnamedAxis.MatchString(c.Name) && all(c.Values, isWhole) })
	if chain < 0 && axis < 0 {
		return nil // what repeats may be chains, and checkOrder says so
	}
	draws := f.rowsOfDraws(chain)
	var axes []table.Column
	if len(draws) > 1 {
		axes = slices.DeleteFunc(slices.Clone(t.Columns), func(c table.Column) bool { return !isAxis(c, draws) })
	}
	if len(axes) == 0 || len(elementsOf(axes, draws[0])) < len(draws[0]) {
		if axis >= 0 && len(distinct(t.Columns[axis].Values)) > 1 {
			return f.errorf(t.HeaderLine, "the table has a row for each element along %q, but no column named draw that has the same elements for each draw; %s", table.Excerpt(t.Columns[axis].Name), cure)
		}
		return nil
	}
	var wide []table.Column
	for _, c := range t.Columns {
		if _, isAxis := named(axes, c.Name); !isAxis && !unnamedAxis.MatchString(c.Name) && c.Name != "" {
			wide = append(wide, spread(c, axes, draws)...)
		}
	}
	f.warn(t.HeaderLine, "took the %d rows of each draw for the elements of arrays along %s", len(draws[0]), strings.Join(namesOf(axes), ", "))
	t.Columns, t.Lines = wide, pick(t.Lines, draws, 0)
	return nil
}

// rowsOfDraws groups the rows by chain and draw. It is nil unless some draw has several.
func (f *file) rowsOfDraws(chainColumn int) (draws [][]int) {
	counter := slices.IndexFunc(f.table.Columns, namesDraw)
	if counter < 0 {
		return nil
	}
	keyOf := func(row int) (key [2]float64) {
		if chainColumn >= 0 {
			key[0] = f.table.Columns[chainColumn].Values[row]
		}
		key[1] = f.table.Columns[counter].Values[row]
		return key
	}
	repeats := false
	for row := 1; row < len(f.table.Lines) && !repeats; row++ {
		repeats = keyOf(row) == keyOf(0)
	}
	if !repeats {
		return nil
	}
	index := map[[2]float64]int{}
	for row := range f.table.Lines {
		i, known := index[keyOf(row)]
		if !known {
			i = len(draws)
			index[keyOf(row)], draws = i, append(draws, nil)
		}
		draws[i] = append(draws[i], row)
	}
	return draws
}

// pick returns, for each draw, the value in its row of the given place.
func pick[T any](values []T, draws [][]int, place int) []T {
	picked := make([]T, len(draws))
	for i, rows := range draws {
		picked[i] = values[rows[place]]
	}
	return picked
}
