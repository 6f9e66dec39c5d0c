package honesty

import (
	"fmt"
	"math"

	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/stat/distuv"
)

var inf = math.Inf(1)

// A family is a distribution on the line, at a scale near 1.
type family struct {
	name string
	distribution
	lower, upper float64                                // of the support
	kernel       func(z float64) (value, slope float64) // the log density, up to a constant
	// dist is the model's form at an offset and in a unit, and ok is false if it has none.
	dist func(offset, unit float64) (d model.Dist, ok bool)
	// heavy is set if an average of draws is too far from normal to be tested.
	heavy bool
}

type distribution interface {
	distuv.LogProber
	distuv.Quantiler
	CDF(z float64) float64
	Mean() float64
}

func normal() family {
	return family{
		name: "normal", distribution: distuv.UnitNormal, lower: -inf, upper: inf,
		kernel: func(z float64) (float64, float64) { return -z * z / 2, -z },
		dist:   func(offset, unit float64) (model.Dist, bool) { return model.Normal(offset, unit), true },
	}
}

func student(nu float64) family {
	return family{
		name: fmt.Sprintf("t(%g)", nu), distribution: distuv.StudentsT{Sigma: 1, Nu: nu}, lower: -inf, upper: inf, heavy: nu < 8,
		kernel: func(z float64) (float64, float64) {
			return -(nu + 1) / 2 * math.Log1p(z*z/nu), -(nu + 1) * z / (nu + z*z)
		},
		dist: func(offset, unit float64) (model.Dist, bool) { return model.StudentT(nu, offset, unit), true },
	}
}

func laplace() family {
	return family{
		name: "Laplace", distribution: distuv.Laplace{Scale: 1}, lower: -inf, upper: inf,
		kernel: func(z float64) (float64, float64) { return -math.Abs(z), -math.Copysign(1, z) },
		dist:   func(offset, unit float64) (model.Dist, bool) { return model.Laplace(offset, unit), true },
	}
}

func gamma(shape float64) family {
	return family{
		name: fmt.Sprintf("gamma(%g)", shape), distribution: distuv.Gamma{Alpha: shape, Beta: 1}, upper: inf, heavy: shape < 1,
		kernel: func(z float64) (float64, float64) { return (shape-1)*math.Log(z) - z, (shape-1)/z - 1 },
		dist:   func(offset, unit float64) (model.Dist, bool) { return model.Gamma(shape, 1/unit), offset == 0 },
	}
}

func logNormal(sigma float64) family {
	return family{
		name: fmt.Sprintf("log-normal(%g)", sigma), distribution: distuv.LogNormal{Sigma: sigma}, upper: inf, heavy: sigma > 0.5,
		kernel: func(z float64) (float64, float64) {
			y := math.Log(z)
			return -y - y*y/(2*sigma*sigma), -(1 + y/(sigma*sigma)) / z
		},
		dist: func(offset, unit float64) (model.Dist, bool) {
			return model.LogNormal(math.Log(unit), sigma), offset == 0
		},
	}
}

func beta(a, b float64) family {
	return family{
		name: fmt.Sprintf("beta(%g, %g)", a, b), distribution: distuv.Beta{Alpha: a, Beta: b}, upper: 1,
		kernel: func(z float64) (float64, float64) {
			return (a-1)*math.Log(z) + (b-1)*math.Log1p(-z), (a-1)/z - (b-1)/(1-z)
		},
		dist: func(offset, unit float64) (model.Dist, bool) { return model.Beta(a, b), offset == 0 && unit == 1 },
	}
}

// mixture is 0.7 of the first normal and 0.3 of the second.
type mixture [2]distuv.Normal

func (m mixture) LogProb(z float64) float64 { return math.Log(0.7*m[0].Prob(z) + 0.3*m[1].Prob(z)) }
func (m mixture) CDF(z float64) float64     { return 0.7*m[0].CDF(z) + 0.3*m[1].CDF(z) }
func (m mixture) Mean() float64             { return 0.7*m[0].Mu + 0.3*m[1].Mu }

func (m mixture) Quantile(p float64) float64 {
	z := 0.0
	for step := 16.0; step > 1e-15; step /= 2 {
		z += math.Copysign(step, p-m.CDF(z))
	}
	return z
}

func twoModes(sd float64) family {
	m := mixture{{Mu: -4, Sigma: sd}, {Mu: 3, Sigma: 1}}
	return family{
		name: fmt.Sprintf("two modes(%g)", sd), distribution: m, lower: -inf, upper: inf,
		kernel: func(z float64) (float64, float64) {
			a, b := math.Log(0.7)+m[0].LogProb(z), math.Log(0.3)+m[1].LogProb(z)
			first := 1 / (1 + math.Exp(b-a))
			return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b))), first*m[0].ScoreInput(z) + (1-first)*m[1].ScoreInput(z)
		},
		dist: func(offset, unit float64) (model.Dist, bool) {
			return model.Mixture(0.7, model.Normal(offset-4*unit, sd*unit), model.Normal(offset+3*unit, unit)), true
		},
	}
}

func pick[T any](r *rng.Rand, options ...T) T { return options[r.IntN(len(options))] }

func oneIn(r *rng.Rand, n int) bool { return r.IntN(n) == 0 }

// power returns 10 to a power that is uniform between low and high.
func power(r *rng.Rand, low, high float64) float64 { return math.Pow(10, low+(high-low)*r.Float64()) }
