package diagnostics

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/diagnostics/internal/limit"
)

const (
	maxRHat   = 1.01
	grossRHat = 1.05 // more than chance or a somewhat short run gives
)

func (r *review) minESS() float64 { return limit.ESS(r.Chains) }

func (r *review) checkRHat() {
	rows := r.rowsWith(varying, func(row *Row) bool { return row.RHat > maxRHat })
	over, judged := len(rows), len(r.rowsWith(varying, nil))

	// Among many healthy parameters a few pass the limit by chance. The largest
	// of them grows with the log of their number, as a χ² tail does.
	if over*10 < judged {
		byChance := maxRHat + 0.005*math.Log10(float64(judged))
		rows = slices.DeleteFunc(rows, func(i int) bool {
			return r.Rows[i].RHat <= byChance && r.Rows[i].leastESS() >= r.minESS()
		})
	}
	if len(rows) == 0 {
		if over > 0 {
			r.remark("R-hat is just above %g for %d of %d parameters, as chance allows.", maxRHat, over, judged)
		}
		return
	}
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(r.Rows[j].RHat, r.Rows[i].RHat) })
	advice := r.advice.shortRun
	if r.Rows[rows[0]].RHat > grossRHat {
		advice = r.advice.unmixed
	}
	r.add("rhat", rows, advice, "R-hat is above %g, so the chains have not mixed, for %s.", maxRHat,
		list(rows, func(i int) string { return fmt.Sprintf("%s (%s)", r.name(i), formatRHat(r.Rows[i].RHat)) }))
}

// checkLogProb catches chains in different regions, which the log density can
// show even when no single parameter does. It mixes more slowly than they do, so
// only a gross R-hat counts.
func (r *review) checkLogProb() {
	var x sample
	whole, kind := x.describe(r.draws.LogProb)
	if kind != varying || !(whole.RHat > grossRHat) {
		return
	}
	means := make([]float64, r.Chains)
	lowestTop, highestBottom := math.Inf(1), math.Inf(-1)
	for c, chain := range r.draws.LogProb {
		row, _ := x.describe([][]float64{chain})
		means[c], lowestTop, highestBottom = row.Mean, min(lowestTop, row.Q95), max(highestBottom, row.Q5)
	}
	// After a gross R-hat of a parameter, only chains on separate levels are news.
	if lowestTop >= highestBottom && r.rowsWith(varying, func(row *Row) bool { return row.RHat > grossRHat }) != nil {
		return
	}
	problem := fmt.Sprintf("The log density has not settled (R-hat %s).", formatRHat(whole.RHat))
	if lo, hi := floats.MinIdx(means), floats.MaxIdx(means); lo != hi {
		gap := means[hi] - means[lo]
		problem += fmt.Sprintf(" Its mean is %s in %s and %s in %s.",
			rounded(means[lo], gap, 2), r.chain(lo), rounded(means[hi], gap, 2), r.chain(hi))
	}
	r.add("log-density", nil, r.advice.logDensity, "%s", problem)
}

func (r *review) checkESS() {
	rows := r.rowsWith(varying, func(row *Row) bool { return row.leastESS() < r.minESS() })
	if rows == nil {
		return
	}
	r.sortByESS(rows)
	r.add("ess", rows, r.essAdvice(r.Rows[rows[0]].leastESS()),
		"ESS is below %.0f (%d a chain), too few for reliable estimates, for %s.", r.minESS(), limit.ESSPerChain,
		list(rows, func(i int) string {
			row, part := &r.Rows[i], "tail"
			if row.leastESS() == row.ESSBulk {
				part = "bulk"
			}
			return fmt.Sprintf("%s (%s %s)", r.name(i), part, r.formatESS(row.leastESS()))
		}))
}

func (r *review) essAdvice(least float64) string {
	// An ESS of a few for each chain says only that the chains disagree, and
	// nothing about how long they need.
	advice := "Deal with the warnings above first, then raise " + r.advice.draws + "."
	if least >= r.minESS()/10 || r.OK() {
		needed := 1.5 * float64(r.Draws) * r.minESS() / least
		step := math.Pow(10, math.Floor(math.Log10(needed)))
		advice = fmt.Sprintf("Raise %s to about %.0f.", r.advice.draws, math.Ceil(needed/step)*step)
	}
	if len(r.draws.Energy) > 0 {
		return advice + " Reparameterising the model often gains more."
	}
	switch accept := floats.Sum(r.Accept) / float64(len(r.Accept)); {
	case accept < 0.1:
		share := "Only " + percent(accept) + " of"
		if accept < 1e-4 {
			share = "Almost no"
		}
		advice += " " + share + " proposals are accepted: make the proposal narrower, or let it adapt."
	case accept > 0.9 && accept < 1: // exactly 1 is a sampler that never rejects
		advice += fmt.Sprintf(" %s of proposals are accepted: a wider proposal would move farther.", percent(accept))
	}
	return advice + " " + r.advice.gradients
}
