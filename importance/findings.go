package importance

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/iid"
	"github.com/ergodic-go/ergodic/internal/watch"
)

const minESS, maxParetoK = 50, 0.5

// Findings returns the reasons not to trust the estimate or its error, if any: a
// fault of the target's density, a proposal that misses a part of the answer, no
// spread, an ESS under 50, or a ParetoK above 0.5. It cannot know of a region
// that the proposal covers and no draw came near.
func (e Estimate) Findings() []diagnostics.Finding {
	findings := e.inherited.unpack()
	if e.ESS == 0 && !math.IsNaN(e.Value) {
		return append(findings, diagnostics.Finding{
			Kind:    "no-spread",
			Problem: "Every draw gave the same value, so the standard error says nothing of what is rarer than they are.",
			Advice:  "Unless the value is truly constant, use a proposal that makes the rare values common.",
		})
	}
	return append(findings, judge(e.ESS, e.ParetoK)...)
}

// Reliable reports whether there are no [Estimate.Findings].
func (e Estimate) Reliable() bool { return len(e.Findings()) == 0 }

// Findings returns the reasons not to trust the draws as a whole, and so LogZ,
// MeanCov and Resample, if any. They are those of [Estimate.Findings], for the
// weights alone. Integral may be sound in spite of them, and has its own.
func (r *Result) Findings() []diagnostics.Finding {
	return append(append(iid.CloneFindings(r.faults), r.missed()...), judge(r.ESS(), r.ParetoK())...)
}

// missed returns the finding of a proposal that leaves out too much of the target.
func (r *Result) missed() []diagnostics.Finding {
	if len(r.uncovered) == 0 {
		return nil
	}
	if _, relErr := r.LogZ(); !r.uncovered.Biases(relErr) && !r.uncovered.BiasesDraws(r.ESS()) {
		return nil
	}
	return []diagnostics.Finding{r.uncovered.Finding()}
}

// judge returns what is wrong with terms that have this ESS and Pareto k.
func judge(ess, k float64) (findings []diagnostics.Finding) {
	if !(ess >= minESS) {
		findings = append(findings, diagnostics.Finding{
			Kind:    "few-terms",
			Problem: fmt.Sprintf("The ESS is %.0f, under %d: too few draws carry the estimate.", math.Floor(ess), minESS),
			Advice:  "Take more draws, or move the proposal nearer.",
		})
	}
	if k > maxParetoK {
		findings = append(findings, diagnostics.Finding{
			Kind:    "heavy-tail",
			Problem: fmt.Sprintf("Pareto k is %.2f, above %g: the variance may be infinite.", k, maxParetoK),
			Advice:  "Use a proposal with heavier tails.",
		})
	}
	return findings
}

// caveat returns the findings as the end of a line, or "" if there are none.
func caveat(findings []diagnostics.Finding) (text string) {
	if len(findings) == 0 {
		return ""
	}
	for _, note := range watch.Notes(findings) {
		text += " " + note
	}
	return " (unreliable:" + text + ")"
}

// packed holds findings in a form that leaves an [Estimate] comparable by value.
type packed string

func pack(findings []diagnostics.Finding) packed {
	if len(findings) == 0 {
		return ""
	}
	data, _ := json.Marshal(findings) // strings and integers cannot fail
	return packed(data)
}

func (p packed) unpack() (findings []diagnostics.Finding) {
	if p != "" {
		_ = json.Unmarshal([]byte(p), &findings) // it is pack's own
	}
	return findings
}
