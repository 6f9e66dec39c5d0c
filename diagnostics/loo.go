package diagnostics

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/parallel"
	"github.com/ergodic-go/ergodic/internal/psis"
	"github.com/ergodic-go/ergodic/internal/vec"
)

// LOOConfig holds the options of [LOO].
type LOOConfig struct {
	_ [0]func() // so that fields can be added: no unkeyed literals, and no ==

	// Chains says that the draws are this many Markov chains of equal length, one
	// after another, so that the tail fit allows for their autocorrelation. The
	// default, 0, treats the draws as independent.
	Chains int
}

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

// LOO estimates leave-one-out cross-validation from a single fit, by Pareto
// smoothed importance sampling. logLik is draws × observations: logLik[s][i] is
// the log likelihood of observation i under posterior draw s, with its constants
// if models are to be compared. Choose it to compare models, with [CompareLOO],
// or to find the observations that sway a fit.
//
// It follows Vehtari, Gelman and Gabry (2017), "Practical Bayesian model
// evaluation using leave-one-out cross-validation and WAIC", and equals R's
// package loo.
func LOO(logLik [][]float64, cfg LOOConfig) (*LOOResult, error) {
	if err := checkLogLik(logLik, cfg); err != nil {
		return nil, err
	}
	n := len(logLik[0])
	res := &LOOResult{Pointwise: make([]float64, n), ParetoK: make([]float64, n)}
	terms := make([]looTerm, n)
	parallel.Each(n, func(space *looSpace, i int) { terms[i] = space.leaveOut(logLik, i, cfg.Chains) })
	for i, term := range terms {
		if term.err != nil {
			return nil, fmt.Errorf("diagnostics: observation %d: %w", i, term.err)
		}
		res.Pointwise[i], res.ParetoK[i] = term.elpd, term.k
		res.PLOO += term.inSample - term.elpd
		if term.k > psis.Limit(len(logLik)) && !term.flat {
			res.Unreliable = append(res.Unreliable, i)
		}
	}
	slices.SortStableFunc(res.Unreliable, func(i, j int) int { return cmp.Compare(res.ParetoK[j], res.ParetoK[i]) })
	res.ELPD, res.StdErr = sumWithError(res.Pointwise)
	return res, nil
}

func checkLogLik(logLik [][]float64, cfg LOOConfig) error {
	if len(logLik) < 2 || len(logLik[0]) == 0 {
		return errs.Invalidf("diagnostics: logLik is draws × observations, and needs at least 2 draws and 1 observation")
	}
	if cfg.Chains < 0 || cfg.Chains > 0 && len(logLik)%cfg.Chains != 0 {
		return errs.Invalidf("diagnostics: Chains is %d; it must be 0 or divide the %d draws (rows) of logLik", cfg.Chains, len(logLik))
	}
	for s, row := range logLik {
		if len(row) != len(logLik[0]) {
			return errs.Invalidf("diagnostics: logLik has %s in draw 0 but %d in draw %d", count(len(logLik[0]), "observation"), len(row), s)
		}
		for i, v := range row {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				return errs.Invalidf("diagnostics: the log likelihood of observation %d in draw %d is %g; it must be finite", i, s, v)
			}
		}
	}
	return nil
}

type looTerm struct {
	elpd, inSample, k float64
	flat              bool
	err               error
}

type looSpace struct {
	logLik, logWeights []float64
	series             halves
}

// leaveOut reweights the draws by 1/likelihood, which takes observation i out of
// the posterior, and averages its likelihood under those weights.
func (l *looSpace) leaveOut(logLik [][]float64, i, chains int) (term looTerm) {
	l.logLik, l.logWeights = resize(l.logLik, len(logLik)), resize(l.logWeights, len(logLik))
	for s, row := range logLik {
		l.logLik[s], l.logWeights[s] = row[i], -row[i]
	}
	relativeESS := l.relativeESS(chains)
	term.flat = psis.Flat(l.logWeights, relativeESS)
	term.k, term.err = psis.Smooth(l.logWeights, l.logWeights, relativeESS)
	floats.Add(l.logWeights, l.logLik)
	term.elpd = floats.LogSumExp(l.logWeights)
	term.inSample = floats.LogSumExp(l.logLik) - math.Log(float64(len(logLik)))
	return term
}

// relativeESS is the ESS of the likelihood in unsplit chains, over the draws.
func (l *looSpace) relativeESS(chains int) float64 {
	if chains == 0 {
		return 1
	}
	likelihood := l.series.reset(len(l.logLik), len(l.logLik)/chains)
	vec.Affine(likelihood, 1, l.logLik, -floats.Max(l.logLik))
	vec.Exp(likelihood, likelihood)
	return l.series.load().ess() / float64(len(likelihood))
}

func sumWithError(terms []float64) (sum, stdErr float64) {
	return floats.Sum(terms), math.Sqrt(float64(len(terms))) * SD([][]float64{terms})
}

// String returns the estimates, and says whether to trust them.
func (r *LOOResult) String() string {
	text := fmt.Sprintf("elpd_loo %.1f ± %.1f, p_loo %.1f, from %s.\n", r.ELPD, r.StdErr, r.PLOO, count(len(r.Pointwise), "observation"))
	n := len(r.Unreliable)
	if n == 0 {
		return text + "No Pareto k is too high."
	}
	return text + wrap("", fmt.Sprintf("Pareto k is too high for %s %s, so the estimate may be too optimistic. "+
		"Keep more draws, refit without %s, or use a likelihood with heavier tails.",
		plural(n, "observation", "observations"),
		list(r.Unreliable, func(i int) string { return strconv.Itoa(i) + " (" + fixed(r.ParetoK[i], 2) + ")" }),
		plural(n, "it", "each in turn")))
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
