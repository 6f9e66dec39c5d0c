package stancsv

import (
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/table"
)

// A series is one chain: some rows of a file.
type series struct {
	file  *file
	label string // for messages
	rows  []int
}

// values returns the chain's first n values in a column. Rows that stand together
// need no copy.
func (s *series) values(c table.Column, n int) []float64 {
	if n == 0 {
		return []float64{}
	}
	if first, last := s.rows[0], s.rows[n-1]; last-first == n-1 {
		return slices.Clip(c.Values[first : last+1])
	}
	values := make([]float64, n)
	for i := range values {
		values[i] = c.Values[s.rows[i]]
	}
	return values
}

// splitChains deals the rows from first on to chains, in order of appearance.
func (f *file) splitChains(first int) error {
	lines := f.table.Lines
	if len(f.table.Repeats) > 0 && f.chainColumn == nil {
		return f.errorf(f.table.Repeats[0], "the header stands here again, as if files were joined; give each chain its own file, or add a column named chain")
	}
	byID := map[float64]*series{}
	if f.chainColumn == nil || first == len(lines) {
		byID[0] = &series{file: f, label: f.path}
		f.chains = append(f.chains, byID[0])
	}
	for row := first; row < len(lines); row++ {
		id := 0.0
		if f.chainColumn != nil {
			id = f.chainColumn.Values[row]
			if !isWhole(id) {
				return f.errorf(lines[row], "the column %q has %g; it must hold a whole number or a label in every row", f.chainColumn.Name, id)
			}
		}
		if byID[id] == nil {
			byID[id] = &series{file: f, label: fmt.Sprintf("the chain that starts on line %d of %s", lines[row], f.path)}
			f.chains = append(f.chains, byID[id])
		}
		byID[id].rows = append(byID[id].rows, row)
	}
	if draws, planned := len(lines)-first, f.plannedDraws(); f.settings.fromStan() && draws < planned {
		f.warn(0, "the file has %d of the %d draws that were planned; its run was stopped, or is still going", draws, planned)
	}
	if slices.Contains([]string{"variational", "pathfinder", "laplace"}, f.settings["method"].value) {
		f.warn(f.settings["method"].line, "the draws are from an approximation, whose error R-hat and ESS do not show")
	}
	f.checkOrder()
	f.checkMissing()
	return nil
}

// checkOrder warns if a chain's rows are not in the order of their numbers, since
// every measure of mixing depends on the order.
func (f *file) checkOrder() {
	for _, counter := range f.counters {
		for _, s := range f.chains {
			previous := math.Inf(-1)
			for _, row := range s.rows {
				if counter.Values[row] <= previous {
					f.warn(f.table.Lines[row], "the rows' number goes from %.0f back to %.0f; if a new chain starts here, add a column named chain, and if the rows were sorted, restore their order",
						previous, counter.Values[row])
					return
				}
				previous = counter.Values[row]
			}
		}
	}
}

// checkMissing points to a missing value in a plain table, since the verdict
// can name only the column.
func (f *file) checkMissing() {
	if f.settings.fromStan() {
		return // there, NaN is a value that the model computed
	}
	for _, c := range f.params {
		if row := slices.IndexFunc(c.Values, math.IsNaN); row >= 0 {
			f.warn(f.table.Lines[row], "the value of %q is missing or NaN, and so are the statistics of any column with such a value", table.Excerpt(c.Name))
			return
		}
	}
}
