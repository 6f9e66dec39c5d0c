package diagnostics

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics/internal/chainname"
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

func (r *review) checkApproximation() {
	if kind := r.Source.Approximation; kind != "" {
		r.add("approximation", nil, "Sample the posterior with NUTS, and use these draws only as starts or for a first look.",
			"The draws are of a %s approximation, not of the posterior. It may be off centre or too narrow, which R-hat and ESS cannot show.",
			printable(string(kind)))
	}
}

// ownRun reports whether the draws are as package chain gave them, with each
// one's acceptance. It keeps its chains apart, and has tried for itself whether a
// constant is certain.
func (r *review) ownRun() bool { return r.Source.Program == "" && r.Accept != nil }

// chain names a chain in a sentence.
func (r *review) chain(c int) string {
	return printable(chainname.Phrase(chainname.Of(r.ChainNames, c)))
}

// role returns what is known of how a parameter got its values.
func (r *review) role(row int) Role {
	if len(r.Roles) == 0 {
		return 0
	}
	return r.Roles[row]
}
