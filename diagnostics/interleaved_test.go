package diagnostics

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func flatten(chains [][]float64) [][]float64 { return [][]float64{slices.Concat(transpose(chains)...)} }

func TestInterleavedChains(t *testing.T) {
	r := random(1)
	for _, c := range []struct {
		walkers, steps int
		rho            float64
	}{{16, 150, 0.95}, {3, 1000, 0.9}, {4, 1000, 0.4}, {7, 300, 0.999}, {32, 2000, 0.9}, {500, 8, 0.9}} {
		x := ar1(c.walkers, c.steps, c.rho, r)
		phrases := []string{fmt.Sprintf("%d chains seem to be interleaved", c.walkers), "x[2] has", fmt.Sprintf("its bulk ESS is %.0f.", ESSBulk(x))}
		fast := ar1(1, c.walkers*c.steps, 0, r)
		expect(t, summarize(fast, flatten(x)), "interleaved rhat? ess?", phrases...)
		heavy := mapped(x, func(v float64) float64 { return 1e100 * v * v * v * v * v })
		expect(t, summarize(fast, flatten(heavy)), "interleaved rhat? ess?", phrases...)
	}
	// Two ensembles, cut in the middle of a step, with a statistic of their sampler.
	two := [][]float64{flatten(ar1(10, 200, 0.9, r))[0][3:], flatten(ar1(10, 200, 0.9, r))[0][3:]}
	d := Draws{Params: [][][]float64{two}, Accept: filled(2, 1997, 0.5), Source: Source{Program: OtherProgram}}
	expect(t, mctest.Must(Summarize(d)), "interleaved rhat? ess?", "10 chains seem")
}

func TestOneChainIsNotTakenForSeveral(t *testing.T) {
	r := random(2)
	for run := range 200 {
		n := []int{12, 60, 300, 2000}[run%4]
		slow, antithetic, stay := ar1(1, n, 0.95, r), ar1(1, n, -0.95, r), 0.0
		s := summarize(ar1(1, n, 0, r), slow, antithetic,
			build(1, n, func(_, t int) float64 { return slow[0][t] + antithetic[0][t] }),
			build(1, n, func(_, _ int) float64 { return r.NormFloat64() / r.NormFloat64() }),
			build(1, n, func(_, t int) float64 { return math.Sqrt(float64(t)) + r.NormFloat64() }),
			build(1, n, func(_, _ int) float64 {
				if r.Float64() < 0.1 {
					stay = r.ExpFloat64()
				}
				return stay
			}),
			bernoulli(1, n, 0.1, r))
		if slices.ContainsFunc(s.Findings, func(f Finding) bool { return f.Kind == "interleaved" }) {
			t.Error(s.Verdict())
		}
	}
}
