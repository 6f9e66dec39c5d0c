package diagnostics

import (
	"fmt"
	"slices"
)

// A review holds the evidence while the checks add their findings to a Summary.
type review struct {
	*Summary
	draws  *Draws
	traits []trait
	advice advice
}

// minDraws is the shortest chain that has an ESS.
const minDraws = 6

func (r *review) judge() {
	// The sampler's own warnings come first, as they may explain all the others.
	r.repeatSampler()
	r.checkApproximation()
	switch {
	case r.Draws == 0:
		r.add("no-draws", nil, r.advice.fewDraws, "There are no draws.")
	case r.Draws < minDraws:
		r.add("few-draws", nil, r.advice.fewDraws, "Too few draws to judge: R-hat needs 4 a chain and ESS needs %d, and is NaN below that.", minDraws)
		r.checkFinite()
		r.checkDivergences()
	default:
		r.checkFinite()
		r.checkStuck()
		r.checkInterleaved()
		r.checkDivergences()
		r.checkRHat()
		r.checkLogProb()
		r.checkESS()
		r.checkEnergy()
		r.checkDepth()
		r.explainUndefined()
	}
}

func (r *review) add(kind string, rows []int, advice, format string, args ...any) {
	r.Findings = append(r.Findings, Finding{Kind: kind, Problem: fmt.Sprintf(format, args...), Advice: advice, Rows: rows})
}

func (r *review) remark(format string, args ...any) {
	r.Remarks = append(r.Remarks, fmt.Sprintf(format, args...))
}

// rowsWith returns the rows that have a trait and pass keep, unless that is nil.
func (r *review) rowsWith(t trait, keep func(*Row) bool) []int {
	var rows []int
	for i := range r.Rows {
		if r.traits[i] == t && (keep == nil || keep(&r.Rows[i])) {
			rows = append(rows, i)
		}
	}
	return rows
}

// blamed reports, for each row, whether a finding of one of these kinds concerns it.
func (r *review) blamed(kinds ...string) []bool {
	blamed := make([]bool, len(r.Rows))
	for _, f := range r.Findings {
		if slices.Contains(kinds, f.Kind) {
			for _, i := range f.Rows {
				blamed[i] = true
			}
		}
	}
	return blamed
}

func (r *review) name(row int) string { return printable(r.Rows[row].Name) }
