package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// At the data's mean and standard deviation, the likelihood is flat in both.
func TestLargeOffsetLeavesSigmaAlone(t *testing.T) {
	const offset, n = 1.7e12, 100_000
	y, r := make([]float64, n), rng.New(mctest.Seed(16))
	var mean, variance float64
	for i := range y {
		y[i] = offset + r.NormFloat64()
		mean += (y[i] - offset) / n
	}
	mean = (offset + mean) - offset
	for _, v := range y {
		variance += (v - offset - mean) * (v - offset - mean) / n
	}
	posterior, grad := build(func(m *model.Model) {
		m.Observe("y", y, model.Normal(model.Add(offset, m.Param("mu", model.Flat())), model.Exp(m.Param("logSigma", model.Flat()))))
	}), make([]float64, 2)
	mctest.Close(t, "log density", posterior.LogProbGrad(grad, []float64{mean, math.Log(variance) / 2}), -n*(1+math.Log(2*math.Pi*variance))/2, 1e-12)
	mctest.Close(t, "slope by log sigma", grad[1], 0, 1e-7)
}

func TestLargeShapes(t *testing.T) {
	k := widen(27).exp()
	logBeta := k.lgamma().scale(2).sub(k.scale(2).lgamma())
	atHalf := k.shift(-1).mul(widen(0.25).log()).sub(logBeta).float()
	mctest.Close(t, "the exact value", 1000*atHalf, 13620.782, 1e-7)
	for name, c := range map[string]struct {
		dist    func(k expr) model.Dist
		y, want float64
	}{
		"Beta":      {func(k expr) model.Dist { return model.Beta(k, k) }, 0.5, atHalf},
		"Dirichlet": {func(k expr) model.Dist { return model.Dirichlet(model.Concat(k, k)) }, 0.5, atHalf / 2},
		"Gamma":     {func(k expr) model.Dist { return model.Gamma(k, k) }, 1, k.scale(27).sub(k).sub(k.lgamma()).float()},
		"Mixture": {func(k expr) model.Dist { return model.Mixture(0.5, model.Beta(k, k), model.Uniform(2, 3)) },
			0.5, atHalf - math.Ln2},
	} {
		y := slices.Repeat([]float64{c.y}, 1000)
		posterior := build(func(m *model.Model) { m.Observe("y", y, c.dist(model.Exp(m.Param("logK", model.Flat())))) })
		grad, events := []float64{0}, len(mctest.Must(fitAt(posterior, []float64{27}).LogLikelihood())[0])
		mctest.Close(t, name, posterior.LogProbGrad(grad, []float64{27}), 1000*c.want, 1e-12)
		mctest.Close(t, name+"'s slope", grad[0], float64(events)/2, 1e-10)
		constant := build(func(m *model.Model) {
			m.Factor("y", model.Add(m.Param("x", model.Flat()), model.LogProb(c.dist(model.Const(k.float())), model.Const(y[:2]))))
		})
		mctest.Close(t, name+" of constants", constant.LogProb([]float64{0}), 2*c.want, 1e-12)
	}
	// With a large eta, the coordinate is normal with the variance 1/(2 eta).
	lkj := build(func(m *model.Model) { m.Matrix("L", 2, 2, model.LKJCholesky(k.float())) })
	mctest.Close(t, "LKJCholesky", lkj.LogProb([]float64{math.Exp(-13.5)}), 13.5-math.Log(math.Pi)/2-1, 1e-10)
}

