package laplace

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/internal/watch"
	"gonum.org/v1/gonum/floats"
)

const (
	// A shift of a quarter of a standard deviation moves a normal's distribution function by this.
	mostShift = 0.1
	// Up to this Pareto k an approximation may be good (Yao et al. 2018). Many poor ones are
	// below it too, but their weights are uneven, with an ESS under this share of the draws.
	mostParetoK, evenShare = 0.7, 0.8

	sampleIt   = "Sample the target with hmc.NUTS, or with mh.Auto if it has no gradient."
	missesTail = "The normal misses a part of the target. " + sampleIt
)

// verdict adds to findings what the weights of its draws say against the normal.
func verdict(findings []diagnostics.Finding, weighted *importance.Result) []diagnostics.Finding {
	isClose := weighted.ParetoK() <= mostParetoK && weighted.ESS() >= evenShare*float64(weighted.Len())
	doubts := weighted.Findings()
	for _, f := range doubts {
		if f.Kind == "heavy-tail" && isClose {
			continue
		}
		if f.Kind == "heavy-tail" || f.Kind == "few-terms" { // the proposal is not the user's to change
			f.Advice = missesTail
		}
		if !slices.ContainsFunc(findings, func(known diagnostics.Finding) bool { return known.Kind == f.Kind }) {
			findings = append(findings, f)
		}
	}
	// A normal that is too wide has bounded weights, and so a low Pareto k.
	names, weights := weighted.Names(), weighted.Weights()
	shifts := make([]float64, len(names))
	var rows []int
	for i := range names {
		shifts[i] = shift(weighted.Param(i), weights)
		if shifts[i] > mostShift {
			rows = append(rows, i)
		}
	}
	if len(rows) == 0 {
		return findings
	}
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(shifts[j], shifts[i]) })
	advice := sampleIt
	if len(findings) == 0 && len(doubts) == 0 {
		advice = "Use the estimates of Result.Weighted, which correct for that."
	}
	return append(findings, diagnostics.Finding{
		Kind: "not-normal", Rows: rows, Advice: advice,
		Problem: fmt.Sprintf("The normal approximation is off for %s: importance weights move a probability by up to %.2f.", watch.Listed(names, rows), shifts[rows[0]]),
	})
}

// shift returns the greatest difference between the distribution functions of values with
// and without weights. It sorts them.
func shift(values, weights []float64) (most float64) {
	order := make([]int, len(values))
	floats.Argsort(values, order)
	difference := 0.0
	for k, i := range order {
		difference += weights[i] - 1/float64(len(values))
		if k+1 == len(values) || values[k+1] > values[k] {
			most = max(most, math.Abs(difference))
		}
	}
	return most
}
