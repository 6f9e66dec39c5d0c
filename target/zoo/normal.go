package zoo

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
)

// StdNormal returns dim independent standard normals.
func StdNormal(dim int) *Density {
	return Normal(slices.Repeat([]float64{1}, max(dim, 0))...)
}

// Normal returns independent normals with mean 0 and the given standard deviations.
func Normal(sd ...float64) *Density {
	return fromGaussian("normal", target.Normal(make([]float64, len(sd)), sd...), sd)
}

// Correlated returns a normal with mean 0 and the given standard deviations, in
// which coordinates i and j have correlation rho^|i-j|.
func Correlated(rho float64, sd ...float64) *Density {
	cov := mat.NewSymDense(max(len(sd), 1), nil)
	for i := range sd {
		for j := range i + 1 {
			cov.SetSym(i, j, sd[i]*sd[j]*math.Pow(rho, float64(i-j)))
		}
	}
	return fromGaussian("correlated normal", target.MultiNormal(make([]float64, len(sd)), cov), sd)
}

// fromGaussian gives a density that is NaN everywhere if g has bad parameters.
func fromGaussian(name string, g target.Gaussian, sd []float64) *Density {
	d := &Density{Name: name, Mean: make([]float64, len(sd)), exact: g.Draw}
	for _, s := range sd {
		d.Variance = append(d.Variance, s*s)
	}
	d.eval = func(_, x []float64) float64 { return g.LogProb(x) }
	if differentiable, ok := g.(target.Differentiable); ok {
		d.eval = differentiable.LogProbGrad // takes a nil gradient too
	}
	return d
}

// Funnel returns Neal's funnel: x[0] is normal with standard deviation sd, and
// the other dim-1 coordinates are normal with variance exp(x[0]). At Neal's sd of
// 3, no one step size suits both its neck and its mouth.
func Funnel(dim int, sd float64) *Density {
	d := &Density{Name: "funnel", LogZ: float64(dim)*math.Log(2*math.Pi)/2 + math.Log(sd)}
	d.Mean = make([]float64, max(dim, 0))
	for i := range dim {
		d.Variance = append(d.Variance, math.Exp(sd*sd/2))
		if i == 0 {
			d.Variance[0] = sd * sd
		}
	}
	d.eval = func(grad, x []float64) float64 {
		precision, squares, count := math.Exp(-x[0]), 0.0, float64(dim-1)
		for _, v := range x[1:] {
			squares += v * v
		}
		if grad != nil {
			for i, v := range x {
				grad[i] = -v * precision
			}
			grad[0] = -x[0]/(sd*sd) + (squares*precision-count)/2
		}
		return -(x[0]*x[0]/(sd*sd) + squares*precision + count*x[0]) / 2
	}
	d.exact = func(dst []float64, r *rng.Rand) {
		r.FillNorm(dst)
		dst[0] *= sd
		for i := 1; i < dim; i++ {
			dst[i] *= math.Exp(dst[0] / 2)
		}
	}
	return d
}

// TwoModes returns the mixture 0.3 N(-5, I) + 0.7 N(5, I/4) on dim coordinates,
// whose modes no local sampler crosses between.
func TwoModes(dim int) *Density {
	const weight, centre, narrow = 0.7, 5.0, 0.5
	dim = max(dim, 0)
	mean := (2*weight - 1) * centre
	variance := centre*centre + (1 - weight) + weight*narrow*narrow - mean*mean
	d := &Density{Name: "two modes", Mean: slices.Repeat([]float64{mean}, dim), Variance: slices.Repeat([]float64{variance}, dim)}
	logWide := math.Log(1-weight) - float64(dim)*math.Log(2*math.Pi)/2
	logNarrow := math.Log(weight) - float64(dim)*math.Log(2*math.Pi*narrow*narrow)/2
	d.eval = func(grad, x []float64) float64 {
		a, b := logWide, logNarrow
		for _, v := range x {
			a -= (v + centre) * (v + centre) / 2
			b -= (v - centre) * (v - centre) / (2 * narrow * narrow)
		}
		logProb := max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
		if grad != nil {
			share := math.Exp(a - logProb)
			for i, v := range x {
				grad[i] = -share*(v+centre) - (1-share)*(v-centre)/(narrow*narrow)
			}
		}
		return logProb
	}
	d.exact = func(dst []float64, r *rng.Rand) {
		location, scale := -centre, 1.0
		if r.Float64() < weight {
			location, scale = centre, narrow
		}
		for i := range dst {
			dst[i] = location + scale*r.NormFloat64()
		}
	}
	return d
}
