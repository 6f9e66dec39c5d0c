// Survival compares the lifetimes of pumps with an old and a new seal, by a Weibull
// regression. Pumps that still ran when the study ended are censored: they count with
// the probability of lasting at least that long. The data are made up.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
)

// Each pump was watched for the months in watched, and ran for those in ran. The two
// are equal if it never failed. The first half have the old seal.
var (
	watched = []float64{36, 36, 36, 36, 36, 30, 30, 30, 30, 24, 24, 24, 18, 18, 18, 36, 36, 36, 36, 36, 30, 30, 30, 30, 24, 24, 24, 18, 18, 18}
	ran     = []float64{21, 9, 33, 14, 26, 17, 30, 6, 23, 12, 24, 19, 18, 11, 15, 36, 28, 36, 19, 34, 30, 13, 30, 25, 24, 24, 22, 18, 18, 16}
)

func main() {
	newSeal := make([]bool, len(ran))
	for i := range newSeal {
		newSeal[i] = i >= len(ran)/2
	}

	m := model.New()
	shape := m.Param("shape", model.LogNormal(0, 1))
	scale := m.Param("scale", model.LogNormal(3, 1))
	gain := m.Param("gain", model.LogNormal(0, 1)) // how many times as long a new seal lasts
	lifetime := func(newSeal []bool) model.Dist {
		return model.Weibull(shape, model.Mul(scale, model.Pow(gain, newSeal)))
	}
	m.Observe("ran", ran, model.Censored(lifetime(newSeal), math.Inf(-1), watched))
	posterior := must(m.Build())

	res := must(chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1}))
	fmt.Println(res.Summary())
	fit := must(posterior.Bind(res.Draws()))

	fmt.Printf("\nThe share still running, with its 90%% interval:\n%6s  %-19s  %s\n", "months", "old seal", "new seal")
	for months := 12; months <= 48; months += 12 {
		running := must(fit.Eval(model.Exp(model.LogCCDF(lifetime([]bool{false, true}), months)), nil))
		fmt.Printf("%6d  %s  %s\n", months, interval(running, 0), interval(running, 1))
	}
}

func interval(v diagnostics.Values, column int) string {
	return fmt.Sprintf("%.2f (%.2f to %.2f)", v.Mean()[column], v.Quantile(0.05)[column], v.Quantile(0.95)[column])
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
