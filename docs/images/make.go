//go:build ignore

// Make draws the picture in the README. Run it from the top of the repository:
//
//	go run docs/images/make.go
package main

import (
	"context"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics/plot"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func main() {
	bumps := zoo.Wiggly()
	res, err := chain.Run(context.Background(), bumps, hmc.NUTS{}, chain.Config{Seed: 1, Draws: 10000})
	if err != nil {
		log.Fatal(err)
	}
	draws := res.Param(0)
	var first [][]float64
	for _, x := range draws {
		first = append(first, x[:60])
	}
	cfg := plot.Config{Name: "x", Density: func(x float64) float64 {
		return math.Exp(bumps.LogProb([]float64{x}) - bumps.LogZ)
	}}
	figure := plot.Grid(3, plot.Trace(first, cfg), plot.Histogram(draws, cfg), plot.Rank(draws, cfg))
	figure.Width, figure.Height = 900, 230
	if err := figure.Save("docs/images/draws.png"); err != nil {
		log.Fatal(err)
	}
}
