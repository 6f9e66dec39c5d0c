package model_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// The data in these examples are made up.

func orExit[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func ExampleModel_Label() {
	counties := []string{"Hennepin", "St. Louis"}

	m := model.New()
	m.Vector("alpha", len(counties), model.Normal(0, 1))
	m.Label("alpha", counties)
	m.Matrix("b", len(counties), 2, model.Normal(0, 1))
	m.Label("b", counties, []string{"floor", "age"})

	fmt.Printf("%q\n", orExit(m.Build()).Names()[:4])
	// Output: ["alpha[Hennepin]" "alpha[St. Louis]" "b[Hennepin,floor]" "b[Hennepin,age]"]
}

// The draws come from files, which another process may have written.
func ExampleTarget_Bind() {
	m := model.New()
	rate := m.Param("rate", model.Gamma(2, 1))
	m.ObserveInts("faults", []int{3, 13}, model.Poisson(model.Mul(rate, []float64{1, 4})))
	posterior := orExit(m.Build())

	dir := orExit(os.MkdirTemp("", "draws"))
	defer func() { _ = os.RemoveAll(dir) }()
	paths := orExit(stancsv.WriteFiles(dir, orExit(chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1}))))

	table := orExit(stancsv.ReadFiles(paths...))
	fit := orExit(posterior.Bind(table.Draws))
	faults := orExit(fit.Eval(model.Draw(model.Poisson(model.Mul(rate, []float64{1, 2}))), rng.New(1)))
	fmt.Printf("Expect %.0f faults in one and in two years.\n", faults.Mean())
	// Output: Expect [3 6] faults in one and in two years.
}

func ExampleTarget_Prior() {
	m := model.New()
	m.Observe("cured", model.Floats([]bool{true, false, true}), model.Bernoulli(m.Param("p", model.Beta(2, 8))))

	r := rng.New(1)
	prior := orExit(orExit(m.Build()).Prior(4000, r))
	fmt.Printf("The prior expects %.1f to be cured.\n", diagnostics.Mean(orExit(prior.Predict("cured", r))))
	// Output: The prior expects 0.2 to be cured.
}

// A forecast of an autoregression has fresh noise at each step.
func ExampleDraw() {
	y := []float64{128, 63.8, 32.2, 15.9, 8.1}

	m := model.New()
	phi, sigma := m.Param("phi", model.Uniform(-1, 1)), m.Param("sigma", model.LogNormal(-1.5, 0.5))
	m.Observe("y", y[1:], model.Normal(model.Mul(phi, y[:len(y)-1]), sigma))
	posterior := orExit(m.Build())
	fit := orExit(posterior.Bind(orExit(chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})).Draws()))

	next, path := model.Const(y[len(y)-1]), []model.Expr{}
	for range 3 {
		next = model.Draw(model.Normal(model.Mul(phi, next), sigma))
		path = append(path, next)
	}
	forecast := orExit(fit.Eval(model.Concat(path...), rng.New(1)))
	fmt.Printf("%.0f\n", forecast.Quantile(0.5))
	// Output: [4 2 1]
}
