package mh_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// With no options, the walk finds the place and scale of each coordinate itself.
func ExampleMetropolis() {
	density := target.Func(2, func(x []float64) float64 {
		a, b := (x[0]-3e6)/2e5, (x[1]-0.002)/4e-6
		return -(a*a + b*b) / 2
	})
	res, err := chain.Run(context.Background(), density, mh.Metropolis{}, chain.Config{Draws: 5000})
	if err != nil {
		log.Fatal(err)
	}
	for i := range 2 {
		fmt.Printf("mean %.0e, sd %.0e\n", diagnostics.Mean(res.Param(i)), diagnostics.SD(res.Param(i)))
	}
	// Output:
	// mean 3e+06, sd 2e+05
	// mean 2e-03, sd 4e-06
}

func ExampleMetropolis_tuneScale() {
	method := mh.Metropolis{Proposal: proposal.StudentT(3, 1000), TuneScale: true}
	res, err := chain.Run(context.Background(), zoo.StdNormal(1), method, chain.Config{})
	if err != nil {
		log.Fatal(err)
	}
	scale := res.Stats(0)[0].StepSize
	fmt.Println(1 < scale && scale < 3)
	// Output: true
}

// A bold try crosses the banana, and a timid one follows its thin ends.
func ExampleDelayedRejection() {
	method := mh.DelayedRejection{Proposals: []proposal.Proposal{proposal.Gaussian(1), proposal.Gaussian(0.2)}}
	res, err := chain.Run(context.Background(), zoo.Banana(), method, chain.Config{Draws: 10000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", diagnostics.Mean(res.Param(1)))
	// Output: 0.4
}

// Of 50 standard normals, the first is observed to be 5 with an error of ½.
func ExamplePCN() {
	prior := target.Normal(make([]float64, 50), 1)
	likelihood := target.Func(50, func(x []float64) float64 { return -2 * (x[0] - 5) * (x[0] - 5) })
	res, err := chain.Run(context.Background(), target.NewPosterior(prior, likelihood), mh.PCN{}, chain.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", diagnostics.Mean(res.Param(0)))
	// Output: 4
}

func ExampleMALA() {
	res, err := chain.Run(context.Background(), zoo.Correlated(0.99, 3, 0.002), mh.MALA{}, chain.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f %.3f\n", diagnostics.SD(res.Param(0)), diagnostics.SD(res.Param(1)))
	// Output: 3 0.002
}
