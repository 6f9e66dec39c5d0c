package chain_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// NUTS explores each mode, and a reflection crosses between the two.
func ExampleCycle() {
	twoModes := target.GradFunc(1, func(grad, x []float64) float64 {
		z := math.Abs(x[0]) - 10
		grad[0] = -z * math.Copysign(1, x[0])
		return -z * z / 2
	})
	reflect := mh.Metropolis{Proposal: proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
		dst[0] = math.Copysign(x[0], r.Float64()-0.5)
		return 0
	})}
	method := chain.Cycle(hmc.NUTS{Metric: hmc.Unit}, reflect)
	res, err := chain.Run(context.Background(), twoModes, method, chain.Config{Seed: 1, Init: [][]float64{{10}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("quartiles %.0f and %.0f\n", diagnostics.Quantile(res.Param(0), 0.25), diagnostics.Quantile(res.Param(0), 0.75))
	// Output: quartiles -10 and 10
}

// Nine steps in ten are short, and one is long enough to reach the other mode.
func ExampleMixture() {
	short := mh.Metropolis{Proposal: proposal.Gaussian(1.5)}
	long := mh.Metropolis{Proposal: proposal.Gaussian(10)}
	method := chain.Mixture([]float64{0.9, 0.1}, short, long)
	res, err := chain.Run(context.Background(), zoo.TwoModes(1), method, chain.Config{Seed: 1, Draws: 20_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the chains agree:", diagnostics.RHat(res.Param(0)) < 1.05)
	// Output: the chains agree: true
}
