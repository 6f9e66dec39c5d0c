// Tutorial fits two models to the stopping distances of 50 cars (Ezekiel,
// 1930), checks and compares them, and predicts. docs/tutorial.md explains it.
package main

import (
	"context"
	_ "embed"
	"encoding/csv"
	"fmt"
	"log"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

//go:embed cars.csv
var cars string

func main() {
	var speed, distance []float64
	for _, row := range must(csv.NewReader(strings.NewReader(cars)).ReadAll())[1:] {
		speed = append(speed, must(strconv.ParseFloat(row[0], 64)))
		distance = append(distance, must(strconv.ParseFloat(row[1], 64)))
	}

	m := model.New()
	at15 := m.Param("at15", model.Normal(50, 50))
	slope := m.Param("slope", model.Normal(0, 10))
	sigma := m.Param("sigma", model.Positive(model.Normal(0, 50)))
	mean := model.Add(at15, model.Mul(slope, model.Sub(speed, 15)))
	m.Observe("distance", distance, model.Normal(mean, sigma))
	line := must(m.Build())

	res := must(chain.Run(context.Background(), line, hmc.NUTS{}, chain.Config{Seed: 1}))
	fmt.Println(res.Summary())

	r := rng.New(1)
	replicas := must(line.Predict(res.Matrix(), "distance", r))
	impossible := 0
	for _, replica := range replicas {
		if slices.Min(replica) < 0 {
			impossible++
		}
	}
	fmt.Printf("%d%% of simulated data sets hold a negative distance.\n\n", 100*impossible/len(replicas))

	m = model.New()
	scale := m.Param("at15", model.LogNormal(4, 1))
	power := m.Param("power", model.Normal(2, 1))
	shape := m.Param("shape", model.Gamma(2, 0.1))
	stopping := func(speed []float64) model.Dist {
		mean := model.Mul(scale, model.Pow(model.Div(speed, 15), power))
		return model.Gamma(shape, model.Div(shape, mean))
	}
	m.Observe("distance", distance, stopping(speed))
	curve := must(m.Build())
	curveRes := must(chain.Run(context.Background(), curve, hmc.NUTS{}, chain.Config{Seed: 1}))
	fmt.Println(curveRes.Summary())

	lineLOO := must(diagnostics.LOO(must(line.LogLikelihood(res.Matrix())), diagnostics.LOOConfig{}))
	curveLOO := must(diagnostics.LOO(must(curve.LogLikelihood(curveRes.Matrix())), diagnostics.LOOConfig{}))
	fmt.Println(curveLOO)
	gain, stdErr, err := diagnostics.CompareLOO(curveLOO, lineLOO)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("The curve gains %.1f ± %.1f in expected log density.\n\n", gain, stdErr)

	newSpeed := []float64{10, 20, 30}
	predicted := must(curve.PredictNew(curveRes.Matrix(), stopping(newSpeed), r))
	for j, v := range newSpeed {
		var feet []float64
		for _, draw := range predicted {
			feet = append(feet, draw[j])
		}
		slices.Sort(feet)
		fmt.Printf("At %g mph, 90%% of cars stop in %.0f to %.0f feet.\n", v, feet[len(feet)/20], feet[len(feet)*19/20])
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
