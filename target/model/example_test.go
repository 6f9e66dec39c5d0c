package model_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/model"
)

func Example() {
	x := []float64{1, 2, 3, 4, 5, 6, 7, 8}
	y := []float64{3.1, 4.8, 7.2, 8.9, 11.0, 13.2, 14.8, 17.1}

	m := model.New()
	alpha := m.Param("alpha", model.Normal(0, 10))
	beta := m.Param("beta", model.Normal(0, 10))
	sigma := m.Param("sigma", model.Exponential(1))
	m.Observe("y", y, model.Normal(model.Add(alpha, model.Mul(beta, x)), sigma))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	res, err := chain.Run(context.Background(), posterior, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s is about %.1f\n", res.Names()[1], diagnostics.Mean(res.Param(1)))
	// Output: beta is about 2.0
}

// Each group has an intercept and a slope, which are correlated.
func ExampleLKJCholesky() {
	group := []int{0, 0, 1, 1, 2, 2}
	x := [][]float64{{1, -1}, {1, 1}, {1, -1}, {1, 1}, {1, -1}, {1, 1}}
	y := []float64{0.2, 1.9, 0.9, 3.4, -0.3, 0.8}

	m := model.New()
	mu := m.Vector("mu", 2, model.Normal(0, 5))
	tau := m.Vector("tau", 2, model.Exponential(1))
	corr := m.Matrix("L", 2, 2, model.LKJCholesky(2))
	effects := m.Matrix("effects", 3, 2, model.MultiNormalCholesky(mu, model.MatMul(model.Diag(tau), corr)))
	m.Observe("y", y, model.Normal(model.Dot(x, effects.Gather(group)), m.Param("sigma", model.Exponential(1))))

	posterior, err := m.Build()
	fmt.Println(posterior.Dim(), posterior.Names()[4:8], err)
	// Output: 12 [L[1,1] L[1,2] L[2,1] L[2,2]] <nil>
}

// A Go loop builds the recursion of a moving average's errors.
func ExampleConcat() {
	y := []float64{0.3, 1.1, 0.4, -0.6, -0.2}

	m := model.New()
	mu := m.Param("mu", model.Normal(0, 10))
	theta := m.Param("theta", model.Uniform(-1, 1))
	mean := []model.Expr{mu}
	for t := range len(y) - 1 {
		mean = append(mean, model.Add(mu, model.Mul(theta, model.Sub(y[t], mean[t]))))
	}
	m.Observe("y", y, model.Normal(model.Concat(mean...), m.Param("sigma", model.Exponential(1))))

	posterior, err := m.Build()
	fmt.Println(posterior.Names(), err)
	// Output: [mu theta sigma] <nil>
}

// The slope changes at an unknown knot.
func ExampleWhere() {
	x := []float64{1, 2, 3, 4, 5, 6}
	y := []float64{0.1, 0.0, 0.2, 1.1, 2.0, 3.1}

	m := model.New()
	knot := m.Param("knot", model.Uniform(1, 6))
	slopes := m.Vector("slopes", 2, model.Normal(0, 1))
	slope := model.Where(model.Less(x, knot), slopes.At(0), slopes.At(1))
	m.Observe("y", y, model.Normal(model.Mul(slope, model.Sub(x, knot)), 0.1))

	posterior, err := m.Build()
	fmt.Println(posterior.Names(), err)
	// Output: [knot slopes[1] slopes[2]] <nil>
}

func ExampleMap() {
	m := model.New()
	x := m.Param("x", model.Flat())
	angle := model.Map(func(x float64) (value, derivative float64) {
		return math.Atan(x), 1 / (1 + x*x)
	}, x)
	m.Factor("angle", angle)

	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	grad := make([]float64, 1)
	fmt.Printf("%.4f %.4f\n", posterior.LogProbGrad(grad, []float64{1}), grad)
	// Output: 0.7854 [0.5000]
}

func ExampleModel_Build() {
	m := model.New()
	effect := m.Vector("effect", 3, model.Normal(0, 1))
	m.Observe("y", []float64{0.5, 1.5}, model.Normal(effect.Gather([]int{1, 3}), 1))
	_, err := m.Build()
	fmt.Println(err)
	// Output: model: "y": Normal: mu: Gather: at position 1, the index 3 is out of range for "effect" (a vector of 3); indices count from 0
}

func ExampleTarget_Start() {
	m := model.New()
	m.Param("sigma", model.Exponential(1))
	m.Vector("mu", 2, model.Ordered(model.Normal(0, 5)))
	posterior, err := m.Build()
	if err != nil {
		log.Fatal(err)
	}
	start, err := posterior.Start(map[string][]float64{"sigma": {2}, "mu": {-3, 3}})
	if err != nil {
		log.Fatal(err)
	}
	cfg := chain.Config{Init: [][]float64{start}}
	fmt.Printf("%.3f\n", cfg.Init)
	// Output: [[0.693 -3.000 1.792]]
}
