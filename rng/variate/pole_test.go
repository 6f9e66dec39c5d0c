package variate_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/rng/variate"
)

// moved is a distribution on x > 0 that is moved to a pole, and has the given share
// of its mass mirrored to the left of it.
type moved struct {
	continuous
	pole, left float64
}

func (m moved) LogProb(x float64) float64 {
	if x < m.pole {
		return math.Log(m.left) + m.continuous.LogProb(m.pole-x)
	}
	return math.Log1p(-m.left) + m.continuous.LogProb(x-m.pole)
}

func (m moved) CDF(x float64) float64 {
	if x < m.pole {
		return m.left * (1 - m.continuous.CDF(m.pole-x))
	}
	return m.left + (1-m.left)*m.continuous.CDF(x-m.pole)
}

func TestPoles(t *testing.T) {
	beta := func(a, b float64) continuous { return distuv.Beta{Alpha: a, Beta: b} }
	gamma := func(shape float64) continuous { return distuv.Gamma{Alpha: shape, Beta: 1} }
	for name, c := range map[string]struct {
		dist         continuous
		lower, upper float64
	}{
		"at 1":             {beta(2, 0.3), 0, 1},
		"steep, at 1":      {beta(2, 0.02), 0, 1},
		"steep, at both":   {beta(0.01, 0.05), 0, 1},
		"steep, at 0":      {gamma(0.001), 0, inf},
		"distant":          {moved{gamma(0.3), 1000, 0}, 1000, inf},
		"negative":         {moved{gamma(0.2), -7.3, 1}, -inf, -7.3},
		"undeclared":       {distuv.ChiSquared{K: 1}, -inf, inf},
		"both undeclared":  {beta(0.2, 0.1), -3, 4.1},
		"undeclared, far":  {moved{gamma(0.1), 5.3, 0}, -inf, inf},
		"Weibull":          {distuv.Weibull{K: 0.5, Lambda: 2}, -1, inf},
		"inner":            {moved{gamma(0.5), 0, 0.5}, -inf, inf},
		"inner, lopsided":  {moved{gamma(0.2), 0.3, 0.1}, -inf, inf},
		"inner, far":       {moved{gamma(0.4), -17.77, 0.5}, -inf, inf},
		"no pole, but far": {distuv.Uniform{Min: 1e10, Max: 1e10 + 8}, 1e10, 1e10 + 8},
	} {
		t.Run(name, func(t *testing.T) {
			calls := 0
			v, err := variate.NewDensityInversion(func(x float64) float64 {
				calls++
				if !(c.lower < x && x < c.upper) {
					t.Errorf("called at %v", x)
				}
				return c.dist.LogProb(x)
			}, c.lower, c.upper)
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("%d calls, log Z %g", calls, v.LogZ())
			const tol = 1e-6
			mctest.Close(t, "log Z", v.LogZ(), 0, tol)
			for u := 0.0005; u < 1; u += 0.001 {
				// u must lie within the mass that rounds to x, or to the pole beside it.
				x := v.Quantile(u)
				step := max(0x1p-51*math.Abs(x), 0x1p-1021)
				if u < c.dist.CDF(x-step)-tol || u > c.dist.CDF(x+step)+tol || math.Abs(v.CDF(x)-c.dist.CDF(x)) > tol || math.IsInf(c.dist.LogProb(x), 0) {
					t.Fatalf("the quantile at %g is %v, where the CDF is %g and is given as %g", u, x, c.dist.CDF(x), v.CDF(x))
				}
			}
		})
	}
}

func TestTruncateAcrossAPole(t *testing.T) {
	dist := distuv.ChiSquared{K: 1}
	cut := mctest.Must(variate.Truncate(dist, -inf, 3))
	mctest.Close(t, "log probability", cut.LogZ(), math.Log(dist.CDF(3)), 1e-9)
	checkMean(t, "mean", sample(t, cut, 5), identity, distuv.ChiSquared{K: 3}.CDF(3)/dist.CDF(3))
}

func TestPoleAnywhere(t *testing.T) {
	r := rng.New(mctest.Seed(6))
	for range 60 {
		dist := moved{distuv.Gamma{Alpha: 0.05 + 0.9*r.Float64(), Beta: math.Exp(r.NormFloat64())}, 10 * r.NormFloat64(), float64(r.IntN(3)) / 2}
		v, err := variate.NewDensityInversion(dist.LogProb, -inf, inf)
		if err != nil {
			t.Errorf("%v: %v", dist, err)
			continue
		}
		if x := dist.pole + r.NormFloat64(); math.Abs(v.LogZ())+math.Abs(v.CDF(x)-dist.CDF(x)) > 1e-6 {
			t.Errorf("%v: log Z is %g, and the CDF is %g for %g", dist, v.LogZ(), v.CDF(x), dist.CDF(x))
		}
	}
}
