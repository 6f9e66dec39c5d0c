package watch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
)

// The kinds of finding that this package makes.
const (
	KindNaN        = "nan-density"
	KindFailure    = "failure"
	KindRandom     = "random-density"
	KindHuge       = "huge-density"
	KindResolution = "resolution"
	KindCutPeak    = "cut-peak"
	KindGradient   = "gradient"
	// KindNote is for a warning that came as text alone.
	KindNote = "note"
)

var randomDensity = diagnostics.Finding{
	Kind: KindRandom, Problem: "The log density gave two values at one point.",
	Advice: "If it runs a simulator, give that the same seed in every call; " +
		"if it is an unbiased estimate on purpose, only mh.Metropolis with a fixed Proposal samples it rightly.",
}

// NaNs returns the finding for a density that was NaN or +Inf so many times, or none for 0.
// Count only the evaluations that bear on the answer, so not those of a warm-up.
// failure describes the error behind one of them, or is "".
func NaNs(count int64, failure string) []diagnostics.Finding {
	if count == 0 {
		return nil
	}
	if failure != "" {
		return []diagnostics.Finding{{
			Kind:    KindFailure,
			Problem: fmt.Sprintf("The log density failed at %d points, which counted as outside the support. One error was %s.", count, failure),
			Advice:  "The draws leave out any mass that is there. Mend the failure, or return -Inf and no error where the model truly has none.",
		}}
	}
	return []diagnostics.Finding{{
		Kind:    KindNaN,
		Problem: fmt.Sprintf("The log density was NaN or +Inf, or its gradient NaN, at %d points, which counted as outside the support.", count),
		Advice:  "If they are outside it, return -Inf there; if not, look for an overflow or a 0/0 in the density.",
	}}
}

// Text returns f as a note.
func Text(f diagnostics.Finding) string { return strings.TrimSpace(f.Problem + " " + f.Advice) }

// Notes returns the [Text] of each finding.
func Notes(findings []diagnostics.Finding) (notes []string) {
	for _, f := range findings {
		notes = append(notes, Text(f))
	}
	return notes
}

// Add appends to findings each of more that says something new.
func Add(findings []diagnostics.Finding, more ...diagnostics.Finding) []diagnostics.Finding {
	for _, f := range more {
		says := func(old diagnostics.Finding) bool { return Text(old) == Text(f) || old.Problem == Text(f) }
		if Text(f) != "" && !slices.ContainsFunc(findings, says) {
			findings = append(findings, f)
		}
	}
	return findings
}

// Listed returns the names of a few of the columns, for a sentence.
func Listed(names []string, columns []int) string {
	const shown = 4
	var words []string
	for _, i := range columns[:min(len(columns), shown)] {
		words = append(words, names[i])
	}
	if len(columns) > shown {
		words = append(words, fmt.Sprintf("%d more", len(columns)-shown))
	}
	return And(words)
}

// And joins one or more words as in "a, b and c".
func And(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
