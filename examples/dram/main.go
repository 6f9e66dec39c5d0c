// Dram fits a nonlinear model without a gradient: the rate of an enzyme's reaction,
// top·c/(half+c) at concentration c. The two parameters differ in scale by a factor
// of a million, and lie on a curved ridge, since the data stop short of saturation.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/integrate/quad"
)

// Made-up data, with a known error. The priors are flat up to these limits.
var (
	concentrations = []float64{0.0002, 0.0004, 0.0006, 0.0009, 0.0012, 0.0016, 0.0020, 0.0025}
	rates          = []float64{160, 365, 440, 655, 720, 905, 975, 1130}
)

const noise, maxTop, maxHalf = 40, 5000, 0.01

func logPosterior(p []float64) (sum float64) {
	top, half := p[0], p[1]
	if top < 0 || top > maxTop || half < 0 || half > maxHalf {
		return math.Inf(-1)
	}
	for i, c := range concentrations {
		miss := (rates[i] - top*c/(half+c)) / noise
		sum -= miss * miss / 2
	}
	return sum
}

func main() {
	posterior := target.WithNames(target.Func(2, logPosterior), "top", "half")
	res, err := chain.Run(context.Background(), posterior, mh.DRAM{}, chain.Config{Draws: 20000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	mass := integrate(func([]float64) float64 { return 1 })
	for i, name := range res.Names() {
		draws, exact := res.Param(i), integrate(func(p []float64) float64 { return p[i] })/mass
		fmt.Printf("%-4s  mean %.5g ± %.2g, exact %.5g; R-hat %.3f\n", name, diagnostics.Mean(draws), diagnostics.MCSEMean(draws), exact, diagnostics.RHat(draws))
	}
}

// integrate returns the integral of f times the posterior, by quadrature.
func integrate(f func(p []float64) float64) float64 {
	return quad.Fixed(func(half float64) float64 {
		return quad.Fixed(func(top float64) float64 {
			p := []float64{top, half}
			return f(p) * math.Exp(logPosterior(p))
		}, 0, maxTop, 400, nil, 0)
	}, 0, maxHalf, 200, nil, 0)
}
