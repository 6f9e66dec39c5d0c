// Package names picks parameters by the names that users know them by.
package names

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// Default returns the names x[1] to x[n].
func Default(n int) []string {
	names := make([]string, max(n, 0))
	for i := range names {
		names[i] = "x[" + strconv.Itoa(i+1) + "]"
	}
	return names
}

// Select returns the indexes in all of the wanted names, in their order and each
// once. The name of an array, such as "theta", selects its elements. If none is
// wanted, it selects all. The caller puts its package's name before an error.
func Select(all, wanted []string) ([]int, error) {
	if len(wanted) == 0 {
		indexes := make([]int, len(all))
		for i := range indexes {
			indexes[i] = i
		}
		return indexes, nil
	}
	matches := map[string][]int{}
	for i, name := range all {
		matches[name] = append(matches[name], i)
		for end := range len(name) {
			if name[end] == '[' {
				matches[name[:end]] = append(matches[name[:end]], i)
			}
		}
	}
	var indexes []int
	taken := make([]bool, len(all))
	for _, name := range wanted {
		if matches[name] == nil {
			return nil, Unknown(all, name)
		}
		for _, i := range matches[name] {
			if !taken[i] {
				indexes, taken[i] = append(indexes, i), true
			}
		}
	}
	return indexes, nil
}

// Unknown is the error for a name that is not among all. It lists a few that are:
// those of the same array, if there is one. A long list gives each array once, and
// starts with a name that differs only in case.
func Unknown(all []string, name string) error {
	const shown = 12
	array, _, _ := strings.Cut(name, "[")
	similar := slices.DeleteFunc(slices.Clone(all), func(n string) bool { return !strings.HasPrefix(n, array+"[") })
	if len(similar) == 0 {
		similar = all
		if len(all) > shown {
			similar = arrays(all)
		}
	}
	if len(similar) > shown {
		if i := slices.IndexFunc(similar, func(n string) bool { return strings.EqualFold(n, name) }); i >= shown {
			similar = slices.Concat(similar[i:i+1], similar)
		}
		similar = append(similar[:shown:shown], "…")
	}
	return errs.Invalidf("no parameter is named %q; there are %s", name, strings.Join(similar, ", "))
}

// arrays returns the names less their brackets, each once.
func arrays(all []string) (distinct []string) {
	seen := map[string]bool{}
	for _, name := range all {
		if array, _, _ := strings.Cut(name, "["); !seen[array] {
			distinct, seen[array] = append(distinct, array), true
		}
	}
	return distinct
}
