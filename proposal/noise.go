package proposal

import (
	"math"

	"github.com/ergodic-go/ergodic/internal/vec"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

// noise is the distribution of a walk's steps at scale 1.
type noise interface {
	fill(dst []float64, r *rng.Rand)
	// logProb returns a step's log density, up to a constant.
	logProb(size extent) float64
}

// extent is all that a noise needs to know of a step, so that a density needs no
// scratch space and can be shared between goroutines.
type extent struct{ dim, squares, longest float64 }

func (e *extent) add(coordinate float64) {
	e.dim++
	e.squares += coordinate * coordinate
	e.longest = max(e.longest, math.Abs(coordinate))
}

type normalNoise struct{}

func (normalNoise) fill(dst []float64, r *rng.Rand) { r.FillNorm(dst) }
func (normalNoise) logProb(size extent) float64     { return -size.squares / 2 }

type uniformNoise struct{}

func (uniformNoise) fill(dst []float64, r *rng.Rand) {
	r.FillUniform(dst)
	vec.Affine(dst, 2, dst, -1)
}

func (uniformNoise) logProb(size extent) float64 {
	if size.longest > 1 {
		return math.Inf(-1)
	}
	return 0
}

type studentNoise struct{ nu float64 }

func (t studentNoise) fill(dst []float64, r *rng.Rand) {
	precision := variate.Gamma{Shape: t.nu / 2, Rate: t.nu / 2}.Rand(r)
	r.FillNorm(dst)
	vec.Affine(dst, 1/math.Sqrt(precision), dst, 0)
}

func (t studentNoise) logProb(size extent) float64 {
	return -(t.nu + size.dim) / 2 * math.Log1p(size.squares/t.nu)
}

// lineNoise has a uniform direction and a normal length.
type lineNoise struct{}

func (lineNoise) fill(dst []float64, r *rng.Rand) {
	norm := 0.0
	for norm == 0 && len(dst) > 0 {
		r.FillNorm(dst)
		norm = math.Sqrt(vec.SumSquares(dst))
	}
	vec.Affine(dst, r.NormFloat64()/norm, dst, 0)
}

// logProb spreads the length's density over the sphere of that radius.
func (lineNoise) logProb(size extent) float64 {
	if size.dim == 1 {
		return -size.squares / 2
	}
	return -(size.squares + (size.dim-1)*math.Log(size.squares)) / 2
}
