package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// A drug is absorbed from the gut into the blood, and then eliminated. The data are made up.
func ExampleODE() {
	hours := []float64{0.5, 1, 2, 4, 6, 9, 12}
	measured := []float64{4.4, 6.1, 7.2, 5.1, 3.7, 1.95, 1.1}

	m := model.New()
	absorption := m.Param("absorption", model.LogNormal(0, 0.5))
	elimination := m.Param("elimination", model.LogNormal(-2, 0.5))
	slope := func(_, y model.Expr) model.Expr {
		absorbed := model.Mul(absorption, y.At(0))
		return model.Concat(model.Neg(absorbed), model.Sub(absorbed, model.Mul(elimination, y.At(1))))
	}
	amounts := model.ODE(slope, []float64{10, 0}, 0, hours, model.ODEConfig{})
	m.Observe("blood", measured, model.LogNormal(model.Log(amounts.Col(1)), 0.05))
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
	later, err := fit.Eval(model.ODE(slope, []float64{10, 0}, 0, []float64{16, 24}, model.ODEConfig{}).Col(1), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("in the blood after 16 and 24 hours: %.1f\n", later.Mean())
	// Output:
	// in the blood after 16 and 24 hours: [0.5 0.1]
}

// A machine is either sound or worn, and then makes more faults a day. The data are made up.
func ExampleHiddenMarkov() {
	faults := []int{1, 0, 2, 1, 0, 1, 2, 0, 9, 7, 11, 8, 6, 10, 1, 0, 2, 1, 1, 0, 1, 8, 9, 12}

	m := model.New()
	transitions := m.Matrix("transitions", 2, 2, model.Dirichlet(1))
	rate := m.Vector("rate", 2, model.Ordered(model.LogNormal(1, 1)))
	sound, worn := model.Poisson(rate.At(0)), model.Poisson(rate.At(1))
	series := model.HiddenMarkov([]float64{0.5, 0.5}, transitions, sound, worn)
	m.ObserveInts("faults", faults, series)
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

	states := model.StateProbs(series, faults)
	isWorn, err := fit.Eval(states.Col(1), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("worn: %.0f\n", isWorn.Mean())

	tomorrow := model.MatMul(states.At(len(faults)-1), transitions)
	week, err := fit.Eval(model.Draw(model.HiddenMarkov(tomorrow, transitions, sound, worn), 7), rng.New(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("faults to expect tomorrow: %.0f\n", week.Mean()[0])
	// Output:
	// worn: [0 0 0 0 0 0 0 0 1 1 1 1 1 1 0 0 0 0 0 0 0 1 1 1]
	// faults to expect tomorrow: 7
}
