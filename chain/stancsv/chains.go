package stancsv

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/ergodic-go/ergodic/internal/table"
)

// A series is one chain: some rows of a file.
type series struct {
	file  *file
	id    string // what the chain column calls it, if there is one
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
		byID[0].rows = make([]int, 0, len(lines)-first)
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
			byID[id] = &series{file: f, id: labelOf(*f.chainColumn, id), label: fmt.Sprintf("the chain that starts on line %d of %s", lines[row], f.path)}
			f.chains = append(f.chains, byID[id])
		}
		byID[id].rows = append(byID[id].rows, row)
	}
	if draws, planned := len(lines)-first, f.plannedDraws(); f.settings.fromStan() && draws < planned {
		f.warn(0, "the file has %d of the %d draws that were planned; its run was stopped, or is still going", draws, planned)
	}
	return nil
}

// chainNamesOf calls each chain by its file, its label, or both, as it takes to tell
// them apart. A file goes without its folder, if that tells nothing.
func chainNamesOf(files []*file, chains []*series) []string {
	if len(files) == 1 && files[0].chainColumn == nil && files[0].path == readerName {
		return nil
	}
	oneFolder := !slices.ContainsFunc(files, func(f *file) bool { return filepath.Dir(f.path) != filepath.Dir(files[0].path) })
	names := make([]string, len(chains))
	for k, s := range chains {
		names[k] = s.file.path
		if oneFolder {
			names[k] = filepath.Base(names[k])
		}
		switch {
		case s.id == "":
		case len(files) == 1:
			names[k] = s.id
		default:
			names[k] = "chain " + s.id + " of " + names[k]
		}
	}
	return names
}

// checkMissing points to a missing value in a plain table, since the verdict
// can name only the column. In Stan's format, NaN is a value that the model computed.
func (f *file) checkMissing() {
	for _, c := range f.params {
		if row := slices.IndexFunc(c.Values, math.IsNaN); row >= 0 {
			f.warn(f.table.Lines[row], "the value of %q is missing or NaN, and so are the statistics of any column with such a value", table.Excerpt(c.Name))
			return
		}
	}
}
