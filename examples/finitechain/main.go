// Finitechain analyses a Markov chain on three states, checks its stationary
// distribution by simulation, and turns it into a sampler of another target.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/ergodic-go/ergodic/chain/finite"
	"github.com/ergodic-go/ergodic/rng"
)

func main() {
	c, err := finite.FromRows([][]float64{
		{0.2, 0.6, 0.2},
		{0.1, 0.3, 0.6},
		{0.5, 0.1, 0.4},
	})
	check(err)
	report("The chain", c)

	sampler, err := finite.Metropolis([]float64{1, 2, 7}, c)
	check(err)
	report("\nIts Metropolis-Hastings chain for the target 1:2:7", sampler)
}

func report(title string, c *finite.Chain) {
	steps, err := c.MixingTime(context.Background(), 0.01)
	check(err)
	fmt.Println(title)
	fmt.Printf("irreducible %v, period %d, reversible %v, within 1%% of stationary after %d steps\n",
		c.Irreducible(), c.Period(), c.Reversible(), steps)

	path := make([]int, 1_000_000)
	check(c.Simulate(path, 0, rng.New(1)))
	visits := make([]float64, c.States())
	for _, state := range path {
		visits[state]++
	}
	fmt.Println("state  share of visits   exact")
	for state, exact := range c.Stationary()[0] {
		fmt.Printf("%5d %16.4f %7.4f\n", state, visits[state]/float64(len(path)), exact)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
