package diagnostics

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
)

func random(seed uint64) *rng.Rand { return rng.New(mctest.Seed(seed)) }

// build returns chains × draws of f.
func build[T any](chains, draws int, f func(c, t int) T) [][]T {
	x := make([][]T, chains)
	for c := range x {
		x[c] = make([]T, draws)
		for t := range x[c] {
			x[c][t] = f(c, t)
		}
	}
	return x
}

// ar1 returns stationary chains of X' = ρX + N(0, 1).
func ar1(chains, draws int, rho float64, r *rng.Rand) [][]float64 {
	x := 0.0
	return build(chains, draws, func(_, t int) float64 {
		if t == 0 {
			x = r.NormFloat64() / math.Sqrt(1-rho*rho)
		} else {
			x = rho*x + r.NormFloat64()
		}
		return x
	})
}

func manyAR1(params, draws int, rho float64, r *rng.Rand) [][][]float64 {
	x := make([][][]float64, params)
	for i := range x {
		x[i] = ar1(4, draws, rho, r)
	}
	return x
}

func bernoulli(chains, draws int, p float64, r *rng.Rand) [][]float64 {
	return build(chains, draws, func(_, _ int) float64 { return math.Floor(r.Float64() + p) })
}

func filled(chains, draws int, v float64) [][]float64 {
	return build(chains, draws, func(_, _ int) float64 { return v })
}

func mapped(x [][]float64, f func(float64) float64) [][]float64 {
	return build(len(x), len(x[0]), func(c, t int) float64 { return f(x[c][t]) })
}

func transpose(x [][]float64) [][]float64 {
	return build(len(x[0]), len(x), func(i, j int) float64 { return x[j][i] })
}

func summarize(params ...[][]float64) *Summary { return mctest.Must(Summarize(Draws{Params: params})) }
