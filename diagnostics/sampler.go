package diagnostics

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// EBFMI returns the estimated Bayesian fraction of missing information of one
// Hamiltonian chain, from the energy of each draw: Σ(Eᵢ-Eᵢ₋₁)² / Σ(Eᵢ-Ē)². Below
// 0.3, fresh momenta change the energy too little for the chain to reach the
// tails. See Betancourt (2016), "Diagnosing suboptimal cotangent disintegrations
// in Hamiltonian Monte Carlo".
func EBFMI(energy []float64) float64 {
	e, _, ok := standardise(energy)
	if !ok {
		return math.NaN()
	}
	jumps := 0.0
	for i, next := range e[1:] {
		jumps += (next - e[i]) * (next - e[i])
	}
	return jumps / vec.Dot(e, e)
}

// AcceptanceRate returns the share of steps in which the chains moved, from the
// draws of any one parameter. That is a Metropolis sampler's acceptance rate if
// the draws are not thinned and a proposal never equals the current point.
func AcceptanceRate(chains [][]float64) float64 {
	n, moves := drawsPerChain(chains), 0
	if n < 2 {
		return math.NaN()
	}
	for _, chain := range chains {
		if slices.ContainsFunc(chain, math.IsNaN) {
			return math.NaN()
		}
		for i, next := range chain[1:] {
			if next != chain[i] {
				moves++
			}
		}
	}
	return float64(moves) / float64(len(chains)*(n-1))
}
