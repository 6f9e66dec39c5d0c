package model_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
)

// printMeans fits m, and prints the posterior mean of each element of x.
func printMeans(format string, m *model.Model, x model.Expr) {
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
	values, err := fit.Eval(x, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf(format, values.Mean())
}

// Patients rate their relief from 0 to 3, at four doses. The data are made up.
func ExampleOrderedLogistic() {
	dose := []float64{0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3}
	relief := []int{0, 0, 0, 1, 2, 0, 1, 1, 1, 2, 1, 2, 2, 2, 3, 1, 2, 3, 3, 3}

	m := model.New()
	beta := m.Param("beta", model.Normal(0, 2))
	cutpoints := m.Vector("cutpoints", 3, model.Ordered(model.Normal(0, 5)))
	m.ObserveInts("relief", relief, model.OrderedLogistic(model.Mul(beta, dose), cutpoints))

	atDoses := model.OrderedLogistic(model.Mul(beta, []float64{0, 3}), cutpoints)
	printMeans("P(relief > 1) at the doses 0 and 3: %.1f\n", m, model.Exp(model.LogCCDF(atDoses, 1)))
	// Output: P(relief > 1) at the doses 0 and 3: [0.1 0.9]
}

// Some customers spend nothing, and the rest a log-normal amount. The data are made up.
func ExampleHurdle() {
	spent := []float64{0, 12.5, 0, 0, 31, 8.2, 0, 19.9, 54, 0, 0, 23.4, 0, 15, 0, 0, 41.7, 0, 0, 0}

	m := model.New()
	nothing := m.Param("nothing", model.Beta(1, 1))
	amount := model.LogNormal(m.Param("mu", model.Normal(3, 2)), m.Param("sigma", model.HalfNormal(1)))
	spending := model.Hurdle(nothing, amount)
	m.Observe("spent", spent, spending)

	printMeans("the shares who spend at most 0 and 50: %.1f\n", m, model.Exp(model.LogCDF(spending, []float64{0, 50})))
	// Output: the shares who spend at most 0 and 50: [0.6 0.9]
}

// A river's yearly peaks follow a Gumbel distribution, and its gauge stops at 5 metres.
// The data are made up.
func ExampleCustom() {
	peaks := []float64{3.1, 4.2, 2.8, 5, 3.6, 3.3, 4.7, 2.9, 5, 3.9, 3.4, 3.0}

	standard := func(x model.Expr, args []model.Expr) model.Expr { return model.Div(model.Sub(args[0], x), args[1]) }
	gumbel := model.Custom{
		Name: "Gumbel",
		LogProb: func(x model.Expr, args []model.Expr) model.Expr {
			z := standard(x, args)
			return model.Sub(z, model.Add(model.Exp(z), model.Log(args[1])))
		},
		LogCDF: func(x model.Expr, args []model.Expr) model.Expr { return model.Neg(model.Exp(standard(x, args))) },
	}
	m := model.New()
	peak := gumbel.Dist(m.Param("mu", model.Normal(3, 2)), m.Param("beta", model.HalfNormal(1)))
	m.Observe("peaks", peaks, model.Censored(peak, math.Inf(-1), 5))

	printMeans("the chance of a peak above 5.5: %.1f\n", m, model.Exp(model.LogCCDF(peak, 5.5)))
	// Output: the chance of a peak above 5.5: [0.1]
}
