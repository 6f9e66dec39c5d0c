package rejection_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Beta(2.7, 6.3), without its constant, from the uniform distribution.
func ExampleSample() {
	beta := target.Func(1, func(x []float64) float64 { return 1.7*math.Log(x[0]) + 5.3*math.Log(1-x[0]) })
	uniform := target.FromQuantile(distuv.Uniform{Min: 0, Max: 1})
	res, err := rejection.Sample(context.Background(), beta, uniform, rng.New(1), rejection.Config{Draws: 20_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.2f, acceptance rate %.1f\n", stat.Mean(res.Param(0), nil), res.AcceptanceRate())
	// Output: mean 0.30, acceptance rate 0.4
}

func ExampleEnvelopeError() {
	normal, wider := target.Normal([]float64{0}, 1), target.Normal([]float64{0}, 2)
	_, err := rejection.Sample(context.Background(), normal, wider, rng.New(1), rejection.Config{LogBound: new(math.Log(1.5))})
	if e, ok := errors.AsType[*rejection.EnvelopeError](err); ok {
		fmt.Printf("M must be at least %.3f\n", math.Exp(e.LogBound))
	}
	// Output: M must be at least 2.000
}

// The best Laplace proposal for a standard normal has scale 1, and M = √(2e/π).
func ExampleFindProposal() {
	laplace := func(params []float64) target.Distribution {
		return target.FromQuantile(distuv.Laplace{Scale: params[0]})
	}
	params, logBound, err := rejection.FindProposal(context.Background(), target.Normal([]float64{0}, 1), laplace, []float64{3}, rng.New(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("scale %.2f, M %.4f\n", params[0], math.Exp(logBound))
	// Output: scale 1.00, M 1.3155
}

// A log-concave density needs no proposal, no bounds and no guess at its scale.
func ExampleSampleAdaptive() {
	gamma := target.Func(1, func(x []float64) float64 { return 599*math.Log(x[0]) - x[0] })
	res, err := rejection.SampleAdaptive(context.Background(), gamma, rng.New(1), rejection.AdaptiveConfig{Draws: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.0f, under 1000 evaluations: %t\n", stat.Mean(res.Param(0), nil), res.Evaluations() < 1000)
	// Output: mean 600, under 1000 evaluations: true
}

// A Gibbs sampler for a standard bivariate normal with correlation 0.5.
func ExampleAdaptive_Reset() {
	var sampler rejection.Adaptive
	var x, other, products float64
	conditional := func(x float64) float64 { return -(x*x - x*other) / 1.5 }
	r := rng.New(1)
	for range 20_000 {
		err := sampler.Reset(conditional, rejection.AdaptiveConfig{Start: x})
		if err == nil {
			x, err = sampler.Rand(r)
		}
		if err != nil {
			log.Fatal(err)
		}
		products += x * other
		x, other = other, x
	}
	fmt.Printf("correlation %.1f\n", products/20_000)
	// Output: correlation 0.5
}
