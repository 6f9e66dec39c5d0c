package stancsv

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/table"
)

// isAxis reports whether the column runs through the same labels or whole numbers in
// the rows of every draw.
func isAxis(c table.Column, draws [][]int) bool {
	first := draws[0]
	for _, rows := range draws {
		if !slices.EqualFunc(rows, first, func(a, b int) bool { return c.Values[a] == c.Values[b] }) {
			return false
		}
	}
	return all(c.Values, isWhole) && slices.ContainsFunc(first, func(row int) bool { return c.Values[row] != c.Values[first[0]] })
}

// An arrayElement is the places, among the rows of a draw, that have the same indices.
type arrayElement struct {
	indices string // such as "[2,1]"
	places  []int
}

// elementsOf groups the rows of a draw by their indices along the axes. Numbers
// that start from 0 are raised by 1.
func elementsOf(axes []table.Column, rows []int) (elements []arrayElement) {
	indices := make([][]string, len(rows))
	for _, axis := range axes {
		least := math.Inf(1)
		for _, row := range rows {
			least = min(least, axis.Values[row])
		}
		for place, row := range rows {
			index := axis.Values[row]
			if least == 0 && !axis.Text {
				index++
			}
			indices[place] = append(indices[place], labelOf(axis, index))
		}
	}
	found := map[string]int{}
	for place := range rows {
		name := ""
		if len(axes) > 0 {
			name = "[" + strings.Join(indices[place], ",") + "]"
		}
		if _, known := found[name]; !known {
			found[name], elements = len(elements), append(elements, arrayElement{indices: name})
		}
		elements[found[name]].places = append(elements[found[name]].places, place)
	}
	return elements
}

// spread returns a column for each element of the array in c. An array is repeated
// along the axes of the others, so its own are those that it cannot do without.
func spread(c table.Column, axes []table.Column, draws [][]int) (columns []table.Column) {
	for i := range slices.Backward(axes) {
		if fewer := slices.Delete(slices.Clone(axes), i, i+1); repeats(c, elementsOf(fewer, draws[0]), draws) {
			axes = fewer
		}
	}
	for _, e := range elementsOf(axes, draws[0]) {
		columns = append(columns, table.Column{Name: c.Name + e.indices, Values: pick(c.Values, draws, e.places[0]), Text: c.Text, Labels: c.Labels})
	}
	return columns
}

// repeats reports whether each element has one value in all its rows of a draw.
func repeats(c table.Column, elements []arrayElement, draws [][]int) bool {
	for _, rows := range draws {
		for _, e := range elements {
			for _, place := range e.places {
				if math.Float64bits(c.Values[rows[place]]) != math.Float64bits(c.Values[rows[e.places[0]]]) {
					return false
				}
			}
		}
	}
	return true
}
