package diagnostics

import (
	"fmt"
	"math"
)

const (
	minEBFMI = 0.3

	// Saturation costs time and does not bias, so a trace of it is let pass.
	maxSaturatedShare = 0.01
)

func (r *review) share(draws int) float64 { return float64(draws) / float64(r.Chains*r.Draws) }

func (r *review) checkDivergences() {
	if r.Divergent == 0 {
		return
	}
	rows, where := r.locateDivergences()
	r.add("divergent", rows, r.advice.divergent,
		"%d of %d transitions (%s) %s divergent, so the chains may miss a region and the estimates may be biased.%s",
		r.Divergent, r.Chains*r.Draws, percent(r.share(r.Divergent)), plural(r.Divergent, "was", "were"), where)
}

// locateDivergences looks for the parameter whose median splits the divergences
// most unevenly, and names it if chance does not explain that.
func (r *review) locateDivergences() (rows []int, where string) {
	// The limit on the sign test's z grows with the number of tests.
	strongest := 1.5 + math.Sqrt(2*math.Log(float64(2*len(r.Rows))))
	// Ties would put most draws of a discrete parameter on one side.
	for _, i := range r.rowsWith(varying, func(row *Row) bool { return row.Q5 < row.Median && row.Median < row.Q95 }) {
		values := r.divergentValues(i)
		below, above := 0.0, 0.0
		for _, v := range values {
			if v < r.Rows[i].Median {
				below++
			} else if v > r.Rows[i].Median {
				above++
			}
		}
		n, most, side := float64(len(values)), below, "below"
		if above > below {
			most, side = above, "above"
		}
		if z := (2*most - n) / math.Sqrt(n); z > strongest && most >= 0.7*n {
			strongest, rows = z, []int{i}
			where = fmt.Sprintf(" Of these, %.0f%% have %s %s its median.", 100*most/n, r.name(i), side)
		}
	}
	return rows, where
}

// divergentValues returns a parameter's value at each draw that is marked
// divergent, or failing that at each of the points in Divergences.
func (r *review) divergentValues(row int) []float64 {
	values := make([]float64, 0, r.Divergent)
	if len(r.draws.Divergent) == 0 {
		for _, point := range r.draws.Divergences {
			values = append(values, point[row])
		}
	}
	for c, flags := range r.draws.Divergent {
		for t, divergent := range flags {
			if divergent {
				values = append(values, r.draws.Params[row][c][t])
			}
		}
	}
	return values
}

func (r *review) checkEnergy() {
	var chains []int
	for c, fraction := range r.EBFMI {
		if fraction < minEBFMI {
			chains = append(chains, c)
		}
	}
	if chains != nil {
		r.add("ebfmi", nil, r.advice.ebfmi,
			"E-BFMI is below %g, so the tails are explored slowly, in %s.", minEBFMI,
			list(chains, func(c int) string { return fmt.Sprintf("%s (%.3f)", r.chain(c), r.EBFMI[c]) }))
	}
}

func (r *review) checkDepth() {
	if share := r.share(r.Saturated); share >= maxSaturatedShare {
		r.add("saturated", nil, r.advice.saturated,
			"%d of %d transitions (%s) saturated the maximum tree depth. This costs efficiency and causes no bias.",
			r.Saturated, r.Chains*r.Draws, percent(share))
	} else if share > 0 {
		r.remark("%s reached the maximum tree depth, too few to matter.", count(r.Saturated, "transition"))
	}
}
