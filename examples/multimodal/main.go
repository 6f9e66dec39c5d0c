// Multimodal samples 0.3 N(-5, I) + 0.7 N(5, I/4) in ten dimensions. NUTS misses
// the narrow mode, while parallel tempering and sequential Monte Carlo find its
// weight and the normalising constant. It plots the first coordinate of each.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/diagnostics/plot"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat/distuv"
)

func main() {
	dir := flag.String("dir", "", "the folder for multimodal.png; by default a temporary one")
	flag.Parse()
	ctx, density, reference := context.Background(), zoo.TwoModes(10), target.Normal(make([]float64, 10), 10)
	fmt.Println("           narrow mode    log Z")
	fmt.Println("exact      0.700           0.00")

	nuts, err := chain.Run(ctx, density, hmc.NUTS{}, chain.Config{Seed: 1})
	check(err)
	fmt.Printf("NUTS       %.3f           none, and R-hat is %.3f\n", diagnostics.Mean(inNarrowMode(nuts)), diagnostics.RHat(nuts.Param(0)))

	ladder, err := chain.Run(ctx, density, tempering.Parallel{Reference: reference}, chain.Config{Seed: 1, Draws: 4000})
	check(err)
	logZ, stdErr, err := tempering.LogZ(ladder)
	check(err)
	const row = "%-10s %.3f ± %.3f  %5.2f ± %.2f\n"
	fmt.Printf(row, "tempering", diagnostics.Mean(inNarrowMode(ladder)), diagnostics.MCSEMean(inNarrowMode(ladder)), logZ, stdErr)

	particles, err := smc.Run(ctx, density, nil, smc.Config{Seed: 1, Reference: reference})
	check(err)
	weight, weightErr, err := particles.Mean(narrow)
	check(err)
	logZ, stdErr = particles.LogZ()
	fmt.Printf(row, "SMC", weight, weightErr, logZ, stdErr)

	if *dir == "" {
		*dir, err = os.MkdirTemp("", "multimodal")
		check(err)
	}
	check(os.MkdirAll(*dir, 0o755))
	path := filepath.Join(*dir, "multimodal.png")
	check(plot.Grid(3, histogram("NUTS, with no draw near 5", nuts.Param(0)...), histogram("Parallel tempering", ladder.Param(0)...), histogram("Sequential Monte Carlo", particles.Param(0))).Save(path))
	fmt.Println("The plot is in", path)
}

func narrow(x []float64) float64 {
	if x[0] > 0 {
		return 1
	}
	return 0
}

func inNarrowMode(res *chain.Result) [][]float64 {
	chains := res.Param(0)
	for _, draws := range chains {
		for i := range draws {
			draws[i] = narrow(draws[i:])
		}
	}
	return chains
}

func histogram(title string, chains ...[]float64) *plot.Figure {
	exact := func(x float64) float64 {
		return 0.3*distuv.Normal{Mu: -5, Sigma: 1}.Prob(x) + 0.7*distuv.Normal{Mu: 5, Sigma: 0.5}.Prob(x)
	}
	figure := plot.Histogram(chains, plot.Config{Name: "x[1]", Density: exact, Bins: 60})
	figure.Title, figure.Width, figure.Height = title, 360, 280
	return figure
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
