package dataset

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/internal/table"
)

// Labels reads a column of groups or categories. It returns the distinct labels as
// levels, and for each row the index of its level, from 0, as model.Expr.Gather takes it.
//
// Labels stay text, so "007" and "7" differ. The levels are sorted, by value if all
// are numbers, and so don't depend on the order of the rows. Any that are given as
// first come before the others, in that order, whether or not a row has them. Pass
// the levels of another file to code this one alike: a new group then gets an
// index from len(first) on. It is an error if no row has one of first, and a new
// label differs from it only in case.
//
// An empty cell, NA, N/A, NaN or NULL is a missing value, and an error. To make it a
// label, as for Namibia, give it among first.
func (t *Table) Labels(name string, first ...string) (index []int, levels []string) {
	column, ok := t.column(name)
	if !ok {
		return []int{-1}, nil
	}
	others := map[string]bool{}
	for i := range t.rows {
		if label := t.cell(i, column); !table.IsMissingLabel(label) {
			others[label] = true
		}
	}
	unused := map[string]string{} // by their lower case
	for _, label := range first {
		if !others[table.Canonical(label)] {
			unused[strings.ToLower(table.Canonical(label))] = label
		}
		delete(others, table.Canonical(label))
	}
	for i := 0; i < len(t.rows) && len(unused) > 0; i++ {
		label := t.cell(i, column)
		if meant, ok := unused[strings.ToLower(label)]; ok && others[label] {
			t.failAt(i, column, "no row has the level %q, but this one has %q; spell them alike or, if they are two groups, give both", meant, table.Excerpt(label))
			return []int{-1}, nil
		}
	}
	levels = slices.Concat(first, sorted(slices.Collect(maps.Keys(others))))
	index = t.Index(name, levels)
	if t.Err() != nil {
		return index, nil
	}
	return index, levels
}

// Index is [Table.Labels] with the levels fixed: any other label is an error. It
// serves for ordered categories, and for new rows of the groups that were fitted.
func (t *Table) Index(name string, levels []string) []int {
	column, ok := t.column(name)
	if !ok {
		return []int{-1}
	}
	indexOf := make(map[string]int, len(levels))
	for i, level := range levels {
		level = table.Canonical(level)
		if _, again := indexOf[level]; again {
			t.failIn(0, column, "the level "+strconv.Quote(level)+" is given twice")
			return []int{-1}
		}
		indexOf[level] = i
	}
	index := make([]int, len(t.rows))
	for i := range index {
		label := t.cell(i, column)
		if level, known := indexOf[label]; known {
			index[i] = level
			continue
		}
		if table.IsMissingLabel(label) {
			t.failAt(i, column, "the label is missing; leave such rows out with DropMissing or, if %q is a label, give it as a level: Labels(%q, %q)", label, name, label)
		} else {
			t.failAt(i, column, "%q is none of the %d levels %s; Labels takes new ones too", table.Excerpt(label), len(levels), list(levels))
		}
		return []int{-1}
	}
	return index
}

// sorted sorts labels in place, by value if all are numbers.
func sorted(labels []string) []string {
	slices.Sort(labels)
	values := make(map[string]float64, len(labels))
	for _, label := range labels {
		value, err := strconv.ParseFloat(label, 64)
		if err != nil {
			return labels
		}
		values[label] = value
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(values[a], values[b]) })
	return labels
}
