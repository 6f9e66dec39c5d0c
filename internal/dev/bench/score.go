package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"gonum.org/v1/gonum/stat"
)

// An output is what any side returns for one seed.
type output struct {
	effort
	draws draws
	err   error // why the sampler gave up or flagged its run, if it did
	// ess is the sampler's own figure, to which its calls belong, and caveat any doubt
	// of it. Only emcee has them, since its walkers are not independent chains.
	ess    float64
	caveat string
}

// draws holds chains × draws for each variable.
type draws map[string][][]float64

// ParamByName implements [posteriordb.Draws].
func (d draws) ParamByName(name string) ([][]float64, error) {
	if chains, ok := d[name]; ok {
		return chains, nil
	}
	return nil, fmt.Errorf("the draws have no variable %s", name)
}

const (
	// mixedRHat is the greatest R-hat of a run that passes with no reference.
	mixedRHat = 1.05
	// hugeRHat stands for an infinite or undefined R-hat, which JSON cannot hold.
	hugeRHat = 99
)

// score judges one run, in the same way for every side.
func score(p posterior, out output) (run, error) {
	r := run{Posterior: p.name, CPU: cpuModel(), effort: out.effort, RHat: hugeRHat, Caveat: out.caveat}
	if out.err != nil {
		r.Failure, _, _ = strings.Cut(out.err.Error(), "\n")
		return r, nil
	}
	r.ESS, r.RHat, r.Means = math.MaxFloat64, 0, map[string]estimate{}
	for _, name := range slices.Sorted(maps.Keys(out.draws)) {
		chains := out.draws[name]
		if ess := finiteOr(min(diagnostics.ESSBulk(chains), diagnostics.ESSTail(chains)), 0); ess < r.ESS {
			r.ESS, r.Slowest = ess, name
		}
		r.RHat = max(r.RHat, min(finiteOr(diagnostics.RHat(chains), hugeRHat), hugeRHat))
		r.Means[name] = estimate{finiteOr(diagnostics.Mean(chains), 0), finiteOr(diagnostics.MCSEMean(chains), 0)}
	}
	r.ESS = cmp.Or(out.ess, r.ESS)
	if p.reference == nil {
		if r.RHat > mixedRHat {
			r.Failure = fmt.Sprintf("has not mixed: R-hat is %.2f", r.RHat)
		}
		return r, nil
	}
	withSD := slices.DeleteFunc(slices.Clone(p.reference), func(m posteriordb.Moment) bool { return m.SD == 0 })
	var err error
	if r.BadChains, err = badChains(out.draws, withSD); err != nil {
		return r, err
	}
	if miss := errors.Join(posteriordb.Compare(p.name, out.draws, withSD), compareMeansAlone(r.Means, p.reference)); miss != nil {
		r.Failure, _, _ = strings.Cut(strings.TrimPrefix(miss.Error(), p.name+": "), "\n")
	} else if r.BadChains > 0 {
		r.Failure = "a chain is stuck or in a poor mode"
	}
	return r, nil
}

// compareMeansAlone checks the variables whose tails are too heavy to estimate a standard deviation.
func compareMeansAlone(means map[string]estimate, reference []posteriordb.Moment) error {
	for _, want := range reference {
		if got := means[want.Variable]; want.SD == 0 && !(math.Abs(got.Mean-want.Mean) < mctest.Tolerance*got.MCSE) {
			return fmt.Errorf("the mean of %s is %.6g ± %.2g, want %.6g", want.Variable, got.Mean, got.MCSE, want.Mean)
		}
	}
	return nil
}

// badChains counts the chains that are stuck or in a poor mode: some variable's
// spread is under a tenth of the reference's, or its mean is off by more than a
// standard deviation.
func badChains(d draws, reference []posteriordb.Moment) (int, error) {
	bad := map[int]bool{}
	for _, want := range reference {
		chains, err := d.ParamByName(want.Variable)
		if err != nil {
			return 0, err
		}
		for k, x := range chains {
			if mean, sd := stat.MeanStdDev(x, nil); !(sd >= want.SD/10 && math.Abs(mean-want.Mean) <= want.SD) {
				bad[k] = true
			}
		}
	}
	return len(bad), nil
}

func finiteOr(x, fallback float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return fallback
	}
	return x
}
