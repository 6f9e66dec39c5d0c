package tempering_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// The modes at -5 and 5 have the weights 0.3 and 0.7, so the mean is 2.
func ExampleParallel() {
	method := tempering.Parallel{Reference: target.Normal([]float64{0, 0}, 10)}
	res, err := chain.Run(context.Background(), zoo.TwoModes(2), method, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	report, _ := tempering.ReportOf(res.Kernel(0))
	fmt.Printf("mean %.0f, round trips: %t\n", diagnostics.Mean(res.Param(0)), report.RoundTrips > 20)
	// Output: mean 2, round trips: true
}

// A model's prior is the reference. The exact log evidence is -4.94.
func ExampleLogZ() {
	m := model.New()
	m.Observe("y", []float64{1.2, 0.4, 2.1}, model.Normal(m.Param("mu", model.Normal(0, 2)), 1))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	res, err := chain.Run(context.Background(), posterior, tempering.Parallel{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	logZ, stdErr, err := tempering.LogZ(res)
	fmt.Printf("%.0f ± %.0f, %v\n", logZ, stdErr, err)
	// Output: -5 ± 0, <nil>
}
