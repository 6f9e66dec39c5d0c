package ergodic_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/stat"
)

// A treatment works in 11 of 18 trials. Under a uniform prior, its rate of success
// has the posterior Beta(12, 8), whose mean is 0.6.
func Example() {
	m := model.New()
	rate := m.Param("rate", model.Beta(1, 1))
	m.Observe("successes", []float64{11}, model.Binomial(18, rate))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}

	res, err := chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	draws := res.Param(0) // one slice for each chain
	fmt.Printf("mean %.1f, R-hat %.1f\n", stat.Mean(slices.Concat(draws...), nil), diagnostics.RHat(draws))
	// Output: mean 0.6, R-hat 1.0
}
