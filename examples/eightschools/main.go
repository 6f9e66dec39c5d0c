// Eightschools estimates the effect of coaching on test scores in eight schools
// (Rubin, 1981), with a hierarchical model and NUTS.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
)

func main() {
	effect := []float64{28, 8, -3, 7, -1, 1, 18, 12}
	stdErr := []float64{15, 10, 16, 11, 9, 11, 10, 18}

	m := model.New()
	mu := m.Param("mu", model.Normal(0, 5))
	tau := m.Param("tau", model.HalfCauchy(5))
	theta := m.Vector("theta", 8, model.Normal(mu, tau))
	m.Observe("effect", effect, model.Normal(theta, stdErr))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}

	res, err := chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Summary())
	fmt.Println("The reference means are mu = 4.41 and tau = 3.60.")
}
