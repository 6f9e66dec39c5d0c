package diagnostics

import (
	"cmp"
	"slices"
	"strings"
)

// repeatSampler adds the sampler's findings and notes, each once. A note may
// hold a finding's problem alone, or the problem and then the advice.
func (r *review) repeatSampler() {
	said := map[string]bool{"": true}
	repeat := func(f Finding) {
		if problem := gist(f.Problem); !said[problem] {
			said[problem], said[gist(f.Problem+" "+f.Advice)] = true, true
			r.add(cmp.Or(f.Kind, "note"), slices.Clone(f.Rows), f.Advice, "%s", strings.TrimSpace(f.Problem))
		}
	}
	for _, f := range r.draws.Findings {
		f.Problem = cmp.Or(strings.TrimSpace(f.Problem), f.Advice, f.Kind)
		repeat(f)
	}
	for _, note := range r.draws.Notes {
		repeat(Finding{Problem: note})
	}
}

// gist is text without regard to its spacing.
func gist(text string) string { return strings.Join(strings.Fields(text), " ") }
