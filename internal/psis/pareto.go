package psis

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// pareto is the generalised Pareto distribution on [0, ∞), with shape k.
type pareto struct{ k, scale float64 }

func (d pareto) quantile(p float64) float64 {
	if d.k == 0 {
		return -d.scale * math.Log1p(-p)
	}
	return d.scale * math.Expm1(-d.k*math.Log1p(-p)) / d.k
}

// fitPareto fits ascending x by the method of Zhang and Stephens (2009), "A new
// and efficient estimation method for the generalized Pareto distribution": the
// posterior mean of θ = -k/scale on a grid. It then shrinks k towards 0.5, with
// the weight of ten observations.
func fitPareto(x []float64) (fit pareto, ok bool) {
	n := float64(len(x))
	shape := func(theta float64) float64 {
		sum := 0.0
		for _, v := range x {
			sum += math.Log1p(-theta * v)
		}
		return sum / n
	}
	quartile := x[int(n/4+0.5)-1]
	grid := make([]float64, 30+int(math.Sqrt(n)))
	logLik := make([]float64, len(grid))
	for j := range grid {
		grid[j] = 1/x[len(x)-1] + (1-math.Sqrt(float64(len(grid))/(float64(j)+0.5)))/3/quartile
		if grid[j] == 0 { // as evenly spaced values can make it; the limit is the exponential
			grid[j] = 1e-20 / quartile
		}
		k := shape(grid[j])
		logLik[j] = n * (math.Log(-grid[j]/k) - k - 1)
	}
	total, theta := floats.LogSumExp(logLik), 0.0
	for j := range grid {
		theta += grid[j] * math.Exp(logLik[j]-total)
	}
	k := shape(theta)
	fit = pareto{k: (k*n + 5) / (n + 10), scale: -k / theta}
	return fit, fit.scale > 0 && !math.IsInf(fit.k, 0)
}
