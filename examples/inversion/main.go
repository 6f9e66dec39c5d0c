// Inversion draws from three distributions, known by a quantile function, a CDF
// and an unnormalised density. All draws come from a golang.org/x/exp/rand source.
package main

import (
	"fmt"
	"log"
	"math"

	"golang.org/x/exp/rand" //nolint:staticcheck // deprecated, and still supported here
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

func main() {
	r := rng.Wrap(rand.NewSource(1))
	inf := math.Inf(1)
	fmt.Printf("%-32s %8s %8s %8s\n", "mean of", "estimate", "std err", "exact")

	exponential, err := variate.NewInversion(distuv.Exponential{Rate: 2})
	check(err)
	report("an exponential, by its quantiles", exponential, 0.5, r)

	// Rainfall is 0 on 70% of days, and exponential with mean 5 on the others.
	rainCDF := func(x float64) float64 { return 1 - 0.3*math.Exp(-x/5) }
	rain, err := variate.NewCDFInversion(rainCDF, 0, inf, variate.CDFConfig{})
	check(err)
	report("rainfall, by its CDF", rain, 1.5, r)

	logDensity := func(x float64) float64 { return -x*x + math.Log(2+math.Sin(5*x)+math.Sin(2*x)) }
	wiggly, err := variate.NewDensityInversion(logDensity, -inf, inf)
	check(err)
	report("a wiggly density, by quadrature", wiggly, 0.186353, r)

	fmt.Printf("\nintegral of the wiggly density: %.9f, exact %.9f\n", math.Exp(wiggly.LogZ()), 2*math.SqrtPi)
}

func report(name string, s variate.Sampler, exact float64, r *rng.Rand) {
	draws := make([]float64, 200_000)
	check(variate.Fill(draws, s, r))
	mean, sd := stat.MeanStdDev(draws, nil)
	fmt.Printf("%-32s %8.4f %8.4f %8.4f\n", name, mean, stat.StdErr(sd, float64(len(draws))), exact)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