// With a large shape these are normal, but for a skew that falls as its root.
func TestBoundedLargeShapes(t *testing.T) {
	const k = 1e14
	for name, c := range map[string]struct {
		dist     model.Dist
		mean, sd float64
	}{
		"Gamma":        {model.Gamma(k, k), 1, 1e-7},
		"InverseGamma": {model.InverseGamma(k, k), 1, 1e-7},
		"Beta":         {model.Beta(k, 3*k), 0.25, math.Sqrt(3.0 / 16 / (4 * k))},
		"StudentT":     {model.StudentT(k, 0, 1), 0, 1},
	} {
		for _, z := range []float64{-2, 0, 3} {
			slopes := func(d model.Dist) []float64 {
				posterior, got := build(func(m *model.Model) {
					lower := model.Add(c.mean, model.Mul(c.sd, m.Param("z", model.Flat())))
					m.Observe("y", []float64{c.mean + 4*c.sd}, model.Bounded(d, lower, inf))
				}), make([]float64, 2)
				got[0] = posterior.LogProbGrad(got[1:], []float64{z})
				return got
			}
			closeAll(t, name, slopes(c.dist), slopes(model.Normal(c.mean, c.sd)), 1e-5)
		}
		draws := column(simulate(model.Bounded(c.dist, c.mean, inf), 100, rng.New(mctest.Seed(18))), 0)
		mctest.Within(t, name+"'s mean", (floats.Sum(draws)/100-c.mean)/c.sd, math.Sqrt(2/math.Pi), math.Sqrt((1-2/math.Pi)/100))
	}
	// The incomplete beta function still holds just above the switch.
	for _, x := range []float64{1e-4, 3e-4, 2e-3} {
		posterior := build(func(m *model.Model) {
			m.Observe("y", []float64{3e-3}, model.Bounded(model.Beta(5.5, 2e4), m.Param("x", model.Flat()), 1))
		})
		want := distuv.Beta{Alpha: 5.5, Beta: 2e4}.LogProb(3e-3) - math.Log(mathext.RegIncBeta(2e4, 5.5, 1-x))
		mctest.Close(t, "a skewed Beta", posterior.LogProb([]float64{x}), want, 1e-9)
	}
}

// A change of units moves the log density by a constant, and scales the slopes.
func TestUnits(t *testing.T) {
	data := uniforms(30, 1, 3, rng.New(mctest.Seed(17)))
	for name, dist := range map[string]func(mu, sigma expr) model.Dist{
		"Normal":       model.Normal[expr, expr],
		"Cauchy":       model.Cauchy[expr, expr],
		"Laplace":      model.Laplace[expr, expr],
		"StudentT":     func(mu, sigma expr) model.Dist { return model.StudentT(4, mu, sigma) },
		"LogNormal":    func(mu, sigma expr) model.Dist { return model.LogNormal(model.Log(mu), model.Div(sigma, mu)) },
		"Exponential":  func(mu, sigma expr) model.Dist { return model.Exponential(model.Div(1, model.Add(mu, sigma))) },
		"Gamma":        func(mu, sigma expr) model.Dist { return model.Gamma(model.Div(mu, sigma), model.Div(1, sigma)) },
		"InverseGamma": func(mu, sigma expr) model.Dist { return model.InverseGamma(model.Div(mu, sigma), sigma) },
		"Uniform":      func(mu, sigma expr) model.Dist { return model.Uniform(model.Neg(sigma), model.Mul(3, mu)) },
		"Bounded": func(mu, sigma expr) model.Dist {
			return model.Bounded(model.Normal(mu, sigma), sigma, model.Mul(3, mu))
		},
		"Mixture": func(mu, sigma expr) model.Dist {
			return model.Mixture(0.3, model.Normal(mu, sigma), model.HalfCauchy(mu))
		},
		"MultiNormal": func(mu, sigma expr) model.Dist {
			return model.MultiNormal(mu, model.Mul(model.Square(sigma), [][]float64{{1, 0.5}, {0.5, 1}}))
		},
	} {
		in := func(unit float64) []float64 {
			posterior, got := build(func(m *model.Model) {
				mu, sigma := m.Param("mu", model.Normal(2*unit, unit)), m.Param("sigma", model.HalfNormal(unit))
				m.Observe("y", floats.ScaleTo(make([]float64, len(data)), unit, data), dist(mu, sigma))
			}), make([]float64, 3)
			got[0] = posterior.LogProbGrad(got[1:], mctest.Must(posterior.Start(map[string][]float64{"mu": {1.8 * unit}, "sigma": {0.7 * unit}})))
			return []float64{got[0] + float64(len(data)+1)*math.Log(unit), got[1] * unit, got[2]}
		}
		for _, unit := range []float64{1e-30, 1e-12, 1e20, 1e30} {
			closeAll(t, fmt.Sprint(name, " in units of ", unit), in(unit), in(1), 1e-11)
		}
	}
}
