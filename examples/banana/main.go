// Banana runs a random walk on a curved density at three scales. Short steps are
// nearly always accepted and go nowhere, long ones are nearly always rejected, and
// the most effective draws come in between.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat"
)

func main() {
	banana := target.Func(2, func(x []float64) float64 {
		ridge, y := x[0]*x[0]-x[1], x[1]-0.25
		return -10*ridge*ridge - y*y*y*y
	})
	const exactMean = 0.385821 // this and the rates come from quadrature

	fmt.Println("scale  accepted  exact   mean of x[2]     exact   effective draws")
	for _, walk := range []struct{ scale, exactRate float64 }{{0.1, 0.783}, {0.5, 0.331}, {2, 0.0557}} {
		method := mh.Metropolis{Proposal: proposal.Gaussian(walk.scale)}
		res, err := chain.Run(context.Background(), banana, method, chain.Config{Draws: 25000, Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		x2 := res.Param(1)
		fmt.Printf("%5.1f  %8.4f  %.4f  %.4f ± %.4f  %.4f  %15.0f\n", walk.scale, stat.Mean(res.Summary().Accept, nil), walk.exactRate,
			diagnostics.Mean(x2), diagnostics.MCSEMean(x2), exactMean, diagnostics.ESSBulk(res.Param(0)))
	}
}
