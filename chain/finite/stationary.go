package finite

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Stationary returns one stationary distribution for each recurrent class, in
// the order of [Chain.Classes]. Each is 0 outside its class, and every stationary
// distribution is a mixture of them. An irreducible chain has exactly one.
//
// The method is state reduction (Grassmann, Taksar and Heyman, "Regenerative
// analysis and steady state distributions for Markov chains", 1985). It never
// subtracts, so unlike a linear solver it keeps its relative accuracy for rare
// states and for chains that almost fall apart.
func (c *Chain) Stationary() [][]float64 {
	var distributions [][]float64
	for _, class := range c.classes {
		if class.Recurrent {
			distributions = append(distributions, c.stationaryOn(class.order))
		}
	}
	return distributions
}

// stationaryOn solves for one class. Each of its states but the first must be
// able to step to an earlier one, so that no divisor can underflow to 0.
func (c *Chain) stationaryOn(states []int) []float64 {
	n := len(states)
	p := mat.NewDense(n, n, nil)
	p.Apply(func(i, j int, _ float64) float64 { return c.p.At(states[i], states[j]) }, p)

	// Remove the states from the last down, sending the flow into each one on to
	// where it goes next.
	exit := make([]float64, n)
	for k := n - 1; k > 0; k-- {
		onward := p.RawRowView(k)[:k]
		exit[k] = floats.Sum(onward)
		for j := range onward {
			onward[j] /= exit[k]
		}
		for i := range k {
			if into := p.At(i, k); into > 0 {
				floats.AddScaled(p.RawRowView(i)[:k], into, onward)
			}
		}
	}

	// Put them back, each with the mass that balances its flows in and out. Logs
	// carry the mass across a valley too deep for a float64.
	logMass, logInflow := make([]float64, n), make([]float64, n)
	for k := 1; k < n; k++ {
		for i := range k {
			logInflow[i] = logMass[i] + math.Log(p.At(i, k))
		}
		logMass[k] = floats.LogSumExp(logInflow[:k]) - math.Log(exit[k])
	}

	pi, top := make([]float64, c.States()), floats.Max(logMass)
	for k, state := range states {
		pi[state] = math.Exp(logMass[k] - top)
	}
	floats.Scale(1/floats.Sum(pi), pi)
	return pi
}

// DetailedBalance reports whether target[i] P[i,j] = target[j] P[j,i] for all i
// and j, to a relative 1e-9. If so, the target is stationary. It need not sum to 1.
func (c *Chain) DetailedBalance(target []float64) (bool, error) {
	if err := c.checkTarget(target); err != nil {
		return false, err
	}
	return c.balances(target), nil
}

// Reversible reports whether every stationary distribution has detailed balance.
func (c *Chain) Reversible() bool {
	for _, pi := range c.Stationary() {
		if !c.balances(pi) {
			return false
		}
	}
	return true
}

func (c *Chain) balances(target []float64) bool {
	const underflow = 1e-300 // smaller flows have lost their digits
	top := floats.Max(target)
	for i := range target {
		for j := range i {
			there, back := target[i]/top*c.p.At(i, j), target[j]/top*c.p.At(j, i)
			if math.Abs(there-back) > tolerance*max(there, back)+underflow {
				return false
			}
		}
	}
	return true
}
