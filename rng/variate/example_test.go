package variate_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

func ExampleNewInversion() {
	sampler, err := variate.NewInversion(distuv.Exponential{Rate: 2})
	if err != nil {
		log.Fatal(err)
	}
	draws := make([]float64, 10_000)
	if err := variate.Fill(draws, sampler, rng.New(1)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.1f\n", stat.Mean(draws, nil))
	// Output: mean 0.5
}

// Rainfall is 0 on 70% of days, and exponential on the others.
func ExampleNewCDFInversion() {
	cdf := func(x float64) float64 { return 1 - 0.3*math.Exp(-x) }
	rain, err := variate.NewCDFInversion(cdf, 0, math.Inf(1), variate.CDFConfig{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("median %.3f, 90%% below %.3f\n", rain.Quantile(0.5), rain.Quantile(0.9))
	// Output: median 0.000, 90% below 1.099
}

func ExampleNewDensityInversion() {
	logDensity := func(x float64) float64 { return -x*x + math.Log(2+math.Sin(5*x)+math.Sin(2*x)) }
	sampler, err := variate.NewDensityInversion(logDensity, math.Inf(-1), math.Inf(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("integral %.6f, a draw %.2f\n", math.Exp(sampler.LogZ()), sampler.Rand(rng.New(1)))
	// Output: integral 3.544908, a draw 0.69
}

func ExampleTruncate() {
	tail, err := variate.Truncate(distuv.UnitNormal, 38, math.Inf(1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("median %.3f, log probability %.1f\n", tail.Quantile(0.5), tail.LogZ())
	// Output: median 38.018, log probability -726.6
}

func ExampleCategorical_ResetLog() {
	var choice variate.Categorical
	if err := choice.ResetLog([]float64{-5000, -1200, math.Inf(-1)}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(choice.Rand(rng.New(1)))
	// Output: 1
}

func ExampleAncestral() {
	joint := variate.Ancestral{
		variate.Marginal(variate.Gamma{Shape: 3, Rate: 1}),
		func(earlier []float64, r *rng.Rand) float64 { return r.ExpFloat64() / earlier[0] },
	}
	r, x, sum := rng.New(1), make([]float64, 2), 0.0
	for range 10_000 {
		if err := joint.Draw(x, r); err != nil {
			log.Fatal(err)
		}
		sum += x[1]
	}
	fmt.Printf("mean wait %.1f\n", sum/10_000)
	// Output: mean wait 0.5
}

func ExampleUnderGraph() {
	point := variate.Ancestral{
		variate.Marginal(variate.SamplerFunc((*rng.Rand).ExpFloat64)),
		variate.UnderGraph(func(x []float64) float64 { return math.Exp(-x[0]) }),
	}
	xy := make([]float64, 2)
	if err := point.Draw(xy, rng.New(1)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(xy[1] < math.Exp(-xy[0]))
	// Output: true
}

func ExampleCongruential() {
	g, err := variate.NewCongruential(5, 3, 8, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Next(), g.Next(), g.Next(), g.Float64())
	// Output: 3 2 5 0.5
}
