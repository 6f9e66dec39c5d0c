package chain

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/diagnostics"
)

// Summary returns the table of estimates and the verdict on the run. Print it.
func (r *Result) Summary() *diagnostics.Summary {
	summary := summarize(r.Draws())
	if r.config.MomentsOnly {
		summary.Findings = []diagnostics.Finding{{
			Kind: "no-draws", Problem: "Config.MomentsOnly kept no draws, so there is nothing to judge the run by.",
			Advice: "Result.Moments has the means and standard deviations; for a verdict, summarize the sink's files.",
		}}
		for _, note := range r.chainNotes() {
			summary.Findings = append(summary.Findings, diagnostics.Finding{Kind: "note", Problem: note})
		}
	}
	return summary
}

// String returns the [Result.Summary] as text.
func (r *Result) String() string { return r.Summary().String() }

func summarize(d diagnostics.Draws) *diagnostics.Summary {
	summary, err := diagnostics.Summarize(d)
	if err != nil {
		panic("chain: a result gave a malformed table: " + err.Error())
	}
	return summary
}

// Draws returns the draws and their statistics in the form that package
// diagnostics and its plots and report take. After a run that stopped early,
// chains without a draw are left out and the others are cut to the shortest.
func (r *Result) Draws() diagnostics.Draws {
	d := diagnostics.Draws{Names: r.Names(), Params: make([][][]float64, len(r.names))}
	logs, n := r.commonDraws()
	for i := range d.Params {
		for _, l := range logs {
			d.Params[i] = append(d.Params[i], l.Column(i, n))
		}
	}
	nans, dropped := 0, false
	for _, l := range logs {
		for _, draw := range slices.Sorted(maps.Keys(l.Divergences)) {
			if draw < n {
				d.Divergences = append(d.Divergences, slices.Clone(l.Divergences[draw]))
			}
		}
		for _, record := range l.Records {
			nans += int(record.NaNs)
		}
		dropped = dropped || l.Len() > n
	}
	if len(logs) > 0 && r.chains[0].state.density != nil {
		d.LogProb = field(logs, n, func(r draws.Record) float64 { return r.LogProb })
	}
	d.Accept = field(logs, n, func(r draws.Record) float64 { return r.Accept })
	if len(logs) > 0 && logs[0].Records[0].Energy != 0 {
		d.Energy = field(logs, n, func(r draws.Record) float64 { return r.Energy })
	}
	d.Divergent = field(logs, n, func(r draws.Record) bool { return r.Divergent })
	d.Saturated = field(logs, n, func(r draws.Record) bool { return r.Saturated })

	if len(logs) > 0 && (dropped || len(logs) < len(r.chains)) {
		d.Notes = append(d.Notes, fmt.Sprintf("The run stopped early: this covers the first %d draws of %d of its %d chains.", n, len(logs), len(r.chains)))
	}
	if nans > 0 {
		d.Notes = append(d.Notes, fmt.Sprintf("After warm-up the log density was NaN or +Inf, or its gradient NaN, at %d points, which counted as outside the support. If they are not, look for an overflow or a 0/0 in it.", nans))
	}
	d.Notes = append(d.Notes, r.chainNotes()...)
	return d
}

// chainNotes gives each of the chains' notes once, after the chains that have it.
func (r *Result) chainNotes() (notes []string) {
	chainsOf := map[string][]string{}
	for k, c := range r.chains {
		for _, note := range c.notes() {
			if chainsOf[note] == nil {
				notes = append(notes, note)
			}
			chainsOf[note] = append(chainsOf[note], strconv.Itoa(k))
		}
	}
	for i, note := range notes {
		if chains := chainsOf[note]; len(chains) == 1 {
			notes[i] = fmt.Sprintf("Chain %s: %s", chains[0], note)
		} else {
			notes[i] = fmt.Sprintf("Chains %s and %s: %s", strings.Join(chains[:len(chains)-1], ", "), chains[len(chains)-1], note)
		}
	}
	return notes
}

// commonDraws returns the chains that have draws, and the length of the shortest.
func (r *Result) commonDraws() (logs []*draws.Log, n int) {
	for _, c := range r.chains {
		if length := c.draws.Len(); length > 0 {
			logs = append(logs, &c.draws)
			if n == 0 || length < n {
				n = length
			}
		}
	}
	return logs, n
}

// field returns one statistic as chains × draws.
func field[T float64 | bool](logs []*draws.Log, n int, get func(draws.Record) T) (chains [][]T) {
	for _, l := range logs {
		values := make([]T, n)
		for i := range values {
			values[i] = get(l.Records[i])
		}
		chains = append(chains, values)
	}
	return chains
}
