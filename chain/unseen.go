package chain

import (
	"fmt"
	"slices"
	"sync"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/watch"
)

// These are the verdict's own findings, for what a run knows of draws that it did not keep.

// maxSaturatedShare is the verdict's.
const maxSaturatedShare = 0.01

// unkeptUnmoved reports the sampled columns that never moved, and that the verdict does not see.
func (r *Result) unkeptUnmoved() []diagnostics.Finding {
	columns := slices.DeleteFunc(slices.Clone(r.unmoved), func(column int) bool {
		return !r.config.MomentsOnly && (r.selected == nil || slices.Contains(r.selected, column))
	})
	if len(columns) == 0 {
		return nil
	}
	return []diagnostics.Finding{{
		Kind: "unmoved", Advice: verdictsAdvice()["unmoved"],
		Problem: fmt.Sprintf("The sampler never moved %s, so the draws may show only the start.", watch.Listed(r.allNames, columns)),
	}}
}

// summaryOfMoments is the summary of a run with Config.MomentsOnly.
func (r *Result) summaryOfMoments() *diagnostics.Summary {
	s := summarize(r.Draws())
	s.Findings = append([]diagnostics.Finding{{
		Kind: "no-draws", Problem: "Config.MomentsOnly kept no draws, so there is nothing to judge their mixing by.",
		Advice: "Result.Moments has the means and standard deviations; for a verdict, summarize the sink's files.",
	}}, slices.DeleteFunc(s.Findings, func(f diagnostics.Finding) bool { return f.Kind == "no-draws" })...)
	var draws int64
	for _, c := range r.chains {
		draws, s.Divergent, s.Saturated = draws+int64(c.Kept), s.Divergent+c.Divergent, s.Saturated+c.Saturated
	}
	if s.Divergent > 0 {
		s.Findings = append(s.Findings, diagnostics.Finding{
			Kind: "divergent", Advice: verdictsAdvice()["divergent"],
			Problem: fmt.Sprintf("%d of %d transitions diverged, so the chains may miss a region and the estimates may be biased.", s.Divergent, draws),
		})
	}
	if s.Saturated > 0 && float64(s.Saturated) >= maxSaturatedShare*float64(draws) {
		s.Findings = append(s.Findings, diagnostics.Finding{
			Kind: "saturated", Advice: verdictsAdvice()["saturated"],
			Problem: fmt.Sprintf("%d of %d transitions saturated the maximum tree depth. This costs efficiency and causes no bias.", s.Saturated, draws),
		})
	}
	return s
}

// verdictsAdvice holds the advice for each kind, as the verdict gives it for a few
// draws that have these faults, so that it is worded in one place.
var verdictsAdvice = sync.OnceValue(func() map[string]string {
	const n = 8
	always := [][]bool{slices.Repeat([]bool{true}, n)}
	advice := map[string]string{}
	for _, f := range summarize(diagnostics.Draws{
		Params: [][][]float64{{{3, 1, 4, 0, 5, 9, 2, 6}}, {slices.Repeat([]float64{0.5}, n)}},
		Roles:  []diagnostics.Role{diagnostics.Sampled, diagnostics.Sampled}, Divergent: always, Saturated: always,
	}).Findings {
		advice[f.Kind] = f.Advice
	}
	return advice
})
