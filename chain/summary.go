package chain

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/ergodic-go/ergodic/chain/internal/draws"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/watch"
)

// Summary returns the table of estimates and the verdict on the run. Print it.
func (r *Result) Summary() *diagnostics.Summary {
	var summary *diagnostics.Summary
	if r.config.MomentsOnly {
		summary = r.summaryOfMoments()
	} else {
		summary = summarize(r.Draws())
	}
	summary.Remarks = slices.Concat(summary.Remarks, r.harmlessFailures(), r.acrossEnds(summary))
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
	d := diagnostics.Draws{Names: r.Names(), Roles: r.keptRoles(), Params: make([][][]float64, len(r.names))}
	logs, n := r.commonDraws()
	for i := range d.Params {
		for _, l := range logs {
			d.Params[i] = append(d.Params[i], l.Column(i, n))
		}
	}
	for _, c := range r.chains {
		if c.draws.Len() > 0 {
			d.ChainNames = append(d.ChainNames, strconv.Itoa(c.number))
		}
	}
	dropped := false
	for _, l := range logs {
		for _, draw := range slices.Sorted(maps.Keys(l.Divergences)) {
			if draw < n {
				d.Divergences = append(d.Divergences, slices.Clone(l.Divergences[draw]))
			}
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
		d.Findings = append(d.Findings, diagnostics.Finding{
			Kind: watch.KindNote, Problem: fmt.Sprintf("The run stopped early: this covers the first %d draws of %d of its %d chains.", n, len(logs), len(r.chains)),
		})
	}
	d.Findings = append(d.Findings, r.Outcome().Findings...)
	d.Notes = watch.Notes(d.Findings)
	return d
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
