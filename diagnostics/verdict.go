package diagnostics

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A Finding is one thing that is wrong with a run. Its sentences are for
// people; programs should go by Kind and Rows.
type Finding struct {
	// Kind is a short, stable name such as "rhat" or "divergent", or "note" for
	// one of [Draws].Notes. docs/diagnostics.md lists them all; later versions
	// may add more.
	Kind string `json:"kind"`
	// Problem says what was seen.
	Problem string `json:"problem"`
	// Advice says what to try. It is empty for a note.
	Advice string `json:"advice,omitempty"`
	// Rows holds the indexes in [Summary].Rows of the parameters concerned,
	// worst first. It is empty for a finding about the whole run.
	Rows []int `json:"rows,omitempty"`
}

// OK reports whether the run passed every check. No check can prove that the
// chains have found every mode.
func (s *Summary) OK() bool { return len(s.Findings) == 0 }

// Verdict judges the run in plain words: one line for a healthy run, and
// otherwise each finding with what to try. It ends without a newline.
func (s *Summary) Verdict() string {
	size := count(s.Chains, "chain") + " of " + count(s.Draws, "draw")
	if s.OK() {
		return strings.Join(append([]string{"No problems found in " + size + "."}, s.Remarks...), " ")
	}
	var lines []string
	if s.Draws > 0 {
		lines = append(lines, count(len(s.Findings), "warning")+" for "+size+":")
	}
	for _, f := range s.Findings {
		if s.Draws == 0 {
			lines = append(lines, strings.TrimSpace(f.Problem+" "+f.Advice))
			continue
		}
		lines = append(lines, wrap("- ", f.Problem))
		if f.Advice != "" {
			lines = append(lines, wrap("  ", f.Advice))
		}
	}
	return strings.Join(append(lines, s.Remarks...), "\n")
}

// wrap breaks text into lines that fit a terminal, indented after the first.
func wrap(prefix, text string) string {
	const width = 100
	var lines []string
	line := prefix
	for i, word := range strings.Fields(text) {
		if i > 0 && len(line)+len(word) >= width {
			lines, line = append(lines, line), "  "
		} else if i > 0 {
			line += " "
		}
		line += word
	}
	return strings.Join(append(lines, line), "\n")
}

// WorstFirst returns every index of Rows, in the order in which to inspect
// them: the parameters of each finding in turn, then the others by rising ESS,
// and constants last.
func (s *Summary) WorstFirst() []int {
	rest := make([]int, len(s.Rows))
	for i := range rest {
		rest[i] = i
	}
	s.sortByESS(rest)
	order := make([]int, 0, len(s.Rows))
	placed := make([]bool, len(s.Rows))
	place := func(rows []int) {
		for _, i := range rows {
			if !placed[i] {
				order, placed[i] = append(order, i), true
			}
		}
	}
	for _, f := range s.Findings {
		place(f.Rows)
	}
	place(rest)
	return order
}

func (s *Summary) sortByESS(rows []int) {
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(s.Rows[i].leastESS(), s.Rows[j].leastESS()) })
}

// leastESS returns the smaller of the defined sizes, or +Inf if neither is.
func (r *Row) leastESS() float64 {
	least := math.Inf(1)
	for _, ess := range [...]float64{r.ESSBulk, r.ESSTail} {
		if ess < least {
			least = ess
		}
	}
	return least
}
