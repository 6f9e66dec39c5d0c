package diagnostics

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/internal/errs"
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
}

// String returns the estimates, and says whether to trust them.
func (r *LOOResult) String() string {
	text := fmt.Sprintf("elpd_loo %.1f ± %.1f, p_loo %.1f, from %s.\n", r.ELPD, r.StdErr, r.PLOO, count(len(r.Pointwise), "observation"))
	findings := r.Findings()
	if len(findings) == 0 {
		return text + "No Pareto k is too high."
	}
	return text + wrap("", findings[0].Problem+" "+findings[0].Advice)
}

// Findings tells why not to trust the estimate. It is empty if Unreliable is.
func (r *LOOResult) Findings() []Finding {
	n := len(r.Unreliable)
	if n == 0 {
		return nil
	}
	return []Finding{{
		Kind: "influential",
		Problem: fmt.Sprintf("Pareto k is too high for %s %s, so the estimate may be too optimistic.", plural(n, "observation", "observations"),
			list(r.Unreliable, func(i int) string { return strconv.Itoa(i) + " (" + fixed(r.ParetoK[i], 2) + ")" })),
		Advice: "Keep more draws, refit without " + plural(n, "it", "each in turn") + ", or use a likelihood with heavier tails.",
	}}
}

// CompareLOO returns a.ELPD - b.ELPD, which is positive if a predicts better,
// and its standard error. That comes from the pointwise differences, and is
// often far below either model's own. Both must be fits to the same observations
// in the same order. A difference under 4, or under two standard errors, is weak
// evidence.
func CompareLOO(a, b *LOOResult) (diff, stdErr float64, err error) {
	if a == nil || b == nil {
		return 0, 0, errs.Invalidf("diagnostics: CompareLOO got a nil result; check the error from LOO")
	}
	if len(a.Pointwise) != len(b.Pointwise) {
		return 0, 0, errs.Invalidf("diagnostics: the models have %d and %d observations; fit both to the same data", len(a.Pointwise), len(b.Pointwise))
	}
	diff, stdErr = sumWithError(floats.SubTo(make([]float64, len(a.Pointwise)), a.Pointwise, b.Pointwise))
	return diff, stdErr, nil
}
