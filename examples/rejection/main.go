// Rejection makes exact draws in three ways: from a proposal with a bound that is
// found for it, from the best of a family of proposals, and with no proposal at all.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func main() {
	ctx, r := context.Background(), rng.New(1)

	beta := target.Func(1, func(x []float64) float64 { return 1.7*math.Log(x[0]) + 5.3*math.Log(1-x[0]) })
	uniform := target.FromQuantile(distuv.Uniform{Min: 0, Max: 1})
	res, err := rejection.Sample(ctx, beta, uniform, r, rejection.Config{Draws: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	logZ, _ := res.LogZ()
	fmt.Println("Beta(2.7, 6.3) from U(0, 1)")
	show("mean", stat.Mean(res.Param(0), nil), 0.3)
	show("acceptance rate", res.AcceptanceRate(), 0.374568)
	show("log Z", logZ, math.Log(math.Gamma(2.7)*math.Gamma(6.3)/math.Gamma(9)))

	laplace := func(p []float64) target.Distribution { return target.FromQuantile(distuv.Laplace{Scale: p[0]}) }
	params, logBound, err := rejection.FindProposal(ctx, target.Normal([]float64{0}, 1), laplace, []float64{3}, r)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("The best Laplace proposal for N(0, 1)")
	show("scale", params[0], 1)
	show("M", math.Exp(logBound), math.Sqrt(2*math.E/math.Pi))

	gamma := target.Func(1, func(x []float64) float64 { return 599*math.Log(x[0]) - x[0] })
	res, err = rejection.SampleAdaptive(ctx, gamma, r, rejection.AdaptiveConfig{Draws: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	mean, variance := stat.MeanVariance(res.Param(0), nil)
	fmt.Printf("Gamma(600, 1) by adaptive rejection: %d draws from %d evaluations\n", res.Len(), res.Evaluations())
	show("mean", mean, 600)
	show("variance", variance, 600)
}

func show(name string, estimate, exact float64) {
	fmt.Printf("  %-16s %9.4f   exact %9.4f\n", name, estimate, exact)
}
