package proposal_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

// printMean samples a gamma density whose mean is 3.
func printMean(p proposal.Proposal) {
	gamma := target.Func(1, func(x []float64) float64 { return 2*math.Log(x[0]) - x[0] })
	res, err := chain.Run(context.Background(), gamma, mh.Metropolis{Proposal: p}, chain.Config{Draws: 10000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.0f\n", diagnostics.Mean(res.Param(0)))
}

func ExampleGaussian() {
	printMean(proposal.Gaussian(4))
	// Output: mean 3
}

func ExampleMultiplicative() {
	printMean(proposal.Multiplicative(1.5))
	// Output: mean 3
}

func ExampleIndependent() {
	printMean(proposal.Independent(target.FromQuantile(distuv.Exponential{Rate: 1.0 / 3})))
	// Output: mean 3
}

// A walk that drifts to the right must say so in its log ratio.
func ExampleFunc() {
	const drift = 0.5
	printMean(proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
		step := drift + r.NormFloat64()
		dst[0] = x[0] + step
		return -2 * drift * step
	}))
	// Output: mean 3
}
