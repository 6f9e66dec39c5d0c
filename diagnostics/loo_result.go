package diagnostics

import (
	"fmt"
	"strconv"
	"strings"
)

// A LOOResult estimates how well a model predicts new observations.
type LOOResult struct {
	// ELPD is the expected log predictive density, summed over the observations.
	// Higher is better. StdErr is its standard error as an estimate for new data.
	ELPD, StdErr float64
	// PLOO is the effective number of parameters. Well above the real number, it
	// suggests that the model is wrong.
	PLOO float64

	// Pointwise holds each observation's term of ELPD.
	Pointwise []float64
	// ParetoK holds each observation's tail shape. It is +Inf if no tail could be
	// fitted, as with fewer than 21 draws or many ties.
	ParetoK []float64
	// Unreliable lists the observations, worst first, whose ParetoK is above 0.7,
	// or above 1 - 1/log₁₀ n for n under 2154 draws. It leaves out one whose least
	// likelihoods are all equal, since that has bounded weights.
	Unreliable []int

	// Observed holds the data, by which a comparison refuses fits to unlike ones.
	// Omitted names the terms of the likelihood that the estimate leaves out. A
	// model's Fit sets both, and [LOO] leaves them nil.
	Observed []float64
	Omitted  []string
}

const noHighK = "No Pareto k is too high."

// String returns the estimates, and says whether to trust them.
func (r *LOOResult) String() string {
	lines := []string{fmt.Sprintf("elpd_loo %.1f ± %.1f, p_loo %.1f, from %s.", r.ELPD, r.StdErr, r.PLOO, count(len(r.Pointwise), "observation"))}
	if len(r.Unreliable) == 0 {
		lines = append(lines, noHighK)
	}
	for _, f := range r.Findings() {
		lines = append(lines, wrap("", f.Problem+" "+f.Advice))
	}
	return strings.Join(lines, "\n")
}

// Findings tells why not to trust the estimate. It is empty if Unreliable and Omitted are.
func (r *LOOResult) Findings() (findings []Finding) {
	if n := len(r.Unreliable); n > 0 {
		findings = append(findings, Finding{
			Kind: "influential",
			Problem: fmt.Sprintf("Pareto k is too high for %s %s, so the estimate may be too optimistic.", plural(n, "observation", "observations"),
				list(r.Unreliable, func(i int) string { return strconv.Itoa(i) + " (" + fixed(r.ParetoK[i], 2) + ")" })),
			Advice: "Keep more draws, refit without " + plural(n, "it", "each in turn") + ", or use a likelihood with heavier tails.",
		})
	}
	if n := len(r.Omitted); n > 0 {
		findings = append(findings, Finding{
			Kind:    "omitted",
			Problem: fmt.Sprintf("The estimate leaves out the %s %s.", plural(n, "Factor", "Factors"), list(r.Omitted, strconv.Quote)),
			Advice: "That is right for a prior. For data, name it in the call of LOO if its elements are observations of their own, " +
				"and otherwise move it into the distribution that Observe takes.",
		})
	}
	return findings
}
