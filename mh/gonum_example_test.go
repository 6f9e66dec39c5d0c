package mh_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
)

// This is gonum's samplemv.MetropolisHastingser with a ProposalNormal, setting for
// setting. Its target and its matrix of draws stay as they are.
func Example_fromGonum() {
	ctx := context.Background()
	sigma := mat.NewSymDense(2, []float64{1, 0.5, 0.5, 1})
	density, ok := distmv.NewNormal([]float64{3, -2}, sigma, nil)
	if !ok {
		log.Fatal("sigma is not positive definite")
	}

	method := mh.Metropolis{Proposal: proposal.GaussianCov(sigma)}
	res, err := chain.Run(ctx, density, method, chain.Config{
		Chains: 1,
		Init:   [][]float64{{0, 0}}, // Initial
		Warmup: 500,                 // BurnIn
		Thin:   10,                  // Rate
		Draws:  20_000,              // the rows of batch
		Seed:   1,                   // Src
	})
	if err != nil {
		log.Fatal(err)
	}
	batch := res.Matrix()

	for j := range 2 {
		fmt.Printf("mean %.1f\n", stat.Mean(mat.Col(nil, j, batch), nil))
	}
	// Output:
	// mean 3.0
	// mean -2.0
}
