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
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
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

// The made-up counts have more zeros than the Poisson model replicates.
func ExamplePredictive() {
	counts := []float64{0, 0, 4, 0, 6, 3, 0, 5, 0, 0, 4, 7, 0, 2, 5, 0}
	m := model.New()
	m.Observe("counts", counts, model.Poisson(m.Param("rate", model.Exponential(0.1))))
	replicated := replicate(m, "counts")

	check := plot.Predictive(counts, replicated, plot.Config{Name: "visits"})
	fmt.Println(check.Write(io.Discard, "png"))
	// Output: <nil>
}

func ExampleBand() {
	dose := []float64{4, 1, 6, 2, 5, 3} // made up
	response := []float64{8.3, 1.7, 11.6, 4.4, 10.2, 5.9}
	m := model.New()
	mean := model.Mul(m.Param("slope", model.Normal(0, 10)), dose)
	m.Observe("response", response, model.Normal(mean, 0.5))
	replicated := replicate(m, "response")

	band := plot.Band(dose, replicated, plot.Config{Name: "response", XName: "dose", Observed: response})
	fmt.Println(band.Write(io.Discard, "png"))
	// Output: <nil>
}

// replicate fits a model, and simulates the named observations from each draw.
func replicate(m *model.Model, name string) [][]float64 {
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	res, err := chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fit, err := posterior.Bind(res.Draws())
	if err != nil {
		log.Fatal(err)
	}
	replicated, err := fit.Predict(name, rng.New(1))
	if err != nil {
		log.Fatal(err)
	}
	return replicated
}
