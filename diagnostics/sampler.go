package diagnostics

import "math"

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
	return jumps / dot(e, e)
}

// standardise returns (x - mean) / unit as a new slice, for a unit that keeps
// squares in range. It reports false if x is empty or not all finite.
func standardise(x []float64) (centred []float64, unit float64, ok bool) {
	lo, hi := bounds(x)
	if math.IsNaN(lo) || math.IsInf(lo, 0) || math.IsInf(hi, 0) {
		return nil, 0, false
	}
	centred, unit = make([]float64, len(x)), unitOf(lo, hi)
	centre(centred, x, 1/unit)
	return centred, unit, true
}
