package diagnostics

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// arraysOf returns all the rows of each array that has one of the given rows.
// Each matrix in an array of matrices is an array of its own.
func (r *review) arraysOf(rows []int) (arrays [][]int) {
	members := map[string][]int{}
	for i, row := range r.Rows {
		array, _, _ := splitIndex(row.Name)
		members[array] = append(members[array], i)
	}
	for _, i := range rows {
		if array, _, _ := splitIndex(r.Rows[i].Name); members[array] != nil {
			arrays, members[array] = append(arrays, members[array]), nil
		}
	}
	return arrays
}

// splitIndex splits "L[3,1,2]" into the matrix "L[3" and its row and column.
// For a name of any other form, those are -1 and the array is its stem.
func splitIndex(name string) (array string, row, column int) {
	stem, index, _ := strings.Cut(name, "[")
	parts := strings.Split(strings.TrimSuffix(index, "]"), ",")
	if n := len(parts); n >= 2 {
		row, rowErr := strconv.Atoi(strings.TrimSpace(parts[n-2]))
		column, columnErr := strconv.Atoi(strings.TrimSpace(parts[n-1]))
		if rowErr == nil && columnErr == nil {
			return stem + "[" + strings.Join(parts[:n-2], ","), row, column
		}
	}
	return stem, -1, -1
}

// structuralEntries returns the rows that a matrix's form fixes: the unit
// diagonal of a correlation matrix, or the zeros above that of a Cholesky factor
// and the 1 in its corner.
func (r *review) structuralEntries(array []int) (fixed []int) {
	var diagonal, above, corner []int
	for _, i := range array {
		switch _, row, column := splitIndex(r.Rows[i].Name); {
		case row < 0:
		case row < column:
			above = append(above, i)
		case row == column:
			diagonal = append(diagonal, i)
			corner = diagonal[:1]
		}
	}
	always := func(rows []int, value float64) bool {
		return !slices.ContainsFunc(rows, func(i int) bool {
			return r.traits[i] != constant || math.Abs(r.Rows[i].Median-value) > roundingError*value
		})
	}
	if always(diagonal, 1) {
		fixed = diagonal
	}
	if always(above, 0) {
		fixed = slices.Concat(fixed, above)
		if always(corner, 1) {
			fixed = slices.Concat(fixed, corner)
		}
	}
	return fixed
}

// nearlyCertain is the share of its draws that such a label has at one value.
const nearlyCertain = 0.75

// certainLabels returns the constants in an array of discrete labels, such as a
// mixture's, if another label there moves and is nearly certain. That shows that
// the update works, and that certainty is to be expected.
func (r *review) certainLabels(array []int) []int {
	var moves []float64
	allWhole := true
	for _, i := range array {
		values, _ := valuesOf(r.draws.Params[i])
		whole := values != nil && !slices.ContainsFunc(values, func(v float64) bool { return !isWhole(v) })
		allWhole = allWhole && whole
		usual := r.Rows[i].Median
		if r.role(i) != Sampled || !isWhole(usual) {
			continue
		}
		if share, returns := staysAt(r.draws.Params[i], usual); returns && share >= nearlyCertain {
			moves = append(append(moves, usual), values...)
		}
	}
	return slices.DeleteFunc(slices.Clone(array), func(i int) bool {
		// Among continuous elements, only the value itself marks a label.
		return r.traits[i] != constant || moves == nil || !allWhole && !slices.Contains(moves, r.Rows[i].Median)
	})
}

// staysAt returns the share of the draws that equal a value, and whether a chain
// ever leaves it and returns, as a continuous coordinate cannot.
func staysAt(chains [][]float64, value float64) (share float64, returns bool) {
	n := 0
	for _, chain := range chains {
		before := n
		for t, v := range chain {
			if v == value {
				returns = returns || n > before && chain[t-1] != value
				n++
			}
		}
	}
	return float64(n) / float64(len(chains)*len(chains[0])), returns
}
