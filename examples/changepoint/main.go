// Changepoint finds the year in which a rate of accidents changed, by Gibbs
// sampling with a discrete parameter. It needs no joint density: the two rates
// have gamma conditionals, and the year's conditional is enumerated.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// The counts, which are made up, are Poisson with one rate for the first few
// years and another after. Each rate has a Gamma(1, 1) prior, and the number of
// years before the change is uniform.
var counts = []float64{4, 5, 2, 3, 4, 6, 3, 2, 5, 3, 4, 2, 3, 1, 2, 3, 0, 1, 2, 0, 1, 1, 0, 2, 1, 0, 0, 1, 2, 0}

const early, late, change = 0, 1, 2 // the coordinates

// rates returns the conditionals of the two rates, given the years before the change.
func rates(years int, r *rng.Rand) (before, after distuv.Gamma) {
	before = distuv.Gamma{Alpha: 1 + floats.Sum(counts[:years]), Beta: 1 + float64(years), Src: r}
	after = distuv.Gamma{Alpha: 1 + floats.Sum(counts[years:]), Beta: 1 + float64(len(counts)-years), Src: r}
	return before, after
}

func main() {
	sampler := gibbs.Sampler{Blocks: []gibbs.Block{
		{Coords: []int{early, late}, Draw: func(dst, x []float64, r *rng.Rand) {
			before, after := rates(int(x[change]), r)
			dst[0], dst[1] = before.Rand(), after.Rand()
		}},
		{Coords: []int{change}, Method: gibbs.Discrete{Min: 1, Max: len(counts) - 1}, LogProb: func(x []float64) float64 {
			return floats.Sum(counts[:int(x[change])])*math.Log(x[early]/x[late]) - x[change]*(x[early]-x[late])
		}},
	}}
	space := target.WithNames(target.Space(3), "early rate", "late rate", "years before")
	res, err := chain.Run(context.Background(), space, sampler, chain.Config{Seed: 1, Draws: 5000, Init: [][]float64{{1, 1, 5}}})
	if err != nil {
		log.Fatal(err)
	}
	for i, exact := range exactMeans() {
		draws := res.Param(i)
		fmt.Printf("%-12s  mean %6.3f ± %.3f  exact %6.3f  R-hat %.3f\n",
			res.Names()[i], diagnostics.Mean(draws), diagnostics.MCSEMean(draws), exact, diagnostics.RHat(draws))
	}
}

// exactMeans integrates the rates out, and sums over the change.
func exactMeans() (means [3]float64) {
	logIntegral := func(g distuv.Gamma) float64 {
		logGamma, _ := math.Lgamma(g.Alpha)
		return logGamma - g.Alpha*math.Log(g.Beta)
	}
	var weights []float64
	var values [3][]float64
	for years := 1; years < len(counts); years++ {
		before, after := rates(years, nil)
		weights = append(weights, math.Exp(logIntegral(before)+logIntegral(after)))
		for i, v := range []float64{before.Mean(), after.Mean(), float64(years)} {
			values[i] = append(values[i], v)
		}
	}
	for i := range means {
		means[i] = stat.Mean(values[i], weights)
	}
	return means
}
