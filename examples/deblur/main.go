// Deblur recovers a signal on [0, 1] from five blurred and noisy readings, with a
// Brownian motion as its prior. As the grid is refined, pCN keeps its acceptance
// rate, and that of a random walk with the same step falls to zero.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

var readings = []float64{0.3, 0.8, 0.9, 0.4, 0.1}

const noise, blurWidth, step = 0.2, 0.1, 0.3

func main() {
	fmt.Println("points  accepted by pCN  by a walk  signal at ½     exact")
	for _, points := range []int{10, 100, 1000} {
		blur := blurs(points)
		likelihood := target.Func(points, func(x []float64) (sum float64) {
			for i, weights := range blur {
				miss := (readings[i] - floats.Dot(weights, x)) / noise
				sum -= miss * miss / 2
			}
			return sum
		})
		// pCN needs only draws from the prior, and never its density.
		prior := target.NormalFromSampler(make([]float64, points), brownian)
		pcn := run(target.NewPosterior(prior, likelihood), mh.PCN{StepSize: step}, nil)

		walk := proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
			brownian(dst, r)
			floats.AddScaledTo(dst, x, step, dst)
			return 0
		})
		start := [][]float64{pcn.Chain(0).RawRowView(0)}
		plain := run(target.NewPosterior(target.Func(points, logBrownian), likelihood), mh.Metropolis{Proposal: walk}, start)

		middle := pcn.Param(points/2 - 1)
		fmt.Printf("%6d  %15.3f  %9.3f  %.3f ± %.3f  %.3f\n", points, rate(pcn), rate(plain),
			diagnostics.Mean(middle), diagnostics.MCSEMean(middle), exactMiddle(blur))
	}
}

func run(t target.LogDensity, m chain.Method, start [][]float64) *chain.Result {
	res, err := chain.Run(context.Background(), t, m, chain.Config{Chains: 2, Warmup: 500, Draws: 500, Thin: 10, Init: start, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	return res
}

func rate(res *chain.Result) (mean float64) {
	stats := res.Stats(0)
	for _, s := range stats {
		mean += s.Accept / float64(len(stats))
	}
	return mean
}

func brownian(dst []float64, r *rng.Rand) {
	r.FillNorm(dst)
	floats.Scale(1/math.Sqrt(float64(len(dst))), floats.CumSum(dst, dst))
}

func logBrownian(x []float64) float64 {
	rises := floats.Distance(x[1:], x[:len(x)-1], 2)
	return -float64(len(x)) * (x[0]*x[0] + rises*rises) / 2
}

// blurs returns each reading's weights on the grid.
func blurs(points int) (blur [][]float64) {
	for i := range readings {
		kernel := distuv.Normal{Mu: (float64(i) + 0.5) / float64(len(readings)), Sigma: blurWidth}
		weights := make([]float64, points)
		for j := range weights {
			weights[j] = kernel.Prob(float64(j+1)/float64(points)) / float64(points)
		}
		blur = append(blur, weights)
	}
	return blur
}

// exactMiddle conditions the prior on the readings. Both they and the signal at ½
// are sums of the motion's independent increments.
func exactMiddle(blur [][]float64) float64 {
	n, points := len(blur), len(blur[0])
	byIncrement, middle := mat.NewDense(n, points, nil), mat.NewVecDense(points, nil)
	for j := range points {
		for i, weights := range blur {
			byIncrement.Set(i, j, floats.Sum(weights[j:]))
		}
		if j < points/2 {
			middle.SetVec(j, 1)
		}
	}
	var cov mat.Dense
	cov.Mul(byIncrement, byIncrement.T())
	for i := range n {
		cov.Set(i, i, cov.At(i, i)+noise*noise*float64(points))
	}
	var weights mat.VecDense
	if err := weights.SolveVec(&cov, mat.NewVecDense(n, readings)); err != nil {
		log.Fatal(err)
	}
	return mat.Inner(&weights, byIncrement, middle)
}
