package importance_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// The chance that a standard normal exceeds 7 is 1.28e-12.
func ExampleProbability() {
	normal, moved := target.Normal([]float64{0}, 1), target.Normal([]float64{7}, 1)
	exceeds := func(x []float64) bool { return x[0] > 7 }
	p, err := importance.Probability(context.Background(), normal, exceeds, moved, rng.New(1), importance.Config{Draws: 200_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1e ± %.0e, reliable: %t\n", p.Value, p.StdErr, p.Reliable())
	// Output: 1.3e-12 ± 8e-15, reliable: true
}

// The variance and the normalising constant of exp(-x⁴).
func ExampleSample() {
	quartic := target.Func(1, func(x []float64) float64 { return -math.Pow(x[0], 4) })
	res, err := importance.Sample(context.Background(), quartic, target.Normal([]float64{0}, 1), rng.New(1), importance.Config{Draws: 200_000})
	if err != nil {
		log.Fatal(err)
	}
	variance, err := res.Mean(func(x []float64) float64 { return x[0] * x[0] })
	if err != nil {
		log.Fatal(err)
	}
	logZ, _ := res.LogZ()
	fmt.Printf("variance %.2f, Z %.1f, reliable: %t\n", variance.Value, math.Exp(logZ), variance.Reliable())
	// Output: variance 0.34, Z 1.8, reliable: true
}

func ExamplePlain() {
	cosine := func(x []float64) float64 { return math.Cos(x[0]) }
	e, err := importance.Plain(context.Background(), target.Normal([]float64{0}, 1), cosine, rng.New(1), importance.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f ± %.0e\n", e.Value, 2*e.StdErr)
	// Output: 0.6 ± 9e-03
}

func ExampleResample() {
	weights := []float64{-1000, math.Inf(-1), -1000 + math.Log(3)}
	if _, err := importance.Normalize(weights, weights); err != nil {
		log.Fatal(err)
	}
	chosen := make([]int, 8)
	if err := importance.Resample(chosen, weights, importance.Systematic, rng.New(1)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f %d\n", weights, chosen)
	// Output: [0.25 0.00 0.75] [0 0 2 2 2 2 2 2]
}
