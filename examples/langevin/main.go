// Langevin samples a standard normal by following its gradient. Without the accept
// step, a step γ gives the variance 1/(1-γ/2); with it, every step gives 1.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat"
)

func main() {
	normal := target.GradFunc(1, func(grad, x []float64) float64 {
		grad[0] = -x[0]
		return -x[0] * x[0] / 2
	})
	show := func(name string, method chain.Method, exact float64) {
		res, err := chain.Run(context.Background(), normal, method, chain.Config{Draws: 25000, Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		draws := res.Param(0)
		fmt.Printf("%-10s  %4.2f  %8.3f  %.3f ± %.3f  %.3f\n", name, res.Stats(0)[0].StepSize, stat.Mean(res.Summary().Accept, nil),
			diagnostics.SD(draws), diagnostics.MCSESD(draws), math.Sqrt(exact))
	}
	fmt.Println("method      step  accepted  sd             exact")
	for _, step := range []float64{0.1, 0.5, 1} {
		show("unadjusted", mh.UnadjustedLangevin{StepSize: step}, 1/(1-step/2))
	}
	show("MALA", mh.MALA{StepSize: 1}, 1)
	show("MALA tuned", mh.MALA{}, 1)
}
