package stancsv

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// stanColumns returns the header that Stan would give these names, and for each
// of its columns the index of the name.
//
// rstan takes a variable's shape from its greatest indices and fills it in
// column-major order, whatever the header says. So elements are put in that
// order, and those of an incomplete array become scalars.
func stanColumns(names []string) (columns []string, source []int) {
	taken := map[string]int{}
	unique := func(base string) string {
		for base = identifier(base); taken[base] > 0; {
			taken[base]++
			base += "_" + strconv.Itoa(taken[base])
		}
		taken[base] = 1
		return base
	}
	for _, variable := range variables(names, false) {
		if !complete(variable) {
			for _, e := range variable {
				columns, source = append(columns, unique(e.spell("_", "_", ""))), append(source, e.column)
			}
			continue
		}
		slices.SortFunc(variable, lastIndexSlowest)
		base := unique(variable[0].base)
		for _, e := range variable {
			e.base = base
			columns, source = append(columns, e.spell(".", ".", "")), append(source, e.column)
		}
	}
	return columns, source
}

func lastIndexSlowest(a, b element) int {
	for i := range slices.Backward(a.indices) {
		if order := cmp.Compare(a.indices[i], b.indices[i]); order != 0 {
			return order
		}
	}
	return 0
}

// R renames a column that has one of these names, and rstan then fails.
var reservedInR = strings.Fields("if else repeat while function for in next break TRUE FALSE NULL Inf NaN NA")

var notInIdentifier = regexp.MustCompile(`[^A-Za-z0-9]+`)

// identifier returns a name that Stan allows: a letter, then letters, digits and
// underscores, but not two of those at the end, which mark the sampler's columns.
func identifier(name string) string {
	name = notInIdentifier.ReplaceAllStringFunc(name, func(run string) string {
		if strings.Trim(run, "_") == "" {
			return run
		}
		return "_"
	})
	if name == "" || name[0] <= '9' || name[0] == '_' {
		name = "v" + name
	}
	if strings.HasSuffix(name, "__") || slices.Contains(reservedInR, name) {
		name += "v"
	}
	return name
}

// namesKey is the setting that holds the names, if the header can't.
const namesKey = "ergodic_names"

// escapeNames joins names for a comment. It leaves no space inside one, so that
// no other reader takes a name for one of Stan's phrases.
func escapeNames(names []string) string {
	escaped := make([]string, len(names))
	for i, name := range names {
		escaped[i] = url.PathEscape(name)
	}
	return strings.Join(escaped, " ")
}

// writtenNames undoes [stanColumns], given the result of [escapeNames]. It
// reports false if the header has been edited since.
func writtenNames(escaped string, header []string) (names []string, source []int, ok bool) {
	for field := range strings.FieldsSeq(escaped) {
		name, err := url.PathUnescape(field)
		if err != nil {
			return nil, nil, false
		}
		names = append(names, name)
	}
	columns, source := stanColumns(names)
	return names, source, slices.Equal(columns, header)
}
