package stancsv

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/table"
)

// minCounted is a number of rows through which no chain would count by chance.
const minCounted = 10

// findCounters moves the columns that count steps, whatever their names, out of the
// parameters. If all do, they are somebody's test, and stay.
func (f *file) findCounters() {
	params := slices.DeleteFunc(slices.Clone(f.params), f.counts)
	if len(params) == 0 || len(params) == len(f.params) {
		return
	}
	for _, c := range f.params {
		if f.counts(c) {
			f.counters = append(f.counters, c)
			f.warn(f.table.HeaderLine, "left out the column %q, which numbers the rows", table.Excerpt(c.Name))
		}
	}
	f.params = params
}

// counts reports whether the column has whole numbers that rise by one stride within
// a chain. A tenth of the steps may differ, as where a run was resumed or a chain
// begins; so may the first and the last. Rows of several walkers may share a step.
func (f *file) counts(c table.Column) bool {
	if !all(c.Values, isWhole) {
		return false
	}
	eachStep := func(do func(step float64)) {
		for _, s := range f.chains {
			for i := 1; i < len(s.rows); i++ {
				if step := c.Values[s.rows[i]] - c.Values[s.rows[i-1]]; step != 0 {
					do(step)
				}
			}
		}
	}
	// Boyer and Moore's vote finds the stride of the majority.
	stride, lead := 0.0, 0
	eachStep(func(step float64) {
		if lead == 0 {
			stride = step
		}
		if step == stride {
			lead++
		} else {
			lead--
		}
	})
	regular, other := 0, 0
	eachStep(func(step float64) {
		if step == stride {
			regular++
		} else {
			other++
		}
	})
	return stride > 0 && regular >= minCounted-1 && other <= regular/10 && f.stepsAreEven(c)
}

// stepsAreEven tells walkers that share each step from a count parameter that drifts
// upwards, and stays for any number of draws in each place.
func (f *file) stepsAreEven(c table.Column) bool {
	stays := map[int]int{}
	most, total := 0, 0
	for _, s := range f.chains {
		from := 0
		for i, row := range s.rows {
			if c.Values[row] != c.Values[s.rows[from]] {
				stays[i-from]++
				most, total, from = max(most, stays[i-from]), total+1, i
			}
		}
	}
	return total-most <= total/10
}

// checkOrder finds a chain whose rows are not in the order of their numbers, since
// every measure of mixing depends on the order.
func (f *file) checkOrder() {
	for _, counter := range f.counters {
		for _, s := range f.chains {
			previous := math.Inf(-1)
			for _, row := range s.rows {
				if counter.Values[row] > previous {
					previous = counter.Values[row]
					continue
				}
				problem := fmt.Sprintf("the rows' number goes from %.0f back to %.0f", previous, counter.Values[row])
				if counter.Values[row] == previous {
					problem = fmt.Sprintf("a second row has the number %.0f", previous)
				}
				f.warn(f.table.Lines[row], "%s", problem)
				f.findings = append(f.findings, diagnostics.Finding{
					Kind:    "row-order",
					Problem: fmt.Sprintf("On line %d of %s, %s, so the rows are not one chain in its order, and R-hat and ESS are wrong.", f.table.Lines[row], f.path, problem),
					Advice:  "If the file has several chains, add a column named chain. If its rows were sorted or repeated, restore their order.",
				})
				return
			}
		}
	}
}
