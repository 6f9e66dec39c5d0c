// Package names picks parameters by the names that users know them by.
package names

import (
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
	var indexes []int
	taken := make([]bool, len(all))
	take := func(matches func(name string) bool) (found bool) {
		for i, name := range all {
			if matches(name) {
				found = true
				if !taken[i] {
					indexes, taken[i] = append(indexes, i), true
				}
			}
		}
		return found
	}
	if len(wanted) == 0 {
		take(func(string) bool { return true })
	}
	for _, want := range wanted {
		prefix := want + "["
		if !take(func(name string) bool { return name == want }) && !take(func(name string) bool { return strings.HasPrefix(name, prefix) }) {
			const shown = 8
			return nil, errs.Invalidf("no parameter is named %q; the first names are %q", want, all[:min(len(all), shown)])
		}
	}
	return indexes, nil
}
