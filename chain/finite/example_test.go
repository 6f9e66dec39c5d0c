package finite_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain/finite"
	"github.com/ergodic-go/ergodic/rng"
)

func Example() {
	weather, err := finite.FromRows([][]float64{
		{0.9, 0.1}, // from dry
		{0.5, 0.5}, // from wet
	})
	if err != nil {
		log.Fatal(err)
	}
	steps, err := weather.MixingTime(context.Background(), 0.01)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("stationary %.3f, reached within 1%% in %d steps\n", weather.Stationary()[0], steps)

	days := make([]int, 12)
	if err := weather.Simulate(days, 1, rng.New(2)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(days)
	// Output:
	// stationary [0.833 0.167], reached within 1% in 5 steps
	// [1 1 1 0 0 0 0 0 0 0 0 0]
}

func ExampleChain_Classes() {
	ruin, err := finite.FromRows([][]float64{
		{1, 0, 0, 0},
		{0.5, 0, 0.5, 0},
		{0, 0.5, 0, 0.5},
		{0, 0, 0, 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, class := range ruin.Classes() {
		fmt.Printf("%+v\n", class)
	}
	// Output:
	// {States:[0] Recurrent:true Period:1}
	// {States:[1 2] Recurrent:false Period:2}
	// {States:[3] Recurrent:true Period:1}
}

func ExampleMetropolis() {
	walk, err := finite.FromRows([][]float64{{0, 0.5, 0.5}, {0.5, 0, 0.5}, {0.5, 0.5, 0}})
	if err != nil {
		log.Fatal(err)
	}
	sampler, err := finite.Metropolis([]float64{1, 2, 5}, walk)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %v\n", sampler.Stationary()[0], sampler.Reversible())
	// Output: [0.125 0.250 0.625] true
}
