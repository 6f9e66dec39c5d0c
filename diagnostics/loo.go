package diagnostics

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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

// LOO estimates leave-one-out cross-validation from a single fit, by Pareto
// smoothed importance sampling. logLik is draws × observations: logLik[s][i] is
// the log likelihood of observation i under posterior draw s, with its constants
// if models are to be compared. Choose it to compare models, with [CompareModels],
// or to find the observations that sway a fit.
//
// It follows Vehtari, Gelman and Gabry (2017), "Practical Bayesian model
// evaluation using leave-one-out cross-validation and WAIC", and equals R's
// package loo 2.9.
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
	likelihood         []float64
	sample             sample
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

// relativeESS is the [ESSMean] of the likelihood over the number of draws, or
// NaN if the likelihood is constant or the chains are too short.
func (l *looSpace) relativeESS(chains int) float64 {
	if chains == 0 {
		return 1
	}
	l.likelihood = resize(l.likelihood, len(l.logLik))
	vec.Affine(l.likelihood, 1, l.logLik, -floats.Max(l.logLik))
	vec.Exp(l.likelihood, l.likelihood)
	l.sample.load(slices.Collect(slices.Chunk(l.likelihood, len(l.likelihood)/chains)))
	return l.sample.essMean() / float64(len(l.likelihood))
}

func sumWithError(terms []float64) (sum, stdErr float64) {
	return floats.Sum(terms), math.Sqrt(float64(len(terms))) * SD([][]float64{terms})
}
