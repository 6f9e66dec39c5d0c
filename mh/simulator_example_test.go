package mh_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
)

// simulate stands for a program that cannot be differentiated. It returns the
// level of a leaking tank at the end of each of six hours.
func simulate(start, leak float64) []float64 {
	levels, level := make([]float64, 6), start
	for hour := range levels {
		for range 60 {
			level -= leak * level / 60
		}
		levels[hour] = level
	}
	return levels
}

// A simulator is calibrated to readings with a known error, under flat priors.
func Example_simulator() {
	ctx := context.Background()
	readings, noise := []float64{371, 272, 205, 149, 112, 81}, 5.0

	logLikelihood := target.Func(2, func(x []float64) (sum float64) {
		for i, level := range simulate(x[0], x[1]) {
			miss := (readings[i] - level) / noise
			sum -= miss * miss / 2
		}
		return sum
	})
	bounds := target.Bounds{0: target.Interval(100, 1000), 1: target.Interval(0, 2)}
	posterior := target.WithNames(target.Bounded(logLikelihood, bounds), "start", "leak")
	res, err := chain.Run(ctx, posterior, mh.Auto{}, chain.Config{Until: chain.Until{ESS: 1000}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("start %.1e, leak %.2f\n", diagnostics.Mean(res.Param(0)), diagnostics.Mean(res.Param(1)))
	// Output: start 5.0e+02, leak 0.30
}
