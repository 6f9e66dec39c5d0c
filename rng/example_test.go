package rng_test

import (
	"fmt"
	"log"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/rng"
)

func Example() {
	r := rng.New(1)
	z := make([]float64, 3)
	r.FillNorm(z)
	fmt.Printf("%.4f %.4f %d\n", z, r.Float64(), r.IntN(6))
	// Output: [-0.4814 -1.1879 0.3915] 0.7462 1
}

// One stream a task gives the same results however the tasks are scheduled.
func ExampleStream() {
	var results [3]float64
	var tasks sync.WaitGroup
	for id := range results {
		tasks.Go(func() { results[id] = rng.Stream(42, uint64(id)).Float64() })
	}
	tasks.Wait()
	fmt.Printf("%.4f\n", results)
	// Output: [0.9542 0.6588 0.3413]
}

func ExampleWrap() {
	r := rng.Wrap(rand.NewPCG(1, 2))
	fmt.Println(r.Uint64() == rand.NewPCG(1, 2).Uint64())
	// Output: true
}

// A *Rand is a Source for gonum's distributions.
func ExampleRand_gonum() {
	waiting := distuv.Weibull{K: 2, Lambda: 10, Src: rng.New(1)}
	fmt.Printf("%.2f\n", waiting.Rand())
	// Output: 4.48
}

func ExampleRand_MarshalBinary() {
	r := rng.New(7)
	saved, err := r.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	var resumed rng.Rand
	if err := resumed.UnmarshalBinary(saved); err != nil {
		log.Fatal(err)
	}
	fmt.Println(resumed.NormFloat64() == r.NormFloat64())
	// Output: true
}
