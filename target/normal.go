package target

import (
	"math"
	"slices"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/linalg"
	"github.com/ergodic-go/ergodic/rng"
	"gonum.org/v1/gonum/mat"
)

const logSqrt2Pi = 0.918938533204672741780329736406

// Normal returns the distribution of independent normals with the given means
// and standard deviations: one for all, or one each. It is [Differentiable].
func Normal(mean []float64, sd ...float64) Gaussian {
	a := gaussianAt(mean)
	if len(sd) == 1 {
		sd = slices.Repeat(sd, a.dim)
	}
	if len(sd) != a.dim {
		return a.refuse(errs.Invalidf("target: Normal got %d standard deviations for %d means; give one, or one each", len(sd), a.dim))
	}
	mean, sd = a.mean, slices.Clone(sd)
	inverse, logNorm := make([]float64, a.dim), 0.0
	for i, s := range sd {
		if !(s > 0) || math.IsInf(s, 1) {
			return a.refuse(errs.Invalidf("target: standard deviation %d of Normal is %g; it must be positive and finite", i, s))
		}
		inverse[i] = 1 / s
		logNorm -= logSqrt2Pi + math.Log(s)
	}
	a.logProbGrad = func(grad, x []float64) float64 {
		squares := 0.0
		for i, m := range mean {
			z := (x[i] - m) * inverse[i]
			squares += z * z
			if grad != nil {
				grad[i] = -z * inverse[i]
			}
		}
		return logNorm - squares/2
	}
	a.logProb = func(x []float64) float64 { return a.logProbGrad(nil, x) }
	a.draw = func(dst []float64, r *rng.Rand) {
		r.FillNorm(dst)
		for i, m := range mean {
			dst[i] = m + sd[i]*dst[i]
		}
	}
	return a.expose().(Gaussian)
}

// MultiNormal returns the normal distribution with the given mean and
// covariance, which must be positive definite. It is [Differentiable].
func MultiNormal(mean []float64, cov mat.Symmetric) Gaussian {
	a := gaussianAt(mean)
	factor, err := linalg.Cholesky("target: the covariance of MultiNormal", cov, a.dim)
	if err != nil {
		return a.refuse(err)
	}
	mean = a.mean
	whiten, logNorm := factor.Inverse(), -float64(a.dim)*logSqrt2Pi-factor.LogDet()
	a.logProbGrad = func(grad, x []float64) float64 {
		clear(grad)
		squares := 0.0
		for i := range mean {
			row, z := whiten.Row(i), 0.0
			for j, w := range row {
				z += w * (x[j] - mean[j])
			}
			squares += z * z
			if grad != nil {
				for j, w := range row {
					grad[j] -= z * w
				}
			}
		}
		return logNorm - squares/2
	}
	a.logProb = func(x []float64) float64 { return a.logProbGrad(nil, x) }
	a.draw = func(dst []float64, r *rng.Rand) {
		r.FillNorm(dst)
		factor.MulVec(dst, dst)
		for i, m := range mean {
			dst[i] += m
		}
	}
	return a.expose().(Gaussian)
}

// NormalFromSampler returns the normal distribution with the given mean whose
// centred draws come from noise, which is called from several goroutines at
// once. It has no density, so it suits only pCN's prior: a random field, say,
// whose covariance is too large to store.
func NormalFromSampler(mean []float64, noise func(dst []float64, r *rng.Rand)) Gaussian {
	a := gaussianAt(mean)
	if noise == nil {
		return a.refuse(errs.Invalidf("target: the function given to NormalFromSampler is nil"))
	}
	a.noDensity = true
	a.draw = func(dst []float64, r *rng.Rand) {
		noise(dst, r)
		for i, m := range a.mean {
			dst[i] += m
		}
	}
	return a.expose().(Gaussian)
}

func gaussianAt(mean []float64) *adapter {
	a := &adapter{dim: len(mean), mean: append([]float64{}, mean...), logProb: undefined, draw: noDraw}
	for i, m := range mean {
		if math.IsNaN(m) || math.IsInf(m, 0) {
			a.err = errs.Invalidf("target: coordinate %d of the mean is %g; it must be finite", i, m)
		}
	}
	return a
}

func (a *adapter) refuse(err error) Gaussian {
	a.err = err
	return a.expose().(Gaussian)
}
