package diagnostics_test

import (
	"fmt"
	"log"
	"math"
	"os"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/rng"
)

// normalChains stands in for a sampler: a chain of 1000 normal draws for each mean.
func normalChains(r *rng.Rand, means ...float64) [][]float64 {
	chains := make([][]float64, len(means))
	for c, mean := range means {
		for range 1000 {
			chains[c] = append(chains[c], mean+r.NormFloat64())
		}
	}
	return chains
}

func ExampleSummarize() {
	r := rng.New(1)
	alpha, beta := normalChains(r, 0, 0, 0, 0), normalChains(r, 5, 5, 5, 5)

	summary, err := diagnostics.Summarize(diagnostics.Draws{
		Names:  []string{"alpha", "beta"},
		Params: [][][]float64{alpha, beta}, // each is chains × draws
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary)
	// Output:
	// variable   mean     sd      q5  median    q95  mcse_mean  ess_bulk  ess_tail   rhat
	// alpha     0.003  0.994  -1.643   0.010  1.632      0.016      4055      3933  1.000
	// beta      4.975  0.999   3.292   4.984  6.618      0.016      3984      3766  1.000
	//
	// No problems found in 4 chains of 1000 draws.
}

func ExampleSummary_Verdict() {
	// The last chain has found another mode.
	x := normalChains(rng.New(1), 0, 0, 0, 8)
	summary, err := diagnostics.Summarize(diagnostics.Draws{Names: []string{"x"}, Params: [][][]float64{x}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Verdict())
	// Output:
	// 2 warnings for 4 chains of 1000 draws:
	// - R-hat is above 1.01, so the chains have not mixed, for x (1.530).
	//   Do not use these estimates. If the traces drift, raise chain.Config.Warmup and Draws, or give
	//   better starts in Init. If the chains sit in separate modes, use package chain/tempering. If they
	//   wander without limit, the data do not identify a parameter: give it a proper prior.
	// - ESS is below 400 (100 a chain), too few for reliable estimates, for x (bulk 7).
	//   Deal with the warnings above first, then raise chain.Config.Draws. If the sampler is a random walk
	//   and the density has a gradient, hmc.NUTS mixes much faster.
}

func ExampleSummary_WriteCSV() {
	summary, err := diagnostics.Summarize(diagnostics.Draws{Names: []string{"b[3,2]"}, Params: [][][]float64{{{1, 1, 1, 1}}}})
	if err != nil {
		log.Fatal(err)
	}
	if err := summary.WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// variable,mean,sd,q5,median,q95,mad,mcse_mean,mcse_sd,ess_bulk,ess_tail,rhat
	// "b[3,2]",1,0,1,1,1,0,NaN,NaN,NaN,NaN,NaN
}

func ExampleRHat() {
	r := rng.New(1)
	fmt.Printf("chains that agree: %.1f\n", diagnostics.RHat(normalChains(r, 0, 0, 0, 0)))
	fmt.Printf("one chain apart: %.1f\n", diagnostics.RHat(normalChains(r, 0, 0, 0, 8)))
	// Output:
	// chains that agree: 1.0
	// one chain apart: 1.5
}

func ExampleExpectation() {
	r := rng.New(1)
	params := [][][]float64{normalChains(r, 1, 1, 1, 1), normalChains(r, 0, 0, 0, 0)}

	mean, stdErr, err := diagnostics.Expectation(params, func(x []float64) float64 { return x[0]*x[0] + x[1]*x[1] })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f ± %.2f (exactly 3)\n", mean, stdErr)
	// Output:
	// 3.0 ± 0.04 (exactly 3)
}

func ExampleAutocorrelation() {
	x := []float64{1, 2, 3, 4, 5}
	fmt.Printf("%.2f\n", diagnostics.Autocorrelation(x, diagnostics.LagConfig{MaxLag: 2}))
	// Output: [1.00 0.40 -0.10]
}

func ExampleHDI() {
	lo, hi := diagnostics.HDI([][]float64{{1, 2, 2, 3, 3, 4, 5, 8, 13, 40}}, 0.6)
	fmt.Println(lo, hi)
	// Output: 1 5
}

func ExampleLOO() {
	// Is the mean of these data free, or is it zero?
	y := []float64{2.1, 0.4, 1.7, 2.9, 1.1, 1.6, 0.8, 2.3, 1.4, 0.7}
	logNormal := func(z float64) float64 { return -(z*z + math.Log(2*math.Pi)) / 2 }
	r := rng.New(1)
	free, zero := make([][]float64, 4000), make([][]float64, 4000)
	for s := range free {
		mu := 1.5 + r.NormFloat64()/math.Sqrt(10) // a posterior draw
		for _, v := range y {
			free[s], zero[s] = append(free[s], logNormal(v-mu)), append(zero[s], logNormal(v))
		}
	}

	a, err := diagnostics.LOO(free, diagnostics.LOOConfig{})
	if err != nil {
		log.Fatal(err)
	}
	b, err := diagnostics.LOO(zero, diagnostics.LOOConfig{})
	if err != nil {
		log.Fatal(err)
	}
	ranking, err := diagnostics.CompareModels(map[string]*diagnostics.LOOResult{"free": a, "zero": b})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	fmt.Printf("%s is behind by %.0f ± %.0f\n", ranking[1].Name, -ranking[1].Diff, ranking[1].DiffStdErr)
	// Output:
	// elpd_loo -12.8 ± 1.1, p_loo 0.6, from 10 observations.
	// No Pareto k is too high.
	// zero is behind by 10 ± 4
}
