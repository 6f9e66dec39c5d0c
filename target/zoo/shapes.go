package zoo

import (
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/stat/distuv"
)

// Banana returns exp(-10(x₁²-x₂)² - (x₂-¼)⁴), a curved ridge. Its answers come
// from quadrature, to six decimals.
func Banana() *Density {
	d := &Density{Name: "banana", LogZ: math.Log(1.181346), Mean: []float64{0, 0.385821}, Variance: []float64{0.405763, 0.165962}}
	d.eval = func(grad, x []float64) float64 {
		ridge, y := x[0]*x[0]-x[1], x[1]-0.25
		if grad != nil {
			grad[0], grad[1] = -40*ridge*x[0], 20*ridge-4*y*y*y
		}
		return -10*ridge*ridge - y*y*y*y
	}
	// Rejection from normals for x₁ and x₂-x₁², whose ratio depends on x₂ alone.
	d.exact = func(dst []float64, r *rng.Rand) {
		for {
			dst[0] = r.NormFloat64()
			dst[1] = dst[0]*dst[0] - 1.0/40 + r.NormFloat64()/math.Sqrt(20)
			if y := dst[1] - 0.25; r.ExpFloat64() > y*y*y*y-y/2+3.0/16 {
				return
			}
		}
	}
	return d
}

// Wiggly returns exp(-x²)(2 + sin 5x + sin 2x), which has several bumps.
func Wiggly() *Density {
	mean := (5*math.Exp(-25.0/4) + 2*math.Exp(-1)) / 4
	d := &Density{Name: "wiggly", LogZ: math.Log(2 * math.SqrtPi), Mean: []float64{mean}, Variance: []float64{0.5 - mean*mean}}
	wiggle := func(x float64) float64 { return 2 + math.Sin(5*x) + math.Sin(2*x) }
	d.eval = univariate(func(x float64) (float64, float64) {
		w := wiggle(x)
		return math.Log(w) - x*x, (5*math.Cos(5*x)+2*math.Cos(2*x))/w - 2*x
	})
	d.exact = func(dst []float64, r *rng.Rand) {
		for {
			dst[0] = r.NormFloat64() / math.Sqrt2
			if 4*r.Float64() < wiggle(dst[0]) {
				return
			}
		}
	}
	return d
}

// ExpPower returns exp(-|x|^power), for a positive power.
func ExpPower(power float64) *Density {
	d := &Density{Name: "exponential power", LogZ: math.Log(2 * math.Gamma(1+1/power))}
	d.Mean, d.Variance = []float64{0}, []float64{math.Gamma(3/power) / math.Gamma(1/power)}
	d.eval = univariate(func(x float64) (float64, float64) {
		if x == 0 {
			return 0, 0
		}
		height := math.Pow(math.Abs(x), power)
		return -height, -power * height / x
	})
	d.exact = func(dst []float64, r *rng.Rand) {
		height := distuv.Gamma{Alpha: 1 / power, Beta: 1, Src: r}.Rand()
		dst[0] = math.Copysign(math.Pow(height, 1/power), r.Float64()-0.5)
	}
	return d
}

// StudentT returns Student's t with nu degrees of freedom, normalised. Its
// variance is finite only for nu > 2.
func StudentT(nu float64) *Density {
	t := distuv.StudentsT{Sigma: 1, Nu: nu}
	d := &Density{Name: "Student t", Mean: []float64{0}, Variance: []float64{t.Variance()}}
	peak := t.LogProb(0)
	d.eval = univariate(func(x float64) (float64, float64) {
		return peak - (nu+1)/2*math.Log1p(x*x/nu), -(nu + 1) * x / (nu + x*x)
	})
	d.exact = func(dst []float64, r *rng.Rand) { dst[0] = distuv.StudentsT{Sigma: 1, Nu: nu, Src: r}.Rand() }
	return d
}

// Exponential returns exp(-x) on x > 0: a wall, and a constant gradient.
func Exponential() *Density {
	d := &Density{Name: "exponential", Mean: []float64{1}, Variance: []float64{1}}
	d.eval = univariate(func(x float64) (float64, float64) {
		if x <= 0 {
			return math.Inf(-1), 0
		}
		return -x, -1
	})
	d.exact = func(dst []float64, r *rng.Rand) { dst[0] = r.ExpFloat64() }
	return d
}

// TwoSquares returns the uniform density on [-1,0]² and [0,1]², unnormalised. A
// sampler that moves one coordinate at a time stays in the square where it starts.
func TwoSquares() *Density {
	d := &Density{Name: "two squares", LogZ: math.Ln2, Mean: []float64{0, 0}, Variance: []float64{1.0 / 3, 1.0 / 3}}
	d.eval = func(grad, x []float64) float64 {
		clear(grad)
		if low, high := min(x[0], x[1]), max(x[0], x[1]); low >= -1 && high <= 0 || low >= 0 && high <= 1 {
			return 0
		}
		return math.Inf(-1)
	}
	d.exact = func(dst []float64, r *rng.Rand) {
		sign := r.Float64() - 0.5
		dst[0], dst[1] = math.Copysign(r.Float64(), sign), math.Copysign(r.Float64(), sign)
	}
	return d
}
