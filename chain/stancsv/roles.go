package stancsv

import (
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/table"
)

// The names, in lower case, that other programs give their bookkeeping.
var (
	chainNames = []string{"chain", ".chain", "chain__", "chain_id", "chain id"}
	drawNames  = []string{"draw", ".draw", "draw__", "iteration", ".iteration", "iter", "iter__"}
	rowNames   = []string{"unnamed: 0", "...1"}
)

func namesChain(c table.Column) bool { return slices.Contains(chainNames, strings.ToLower(c.Name)) }

func namesDraw(c table.Column) bool {
	return slices.Contains(drawNames, strings.ToLower(c.Name)) && all(c.Values, isWhole)
}

// assignRoles sorts the columns into parameters, the sampler's, and bookkeeping.
func (f *file) assignRoles() error {
	// In Stan's format a parameter may have any name, even "chain".
	plain, line := !f.settings.fromStan(), f.table.HeaderLine
	for i, c := range f.table.Columns {
		lower := strings.ToLower(c.Name)
		bookkeeping := plain || strings.HasSuffix(lower, "__") || strings.HasPrefix(lower, ".")
		switch {
		case bookkeeping && namesChain(c):
			if f.chainColumn != nil {
				return f.errorf(line, "both %q and %q name the chain; delete or rename one", f.chainColumn.Name, c.Name)
			}
			f.chainColumn = &c
		case plain && lower == "walker" && all(c.Values, isWhole) && !slices.ContainsFunc(f.table.Columns, namesChain):
			f.chainColumn = &c
		case c.Name == "" && (i == 0 && c.Text || all(c.Values, math.IsNaN)):
		case c.Text:
			f.warn(line, "left out column %d (%q), which holds text", i+1, table.Excerpt(c.Name))
		case c.Name == "" && (i == 0 && all(c.Values, isWhole) || countsUp(c.Values)),
			bookkeeping && (namesDraw(c) || slices.Contains(rowNames, lower) && all(c.Values, isWhole)):
			f.counters = append(f.counters, c)
		case c.Name == "":
			return f.errorf(line, "column %d has values but no name", i+1)
		case strings.HasSuffix(lower, "__"):
			c.Name = lower
			f.sampler = append(f.sampler, c)
		default:
			f.params = append(f.params, c)
		}
	}
	return nil
}

// nameParams gives the parameters their usual spelling, or the names and the
// order that a [Writer] was given.
func (f *file) nameParams() error {
	header := namesOf(f.params)
	names := bracketed(header, f.settings.fromStan() || f.source.Program == diagnostics.Stan)
	if escaped, found := f.settings[namesKey]; found {
		if written, source, ok := writtenNames(escaped.value, header); ok {
			names = written
			for column, c := range slices.Clone(f.params) {
				f.params[source[column]] = c
			}
		} else {
			f.warn(escaped.line, "%s does not fit the header, whose names are used instead", namesKey)
		}
	}
	for i := range f.params {
		f.params[i].Name = names[i]
	}
	for _, list := range [][]string{names, namesOf(f.sampler)} {
		if name, found := duplicate(list); found {
			return f.errorf(f.table.HeaderLine, "two columns are named %q", table.Excerpt(name))
		}
	}
	return nil
}

func namesOf(columns []table.Column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	return names
}

func named(columns []table.Column, name string) (c table.Column, found bool) {
	if i := slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name }); i >= 0 {
		return columns[i], true
	}
	return c, false
}

func all(values []float64, holds func(float64) bool) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !holds(v) })
}

func isWhole(v float64) bool { return v == math.Trunc(v) && !math.IsInf(v, 0) }

// countsUp reports whether the values are 0, 1, 2, … or 1, 2, 3, …, in enough
// rows that no chain would do so by chance.
func countsUp(values []float64) bool {
	for i, v := range values {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return len(values) >= minCounted && (values[0] == 0 || values[0] == 1)
}
