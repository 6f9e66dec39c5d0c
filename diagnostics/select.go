package diagnostics

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/internal/names"
)

// Select returns the summary with only the named rows, in that order. The name
// of an array, such as "theta", selects its elements, and no name selects all.
// The verdict is still that of the whole run, so a finding may speak of a
// parameter that is not shown; its Rows list those that are.
func (s *Summary) Select(wanted ...string) (*Summary, error) {
	all := make([]string, len(s.Rows))
	for i, row := range s.Rows {
		all[i] = row.Name
	}
	rows, err := names.Select(all, wanted)
	if err != nil {
		return nil, fmt.Errorf("diagnostics: %w", err)
	}
	chosen := *s
	chosen.Rows, chosen.Roles, chosen.Findings = nil, nil, slices.Clone(s.Findings)
	moved := map[int]int{}
	for to, from := range rows {
		chosen.Rows, moved[from] = append(chosen.Rows, s.Rows[from]), to
		if from < len(s.Roles) {
			chosen.Roles = append(chosen.Roles, s.Roles[from])
		}
	}
	for i, f := range s.Findings {
		chosen.Findings[i].Rows = nil
		for _, from := range f.Rows {
			if to, shown := moved[from]; shown {
				chosen.Findings[i].Rows = append(chosen.Findings[i].Rows, to)
			}
		}
	}
	return &chosen, nil
}
