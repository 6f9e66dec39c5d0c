package chain_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/stat"
)

func ExampleRun() {
	density := target.GradFunc(1, func(grad, x []float64) float64 {
		grad[0] = 3 - x[0]
		return -(x[0] - 3) * (x[0] - 3) / 2
	})
	res, err := chain.Run(context.Background(), density, hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	x := res.Param(0)
	fmt.Printf("mean %.0f, R-hat %.1f\n", stat.Mean(slices.Concat(x...), nil), diagnostics.RHat(x))
	// Output: mean 3, R-hat 1.0
}

// barker is a method of one's own: a random walk under Barker's rule, which
// accepts y from x with probability π(y) / (π(x) + π(y)).
type barker struct{ scale float64 }

func (m barker) NewKernel(t target.LogDensity) (chain.Kernel, error) {
	return &barkerKernel{m.scale, make([]float64, t.Dim())}, nil
}

type barkerKernel struct {
	scale float64
	y     []float64
}

func (k *barkerKernel) Step(s *chain.State, r *rng.Rand) error {
	for i, x := range s.X() {
		k.y[i] = x + k.scale*r.NormFloat64()
	}
	logProb := s.Eval(k.y)
	if r.Float64() < 1/(1+math.Exp(s.LogProb()-logProb)) {
		s.Move(k.y, logProb, nil)
	}
	return nil
}

func ExampleKernel() {
	res, err := chain.Run(context.Background(), target.Normal([]float64{3}, 1), barker{scale: 2}, chain.Config{Draws: 20_000})
	if err != nil {
		log.Fatal(err)
	}
	mean, sd := stat.MeanStdDev(slices.Concat(res.Param(0)...), nil)
	fmt.Printf("mean %.1f, sd %.1f\n", mean, sd)
	// Output: mean 3.0, sd 1.0
}
