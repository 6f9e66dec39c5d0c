package hmc_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat"
)

func ExampleNUTS() {
	banana := target.GradFunc(2, func(grad, x []float64) float64 {
		ridge, y := x[0]*x[0]-x[1], x[1]-0.25
		grad[0] = -40 * ridge * x[0]
		grad[1] = 20*ridge - 4*y*y*y
		return -10*ridge*ridge - y*y*y*y
	})
	res, err := chain.Run(context.Background(), banana, hmc.NUTS{}, chain.Config{Draws: 5000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("E x₂ = %.1f\n", stat.Mean(slices.Concat(res.Param(1)...), nil))
	// Output: E x₂ = 0.4
}

func ExampleHMC() {
	method := hmc.HMC{Steps: 5, StepSize: 0.3, Metric: hmc.Unit}
	res, err := chain.Run(context.Background(), zoo.StdNormal(10), method, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Stats(0)[0].Gradients, "gradients a draw")
	// Output: 5 gradients a draw
}

// For a normal target, warm-up finds the covariance exactly.
func ExampleTuningOf() {
	res, err := chain.Run(context.Background(), zoo.Correlated(0.9, 1, 10), hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	tuning, _ := hmc.TuningOf(res.Kernel(0))
	fmt.Printf("%.1f %.1f %.1f\n", tuning.InvMetric.At(0, 0), tuning.InvMetric.At(0, 1), tuning.InvMetric.At(1, 1))
	// Output: 1.0 9.0 100.0
}
