package main

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A row holds every side's runs of one posterior.
type row struct {
	posterior
	runs map[side][]run
}

// A measure is a figure of a run, of which more is better.
type measure func(run) float64

func perCall(r run) float64   { return 1000 * r.ESS / float64(r.Calls) }
func perSecond(r run) float64 { return r.ESS / r.Seconds }

// figure returns a side's median, or NaN if it has none. Failures count against us
// and never for us: ours are zeros, Stan's are left out, and emcee's keep their figures.
func (r row) figure(s side, m measure) float64 {
	var values []float64
	for _, one := range r.runs[s] {
		if one.Failure == "" || s.isEmcee() {
			values = append(values, m(one))
		} else if s.isOurs() {
			values = append(values, 0)
		}
	}
	return median(values)
}

// best returns the peer's side with the greatest figure, or its first if none has one.
func (r row) best(p peer, m measure) side {
	return slices.MaxFunc(p, func(a, b side) int { return cmp.Compare(r.figure(a, m), r.figure(b, m)) })
}

// ratio returns our side's figure over a peer's, or NaN if either has none.
func (r row) ratio(s side, p peer, m measure) float64 {
	return r.figure(s, m) / r.figure(r.best(p, m), m)
}

// stanRuns returns the runs at Stan's defaults, of the better form if there are two.
func (r row) stanRuns() []run { return r.runs[r.best(stanDefault, perSecond)] }

// overall returns the geometric mean and the least of the ratios that exist. One zero makes both zero.
func overall(rows []row, s side, p peer, m measure) (geometricMean, least float64) {
	var ratios []float64
	for _, r := range rows {
		if ratio := r.ratio(s, p, m); !math.IsNaN(ratio) {
			ratios = append(ratios, ratio)
		}
	}
	if len(ratios) == 0 {
		return math.NaN(), math.NaN()
	}
	return stat.GeometricMean(ratios, nil), slices.Min(ratios)
}

// median averages the middle two of an even number, which gonum's quantiles do not.
func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func collect(runs []run, f func(run) float64) (values []float64) {
	for _, r := range runs {
		values = append(values, f(r))
	}
	return values
}

func passed(runs []run) []run {
	return slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return r.Failure != "" })
}

// disagreement returns the variable whose means differ most between the two sides'
// passing runs, and by how many standard errors. That is +Inf for a variable that
// one side lacks, and NaN if a side has no passing run.
func (r row) disagreement() (variable string, z float64) {
	a, b := pool(passed(r.runs[ours])), pool(passed(r.stanRuns()))
	if len(a) == 0 || len(b) == 0 {
		return "", math.NaN()
	}
	both := maps.Clone(a)
	maps.Copy(both, b)
	for _, name := range slices.Sorted(maps.Keys(both)) {
		x, inA := a[name]
		y, inB := b[name]
		if !inA || !inB {
			return name, math.Inf(1)
		}
		if gap := math.Abs(x.Mean-y.Mean) / math.Hypot(x.MCSE, y.MCSE); gap > z {
			variable, z = name, gap
		}
	}
	return variable, z
}

// pool averages independent runs' means.
func pool(runs []run) map[string]estimate {
	pooled, n := map[string]estimate{}, float64(len(runs))
	for _, r := range runs {
		for name, e := range r.Means {
			pooled[name] = estimate{pooled[name].Mean + e.Mean/n, math.Hypot(pooled[name].MCSE, e.MCSE/n)}
		}
	}
	return pooled
}

// bySuite splits rows, which are in the order of their suites.
func bySuite(rows []row) (suites [][]row) {
	for i, r := range rows {
		if i == 0 || r.suite != rows[i-1].suite {
			suites = append(suites, nil)
		}
		suites[len(suites)-1] = append(suites[len(suites)-1], r)
	}
	return suites
}
