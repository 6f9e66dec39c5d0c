package gibbs_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

// With no blocks, the sampler needs only a density.
func Example() {
	banana := target.Func(2, func(x []float64) float64 {
		ridge := x[0]*x[0] - x[1]
		return -10*ridge*ridge - math.Pow(x[1]-0.25, 4)
	})
	res, err := chain.Run(context.Background(), banana, gibbs.Sampler{}, chain.Config{Seed: 1, Draws: 5000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean of x[2]: %.1f\n", diagnostics.Mean(res.Param(1)))
	// Output: mean of x[2]: 0.4
}

// Conditionals alone need no joint density. Here p ~ Beta(2, 3), and k counts the
// successes in 10 trials with probability p.
func ExampleSampler_conditionals() {
	sampler := gibbs.Sampler{Blocks: []gibbs.Block{
		{Coords: []int{0}, Draw: func(dst, x []float64, r *rng.Rand) {
			dst[0] = distuv.Beta{Alpha: 2 + x[1], Beta: 3 + 10 - x[1], Src: r}.Rand()
		}},
		{Coords: []int{1}, Draw: func(dst, x []float64, r *rng.Rand) {
			dst[0] = distuv.Binomial{N: 10, P: x[0], Src: r}.Rand()
		}},
	}}
	space := target.WithNames(target.Space(2), "p", "k")
	res, err := chain.Run(context.Background(), space, sampler, chain.Config{Seed: 1, Init: [][]float64{{0.5, 5}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean of p: %.1f, of k: %.0f\n", diagnostics.Mean(res.Param(0)), diagnostics.Mean(res.Param(1)))
	// Output: mean of p: 0.4, of k: 4
}

// NUTS takes the continuous coordinates, and Discrete the whole number that is
// their mean. The gradient for that one is not used.
func ExampleSampler_methods() {
	joint := target.GradFunc(4, func(grad, x []float64) (logProb float64) {
		for i := range 3 {
			z := (x[i] - x[3]) / 2
			logProb, grad[i] = logProb-z*z/2, -z/2
		}
		return logProb
	})
	sampler := gibbs.Sampler{Blocks: []gibbs.Block{
		{Coords: gibbs.Range(0, 3), Method: hmc.NUTS{}},
		{Coords: []int{3}, Method: gibbs.Discrete{Min: 1, Max: 3}},
	}}
	res, err := chain.Run(context.Background(), joint, sampler, chain.Config{Seed: 1, Init: [][]float64{{0, 0, 0, 1}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean of x[1]: %.0f\n", diagnostics.Mean(res.Param(0)))
	// Output: mean of x[1]: 2
}

// Each coordinate is exponential, with the other as its rate. Both conditionals
// are proper, but their joint, exp(-x₁x₂), is not.
func ExampleCheck() {
	var sampler gibbs.Sampler
	for i := range 2 {
		sampler.Blocks = append(sampler.Blocks, gibbs.Block{
			Coords:  []int{i},
			Draw:    func(dst, x []float64, r *rng.Rand) { dst[0] = r.ExpFloat64() / x[1-i] },
			LogProb: func(x []float64) float64 { return distuv.Exponential{Rate: x[1-i]}.LogProb(x[i]) },
		})
	}
	joint, err := gibbs.Joint(sampler, []float64{1, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("log p(2, 3) - log p(1, 1) = %.1f\n", joint.LogProb([]float64{2, 3}))

	err = gibbs.Check(context.Background(), target.Space(2), sampler, []float64{1, 1}, rng.New(1))
	fmt.Println("incompatible:", errors.Is(err, gibbs.ErrIncompatible))
	// Output:
	// log p(2, 3) - log p(1, 1) = -5.0
	// incompatible: true
}
