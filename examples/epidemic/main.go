// Epidemic fits the SIR equations to an outbreak of influenza, and then asks what
// halving the boys' contacts would have done.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
)

// The number of an English boarding school's 763 boys who were in bed on each day from
// 22 January 1978. They are from a figure in "Influenza in a boarding school" (British
// Medical Journal, 4 March 1978, page 587), as the R package outbreaks gives them.
var (
	days  = []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14}
	inBed = []int{3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4}
)

const boys = 763

func main() {
	m := model.New()
	beta := m.Param("beta", model.LogNormal(0, 1))    // contacts a day that would infect
	gamma := m.Param("gamma", model.LogNormal(-1, 1)) // recoveries a day
	m.Derive("R0", model.Div(beta, gamma))

	// sir returns the susceptible and the infected at each time, from one case on day 0.
	sir := func(contacts func(t model.Expr) model.Expr, times []float64) model.Expr {
		return model.ODE(func(t, y model.Expr) model.Expr {
			susceptible, infected := y.At(0), y.At(1)
			infections := model.Mul(model.Div(contacts(t), boys), susceptible, infected)
			return model.Concat(model.Neg(infections), model.Sub(infections, model.Mul(gamma, infected)))
		}, []float64{boys - 1, 1}, 0, times, model.ODEConfig{})
	}
	usual := func(model.Expr) model.Expr { return beta }
	m.ObserveInts("in bed", inBed, model.NegativeBinomial(sir(usual, days).Col(1), m.Param("phi", model.LogNormal(2, 1))))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	res, err := chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Summary())

	fit, err := posterior.Bind(res.Draws())
	if err != nil {
		log.Fatal(err)
	}
	halved := func(t model.Expr) model.Expr { return model.Where(model.Less(t, 3), beta, model.Div(beta, 2)) }
	spared, err := fit.Eval(model.Sub(sir(halved, []float64{100}), sir(usual, []float64{100})).Col(0), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Half the contacts from day 3 would have spared %.0f boys (90%% interval %.0f to %.0f).\n",
		spared.Mean()[0], spared.Quantile(0.05)[0], spared.Quantile(0.95)[0])
}
