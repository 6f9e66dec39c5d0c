// Importance estimates two very small probabilities, and then an expectation from
// a good proposal and from a bad one, which the diagnostics expose.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/ergodic-go/ergodic/importance"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat/distuv"
)

func main() {
	ctx, r, cfg := context.Background(), rng.New(1), importance.Config{Draws: 100_000}

	// A part fails when its load, N(100, 4²), exceeds its strength, whose sd is 3.
	fmt.Println("The chance of failure")
	for _, strength := range []float64{130, 200} {
		part := target.Normal([]float64{100, strength}, 4, 3)
		fails := func(x []float64) bool { return x[0] > x[1] }
		likeliest := 100 + (strength-100)*16/25 // of the points where the two are equal
		p, err := importance.Probability(ctx, part, fails, target.Normal([]float64{likeliest, likeliest}, 4, 3), r, cfg)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("  at strength %g: %v, exact %.6g\n", strength, p, math.Erfc((strength-100)/5/math.Sqrt2)/2)
	}

	t3 := target.Func(1, func(x []float64) float64 { return -2 * math.Log1p(x[0]*x[0]/3) })
	cauchy := target.FromUnivariateSource(func(src rand.Source) distuv.RandLogProber {
		return distuv.StudentsT{Sigma: 1, Nu: 1, Src: src}
	})
	fmt.Printf("E|X| under Student's t with 3 degrees of freedom, exact %.6g\n", 2*math.Sqrt(3)/math.Pi)
	for _, proposal := range []struct {
		name string
		target.Distribution
	}{
		{"Cauchy", cauchy},
		{"normal", target.Normal([]float64{0}, 1)},
	} {
		res, err := importance.Sample(ctx, t3, proposal.Distribution, r, cfg)
		if err != nil {
			log.Fatal(err)
		}
		mean, err := res.Mean(func(x []float64) float64 { return math.Abs(x[0]) })
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("  from a %s proposal: %v\n", proposal.name, mean)
	}
}
