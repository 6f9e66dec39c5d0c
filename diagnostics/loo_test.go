package diagnostics

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// normalMeanLogLik draws from the posterior of y ~ N(μ, 1) under a flat prior.
func normalMeanLogLik(y []float64, draws int, seed uint64) [][]float64 {
	r, n := random(seed), float64(len(y))
	var mu float64
	return build(draws, len(y), func(_, i int) float64 {
		if i == 0 {
			mu = floats.Sum(y)/n + r.NormFloat64()/math.Sqrt(n)
		}
		return distuv.Normal{Mu: mu, Sigma: 1}.LogProb(y[i])
	})
}

var looData = []float64{-1.2, -0.7, -0.4, -0.1, 0, 0.2, 0.3, 0.8, 1.1, 1.6}

func TestLOOMatchesExactCrossValidation(t *testing.T) {
	const draws = 20_000
	logLik := normalMeanLogLik(looData, draws, 1)
	fit := mctest.Must(LOO(logLik, LOOConfig{}))
	rest := float64(len(looData) - 1)
	for i, ratios := range transpose(logLik) {
		y := looData[i]
		exact := distuv.Normal{Mu: (floats.Sum(looData) - y) / rest, Sigma: math.Sqrt(1 + 1/rest)}.LogProb(y)
		weights := mapped([][]float64{ratios}, func(v float64) float64 { return math.Exp(exact - v) })
		mctest.Within(t, "elpd", fit.Pointwise[i], exact, MCSEMean(weights))
	}
	if len(fit.Unreliable) != 0 || len(fit.Findings()) != 0 || !strings.Contains(fit.String(), "No Pareto k") {
		t.Errorf("a good fit gives %v", fit)
	}
}

func TestLOONamesAnOutlierButNotAConstantTerm(t *testing.T) {
	logLik := normalMeanLogLik(append(slices.Clone(looData), 40), 2000, 2)
	for s := range logLik {
		logLik[s][0] = -3
	}
	fit := mctest.Must(LOO(logLik, LOOConfig{Chains: 4}))
	if len(fit.Unreliable) == 0 || fit.Unreliable[0] != 10 || slices.Contains(fit.Unreliable, 0) || !strings.Contains(fit.String(), " 10 (") {
		t.Errorf("Unreliable = %v, in %v", fit.Unreliable, fit)
	}
	if f := fit.Findings(); len(f) != 1 || f[0].Kind != "influential" || !strings.Contains(f[0].Problem, " 10 (") || !strings.Contains(f[0].Advice, "refit") {
		t.Errorf("the findings are %+v", f)
	}
	mctest.Close(t, "the constant term", fit.Pointwise[0], -3, 1e-12)
}

func TestLOOSurvivesTinyLikelihoods(t *testing.T) {
	logLik := normalMeanLogLik(looData, 400, 3)
	fit := mctest.Must(LOO(logLik, LOOConfig{Chains: 2}))
	tiny := mctest.Must(LOO(mapped(logLik, func(v float64) float64 { return v - 1500 }), LOOConfig{Chains: 2}))
	mctest.Close(t, "elpd", tiny.ELPD+1500*float64(len(looData)), fit.ELPD, 1e-8)
	sameAs(t, "k", fit.ParetoK, 1e-5, tiny.ParetoK...)
}

func TestLOORefusesBadInput(t *testing.T) {
	for want, logLik := range map[string][][]float64{
		"at least 2 draws":                nil,
		"1 observation":                   {{}, {}},
		"2 observations in draw 0 but 1":  {{1, 2}, {1}},
		"observation 1 in draw 0 is NaN":  {{1, math.NaN()}, {1, 2}},
		"observation 0 in draw 1 is -Inf": {{1}, {math.Inf(-1)}},
	} {
		_, err := LOO(logLik, LOOConfig{})
		mctest.Error(t, err, ErrInvalid, want)
	}
	for _, chains := range []int{-1, 3} {
		_, err := LOO(filled(10, 2, 0), LOOConfig{Chains: chains})
		mctest.Error(t, err, ErrInvalid, "Chains", "10 draws")
	}
	two, three := mctest.Must(LOO(filled(10, 2, 0), LOOConfig{})), mctest.Must(LOO(filled(10, 3, 0), LOOConfig{Chains: 10}))
	_, _, err := CompareLOO(two, three)
	mctest.Error(t, err, ErrInvalid, "2 and 3 observations")
	_, _, err = CompareLOO(two, nil)
	mctest.Error(t, err, ErrInvalid, "nil")
}
