// Tutorial fits two multilevel models to the CO2 uptake of twelve grass plants,
// checks and compares them, and predicts a new plant. It writes line.html and
// curve.html. docs/tutorial.md explains it.
//
// The data are those of Potvin, Lechowicz and Tardif (1990, Ecology 71, 1389-1400),
// as R's data set CO2 has them, with the columns renamed.
package main

import (
	"context"
	_ "embed"
	"fmt"
	"log"
	"strings"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/diagnostics/plot"
	"github.com/ergodic-go/ergodic/diagnostics/report"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/dataset"
	"github.com/ergodic-go/ergodic/target/model"
)

//go:embed grass.csv
var grass string

func main() {
	data := dataset.Read(strings.NewReader(grass))
	plant, plants := data.Labels("plant")
	conc, uptake := data.Floats("conc"), data.Floats("uptake")
	check(data.Err())

	m := model.New()
	mu, tau := m.Param("mu", model.Normal(30, 20)), m.Param("tau", model.HalfNormal(20))
	alpha := m.Vector("alpha", len(plants), model.Normal(mu, tau))
	m.Label("alpha", plants)
	beta, sigma := m.Param("beta", model.Normal(0, 0.1)), m.Param("sigma", model.HalfNormal(10))
	m.Observe("uptake", uptake, model.Normal(model.Add(alpha.Gather(plant), model.Mul(beta, model.Sub(conc, 500))), sigma))
	posterior := must(m.Build())

	res := must(chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1}))
	fmt.Println(res.Summary())

	line, r := must(posterior.Bind(res.Draws())), rng.New(1)
	band := plot.Band(conc, must(line.Predict("uptake", r)), plot.Config{Name: "uptake", XName: "conc", Observed: uptake})
	check(report.Save("line.html", res.Draws(), report.Config{Figures: []*plot.Figure{band}}))

	m = model.New()
	mu, tau = m.Param("mu", model.Normal(3.5, 1)), m.Param("tau", model.HalfNormal(1))
	plateau := m.Vector("plateau", len(plants), model.LogNormal(mu, tau))
	m.Label("plateau", plants)
	scale, sigma := m.Param("scale", model.LogNormal(5, 1)), m.Param("sigma", model.HalfNormal(10))
	uptakeOf := func(plateau model.Expr, conc []float64) model.Dist {
		share := model.Sub(1, model.Exp(model.Div(model.Neg(conc), scale)))
		return model.Normal(model.Mul(plateau, share), sigma)
	}
	m.Observe("uptake", uptake, uptakeOf(plateau.Gather(plant), conc))
	posterior = must(m.Build())

	prior := must(must(posterior.Prior(4000, r)).Predict("uptake", r))
	fmt.Printf("\nBefore the data, 90%% of uptakes lie between %.0f and %.0f.\n\n", diagnostics.Quantile(prior, 0.05), diagnostics.Quantile(prior, 0.95))

	res = must(chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1}))
	fmt.Println(must(res.Summary().Select("mu", "tau", "scale", "sigma")))
	curve := must(posterior.Bind(res.Draws()))
	fmt.Println()

	newConc := []float64{100, 300, 1000}
	newPlateau := model.Draw(model.LogNormal(mu, tau))
	predicted := must(curve.Eval(model.Draw(uptakeOf(newPlateau, newConc)), r))
	fmt.Printf("A new plant at %v: from %.0f to %.0f\n", newConc, predicted.Quantile(0.05), predicted.Quantile(0.95))

	known := must(curve.Eval(model.Draw(uptakeOf(plateau.At(0), newConc)), r))
	fmt.Printf("Plant %s at %v: from %.0f to %.0f\n\n", plants[0], newConc, known.Quantile(0.05), known.Quantile(0.95))

	fmt.Println(must(diagnostics.CompareModels(map[string]*diagnostics.LOOResult{
		"line": must(line.LOO()), "curve": must(curve.LOO()),
	})))

	band = plot.Band(conc, must(curve.Predict("uptake", r)), plot.Config{Name: "uptake", XName: "conc", Observed: uptake})
	check(report.Save("curve.html", res.Draws(), report.Config{Figures: []*plot.Figure{band, plot.Forest(res.Draws(), "plateau")}}))
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
