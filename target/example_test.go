package target_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat"
)

// The chance of success after 20 successes and 80 failures, under a flat prior.
func ExampleBounded() {
	density := target.GradFunc(1, func(grad, x []float64) float64 {
		p := x[0]
		grad[0] = 20/p - 80/(1-p)
		return 20*math.Log(p) + 80*math.Log(1-p)
	})
	posterior := target.Bounded(target.WithNames(density, "p"), target.Bounds{0: target.Interval(0, 1)})

	res, err := chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s is about %.1f\n", res.Names()[0], stat.Mean(res.Param(0)[0], nil))
	// Output: p is about 0.2
}

func ExampleCheckGradient() {
	density := target.GradFunc(2, func(grad, x []float64) float64 {
		grad[0] = -2 * x[0]
		grad[1] = -x[1] // a factor of 2 is missing
		return -x[0]*x[0] - x[1]*x[1]
	})
	fmt.Println(target.CheckGradient(target.WithNames(density, "mu", "nu"), []float64{0.3, 0.7}))
	// Output: target: the gradient is wrong: coordinate 1 (nu) is -0.7, but finite differences give -1.4
}

func ExampleFiniteDiff() {
	density := target.FiniteDiff(target.Func(1, func(x []float64) float64 { return -math.Cosh(x[0]) }))
	grad := make([]float64, 1)
	density.LogProbGrad(grad, []float64{1})
	fmt.Printf("%.6f, exactly %.6f\n", grad[0], -math.Sinh(1))
	// Output: -1.175201, exactly -1.175201
}

func ExampleNewPosterior() {
	prior := target.Normal([]float64{0}, 10)
	likelihood := target.Func(1, func(x []float64) float64 { return -math.Abs(3 - x[0]) })
	posterior := target.NewPosterior(prior, likelihood)
	fmt.Printf("%.3f\n", posterior.LogProb([]float64{0}))
	// Output: -6.222
}

// funnel is x[0] ~ Normal(0, 3) with the effects x[1], x[2] ~ Normal(0, exp(x[0]/2)).
type funnel struct{ target.Differentiable }

func (funnel) Effects() []target.Effects {
	location, scale := []float64{0}, []float64{1}
	return []target.Effects{{
		Coords: []int{1, 2},
		LocationScale: func(x []float64) (_, _ []float64) {
			scale[0] = math.Exp(x[0] / 2)
			return location, scale
		},
		AddGrad: func(grad, _, byScale []float64) { grad[0] += byScale[0] * scale[0] / 2 },
	}}
}

// Once NUTS knows the effects, Neal's funnel is as easy as a normal.
func ExampleHierarchical() {
	density := target.GradFunc(3, func(grad, x []float64) float64 {
		precision, squares := math.Exp(-x[0]), x[1]*x[1]+x[2]*x[2]
		grad[0] = -x[0]/9 - 1 + precision*squares/2
		grad[1], grad[2] = -precision*x[1], -precision*x[2]
		return -x[0]*x[0]/18 - x[0] - precision*squares/2
	})
	res, err := chain.Run(context.Background(), funnel{density}, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("sd %.0f, with %d divergences\n", res.Summary().Rows[0].SD, res.Divergences())
	// Output: sd 3, with 0 divergences
}
