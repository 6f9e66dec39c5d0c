package chain

import (
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
)

// selectColumns returns the names that Config.Keep asks for, and their indexes.
func selectColumns(names, keep []string) (kept []string, selected []int, err error) {
	if len(keep) == 0 {
		return names, nil, nil
	}
	matches := map[string][]int{}
	for i, name := range names {
		matches[name] = append(matches[name], i)
		if variable, _, indexed := strings.Cut(name, "["); indexed {
			matches[variable] = append(matches[variable], i)
		}
	}
	taken := make([]bool, len(names))
	for _, name := range keep {
		if matches[name] == nil {
			return nil, nil, errs.Invalidf("chain: Config.Keep has %q, and no parameter is named so; there are %s", name, similarNames(names, name))
		}
		for _, i := range matches[name] {
			if !taken[i] {
				kept, selected, taken[i] = append(kept, names[i]), append(selected, i), true
			}
		}
	}
	return kept, selected, nil
}

// similarNames lists a few of names for a message: those of name's variable, if any.
func similarNames(names []string, name string) string {
	const shown = 12
	variable, _, _ := strings.Cut(name, "[")
	similar := slices.DeleteFunc(slices.Clone(names), func(n string) bool { return !strings.HasPrefix(n, variable+"[") })
	if len(similar) == 0 {
		similar = names
	}
	if len(similar) > shown {
		return strings.Join(similar[:shown], ", ") + ", …"
	}
	return strings.Join(similar, ", ")
}
