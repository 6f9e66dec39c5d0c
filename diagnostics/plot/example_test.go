package plot_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics/plot"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat/distuv"
)

func Example() {
	dir, err := os.MkdirTemp("", "plots")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	res, err := chain.Run(context.Background(), zoo.StdNormal(1), hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}

	cfg := plot.Config{Name: "mu", Density: distuv.UnitNormal.Prob}
	figure := plot.Grid(2, plot.Trace(res.Param(0), cfg), plot.Histogram(res.Param(0), cfg))
	if err := figure.Save(filepath.Join(dir, "mu.svg")); err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure.Width, "×", figure.Height)
	// Output: 1120 × 320
}

func ExamplePairs() {
	res, err := chain.Run(context.Background(), zoo.Funnel(3, 3), hmc.NUTS{}, chain.Config{Seed: 1, Draws: 200})
	if err != nil {
		log.Fatal(err)
	}
	figure := plot.Pairs(res.Draws(), "x[1]", "x[2]")
	figure.Title = "Where the funnel diverges"
	fmt.Println(figure.Write(io.Discard, "svg"))

	// A mistake shows when the figure is written.
	fmt.Println(plot.Pairs(res.Draws(), "tau").Write(io.Discard, "svg"))
	// Output:
	// <nil>
	// plot: no parameter is named "tau"; there are x[1], x[2], x[3]
}
