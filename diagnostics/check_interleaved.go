package diagnostics

import "math"

const (
	// A peak must stand this many standard errors above the lags before it, as
	// thousands of lags are tried, and be high enough to change the ESS by a fifth.
	peakErrors, leastPeak = 6, 0.1

	// Interleaving touches every parameter, so the last draws of a few will show it.
	triedDraws, triedParams = 1 << 15, 16
)

// checkInterleaved looks for k chains that take turns in one column, as when an
// ensemble's walkers are flattened. Neighbours then come from different chains,
// so the ESS takes them for independent draws, and R-hat never compares them.
func (r *review) checkInterleaved() {
	if r.ownRun() {
		return
	}
	rows := r.rowsWith(varying, func(row *Row) bool { return row.Q5 < row.Q95 })
	window := min(r.Draws, triedDraws)
	clipped := make([]float64, window)
	var strongest peak
	var sums lagSums
	worst := 0
	for j := 0; j < len(rows); j += 1 + (len(rows)-1)/triedParams {
		row := &r.Rows[rows[j]]
		for t, v := range r.draws.Params[rows[j]][0][r.Draws-window:] {
			clipped[t] = min(max(v, row.Q5), row.Q95) // or two outliers would make a peak
		}
		centre(clipped, clipped, 1/unitOf(row.Q5, row.Q95))
		sums.reset(clipped, window)
		if p := findPeak(&sums); p.correlation > strongest.correlation {
			strongest, worst = p, rows[j]
		}
	}
	if k := strongest.lag; k > 0 {
		r.add("interleaved", []int{worst},
			"Give the chains apart, as chains × draws or with a column that names the chain. In emcee, call get_chain without flat=True.",
			"%d chains seem to be interleaved, so R-hat, ESS and MCSE mislead: %s has a correlation of %.2f with its draw %d rows "+
				"earlier, and less with those between. Taken apart, its bulk ESS is %.0f.",
			k, r.name(worst), strongest.correlation, k, ESSBulk(deinterleave(r.draws.Params[worst], k)))
	}
}

// A peak is a lag whose autocorrelation stands above that of all before it.
type peak struct {
	lag         int
	correlation float64
}

// findPeak returns the clearest peak from lag 3 on, or the zero peak. A reversible
// chain has none: its correlations are means of powers λᵏ, which fall in size
// from lag 2 on.
func findPeak(sums *lagSums) (clearest peak) {
	lastLag := sums.n / 3
	sums.expect(float64(lastLag))
	squares := sums.at(0)
	strongest, highest, variance := float64(peakErrors), 0.0, 1.0
	for lag := 1; lag <= lastLag; lag++ {
		rho := sums.at(lag) / squares
		// The standard error is Bartlett's, for a correlation that is really zero.
		rise := rho - highest
		if z := rise / math.Sqrt(variance/float64(sums.n)); lag > 2 && rise > leastPeak && z > strongest {
			strongest, clearest = z, peak{lag, rho}
		}
		highest, variance = max(highest, math.Abs(rho)), variance+2*rho*rho
	}
	return clearest
}

// deinterleave deals the draws of each chain out to k chains of equal length.
func deinterleave(chains [][]float64, k int) [][]float64 {
	apart := make([][]float64, k*len(chains))
	for c, chain := range chains {
		for t, v := range chain[:len(chain)/k*k] {
			apart[c*k+t%k] = append(apart[c*k+t%k], v)
		}
	}
	return apart
}
