package laplace_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/importance/laplace"
	"github.com/ergodic-go/ergodic/target/model"
)

// coin returns the posterior of a chance of heads, after some made-up tosses.
func coin(heads, tosses int) *model.Target {
	m := model.New()
	m.ObserveInts("heads", []int{heads}, model.Binomial(tosses, m.Param("p", model.Beta(1, 1))))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	return posterior
}

func Example() {
	ctx, posterior := context.Background(), coin(299, 998)
	res, err := laplace.Run(ctx, posterior, laplace.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mode %.3f, log Z %.3f, %d findings\n", res.Mode().Values[0], res.LogZ(), len(res.Findings()))
	// Output: mode 0.300, log Z -6.907, 0 findings
}

// With few data the posterior is skewed, and the findings say so.
func ExampleResult_Findings() {
	res, err := laplace.Run(context.Background(), coin(0, 5), laplace.Config{Seed: 1, Draws: 20_000})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range res.Findings() {
		fmt.Println(f.Kind)
	}
	// Output:
	// heavy-tail
	// not-normal
}

// Without the Jacobian, and under a uniform prior, the mode is the share of heads.
func ExampleFindMode() {
	ctx, posterior := context.Background(), coin(3, 10)
	mode, err := laplace.FindMode(ctx, posterior, laplace.Config{NoJacobian: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s = %.4f\n", mode.Names[0], mode.Values[0])
	// Output: p = 0.3000
}
