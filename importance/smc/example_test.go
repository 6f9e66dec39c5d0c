package smc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/target/model"
)

// Only the square of mu is seen, so its posterior has two modes, and its mean is 0.
func ExampleRun() {
	m := model.New()
	mu := m.Param("mu", model.Normal(0, 3))
	m.Observe("y", []float64{4.2, 3.4, 4.5}, model.Normal(model.Square(mu), 0.5))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	res, err := smc.Run(context.Background(), posterior, nil, smc.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	logZ, stdErr := res.LogZ()
	square, _, err := res.Mean(func(x []float64) float64 { return x[0] * x[0] })
	fmt.Printf("log evidence %.0f ± %.0f, mean square %.1f, %v\n", logZ, stdErr, square, err)
	// Output: log evidence -5 ± 0, mean square 4.0, <nil>
}
