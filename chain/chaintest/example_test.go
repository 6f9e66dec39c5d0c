package chaintest_test

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat/distuv"
)

// A proposal that multiplies x must return the Jacobian as its log ratio.
func ExampleInvariance() {
	density := zoo.Exponential()
	for _, jacobian := range []float64{1, 0} {
		stretch := proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
			logFactor := r.NormFloat64()
			dst[0] = x[0] * math.Exp(logFactor)
			return jacobian * logFactor
		})
		err := chaintest.Invariance(context.Background(), density, density.Exact, mh.Metropolis{Proposal: stretch}, chaintest.Config{})
		fmt.Println("biased:", errors.Is(err, chaintest.ErrBiased))
	}
	// Output:
	// biased: false
	// biased: true
}

// A Gibbs conditional for the rate of a Poisson count, whose prior is Gamma(2, 1).
func ExampleGeweke() {
	model := chaintest.Model{
		Dim:   1,
		Prior: func(dst []float64, r *rng.Rand) { dst[0] = distuv.Gamma{Alpha: 2, Beta: 1, Src: r}.Rand() },
		Simulate: func(x []float64, r *rng.Rand) []float64 {
			return []float64{distuv.Poisson{Lambda: x[0], Src: r}.Rand()}
		},
		Posterior: func(data []float64) (target.LogDensity, chain.Method) {
			rate := gibbs.Block{Coords: []int{0}, Draw: func(dst, _ []float64, r *rng.Rand) {
				dst[0] = distuv.Gamma{Alpha: 2 + data[0], Beta: 2, Src: r}.Rand()
			}}
			return target.Space(1), gibbs.Sampler{Blocks: []gibbs.Block{rate}}
		},
	}
	fmt.Println(chaintest.Geweke(context.Background(), model, chaintest.Config{}))
	// Output: <nil>
}

// A whole run on the mean of a normal, whose prior is N(0, 1).
func ExampleCalibration() {
	model := chaintest.Model{
		Dim:      1,
		Prior:    func(dst []float64, r *rng.Rand) { dst[0] = r.NormFloat64() },
		Simulate: func(x []float64, r *rng.Rand) []float64 { return []float64{x[0] + r.NormFloat64()} },
		Posterior: func(data []float64) (target.LogDensity, chain.Method) {
			return target.Func(1, func(x []float64) float64 {
				return -(x[0]*x[0] + (data[0]-x[0])*(data[0]-x[0])) / 2
			}), gibbs.Sampler{}
		},
	}
	fmt.Println(chaintest.Calibration(context.Background(), model, chaintest.Config{Warmup: 100}))
	// Output: <nil>
}
