package target_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"
)

var _ target.LogDensity = (*distmv.Normal)(nil)

func flat([]float64) float64 { return 0 }

func bowl(grad, x []float64) (logProb float64) {
	for i, v := range x {
		grad[i] -= v
		logProb -= v * v / 2
	}
	return logProb
}

type misnamed struct{ target.LogDensity }

func (misnamed) Names() []string { return []string{"only"} }

func TestValidateNamesTheMistake(t *testing.T) {
	plane := target.Func(2, flat)
	for word, bad := range map[string]target.LogDensity{
		"nil":                       nil,
		"target is nil":             (*distmv.Normal)(nil),
		"given to Func":             target.Func(1, nil),
		"given to GradFunc":         target.GradFunc(1, nil),
		"dimension is 0":            target.Func(0, flat),
		"dimension is -2":           target.FiniteDiff(target.GradFunc(-2, bowl)),
		"1 names for 2 values":      target.WithNames(plane, "a"),
		"1 names for 2 coordinates": misnamed{plane},
		`"a" is used twice`:         target.WithNames(plane, "a", "a"),
		"name 1 is empty":           target.WithNames(plane, "a", ""),
		"coordinate 2":              target.WithNames(target.Bounded(plane, target.Bounds{2: target.Positive()}), "a", "b"),
		"(1, 1)":                    target.Bounded(plane, target.Bounds{0: target.Interval(1, 1)}),
		"(0, 0)":                    target.Bounded(plane, target.Bounds{0: target.Interval(0, 0)}),
		"(NaN, 1)":                  target.Bounded(plane, target.Bounds{0: target.Interval(math.NaN(), 1)}),
		"the prior: ":               target.NewPosterior(nil, plane),
		"the likelihood: ":          target.NewPosterior(plane, nil),
		"the likelihood 3":          target.NewPosterior(plane, target.Func(3, flat)),
		"is -1":                     target.Normal([]float64{0}, -1),
		"2 standard deviations":     target.Normal([]float64{0, 0, 0}, 1, 1),
		"mean is NaN":               target.Normal([]float64{math.NaN()}, 1),
		"not positive definite":     target.MultiNormal([]float64{0, 0}, mat.NewSymDense(2, []float64{1, 2, 2, 1})),
		"holds NaN":                 target.MultiNormal([]float64{0}, mat.NewSymDense(1, []float64{math.NaN()})),
		"1 by 1":                    target.MultiNormal([]float64{0, 0}, mat.NewSymDense(1, []float64{1})),
		"MultiNormal is nil":        target.MultiNormal([]float64{0}, nil),
		"NormalFromSampler":         target.NormalFromSampler([]float64{0}, nil),
		"FromQuantile is nil":       target.FromQuantile(nil),
		"FromSource is nil":         target.FromSource(nil),
		"does not draw from src":    target.FromUnivariateSource(func(rand.Source) distuv.RandLogProber { return distuv.UnitNormal }),
		"returned nil": target.FromSource(func(src rand.Source) distmv.RandLogProber {
			normal, _ := distmv.NewNormal([]float64{0}, mat.NewSymDense(1, []float64{-1}), src)
			return normal
		}),
	} {
		mctest.Error(t, target.Validate(bad), target.ErrInvalid, word)
	}
}

func TestGradFuncZeroesTheGradient(t *testing.T) {
	original := target.GradFunc(2, bowl)
	x := []float64{1, 2}
	for _, d := range []target.Differentiable{original, target.Clone(original).(target.Differentiable)} {
		grad := []float64{7, math.NaN()}
		if got := d.LogProbGrad(grad, x); got != -2.5 || d.LogProb(x) != -2.5 || !slices.Equal(grad, []float64{-1, -2}) {
			t.Errorf("log density %g, gradient %v", got, grad)
		}
	}
}

func TestAdaptersKeepExactlyTheAbilitiesOfTheirTarget(t *testing.T) {
	normal, plane := target.Normal([]float64{0, 0}, 1), target.Func(2, flat)
	uniform := target.FromQuantile(distuv.UnitUniform, distuv.UnitUniform)
	field := target.NormalFromSampler([]float64{0, 0}, func(dst []float64, r *rng.Rand) { r.FillNorm(dst) })
	type abilities struct{ gradient, draws, gaussian, split, density bool }
	for name, c := range map[string]struct {
		target target.LogDensity
		want   abilities
	}{
		"plain":             {plane, abilities{density: true}},
		"space":             {target.Space(2), abilities{}},
		"normal":            {normal, abilities{true, true, true, false, true}},
		"field":             {field, abilities{draws: true, gaussian: true}},
		"uniform":           {uniform, abilities{draws: true, density: true}},
		"differenced":       {target.FiniteDiff(uniform), abilities{gradient: true, draws: true, density: true}},
		"bounded":           {target.Bounded(normal, target.Bounds{0: target.Positive()}), abilities{gradient: true, density: true}},
		"posterior":         {target.NewPosterior(normal, normal), abilities{gradient: true, split: true, density: true}},
		"rough posterior":   {target.NewPosterior(normal, plane), abilities{split: true, density: true}},
		"sampled posterior": {target.NewPosterior(field, plane), abilities{split: true}},
	} {
		for _, d := range []target.LogDensity{c.target, target.Clone(target.WithNames(c.target, "a", "b"))} {
			got := abilities{density: target.HasDensity(d)}
			_, got.gradient = d.(target.Differentiable)
			_, got.draws = d.(target.Distribution)
			_, got.gaussian = d.(target.Gaussian)
			_, _, err := target.Split(d)
			got.split = err == nil
			if got != c.want || target.Validate(d) != nil {
				t.Errorf("%s: got %+v, want %+v", name, got, c.want)
			}
		}
	}
}

func TestClonesEvaluateWithoutAllocating(t *testing.T) {
	posterior := target.NewPosterior(target.Normal([]float64{0, 0}, 1), target.FiniteDiff(target.GradFunc(2, bowl)))
	d := target.Clone(target.Bounded(posterior, target.Bounds{1: target.Positive()})).(target.Differentiable)
	x, grad := []float64{0.3, 0.4}, make([]float64, 2)
	if n := testing.AllocsPerRun(10, func() { d.LogProb(x); d.LogProbGrad(grad, x); target.Natural(grad, d, x) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func TestPosteriorSkipsTheLikelihoodOutsideThePrior(t *testing.T) {
	prior := target.FiniteDiff(target.FromQuantile(distuv.UnitUniform))
	posterior := target.NewPosterior(prior, target.GradFunc(1, func(grad, x []float64) float64 {
		if x[0] < 0 {
			t.Error("the likelihood was called at", x)
		}
		return bowl(grad, x)
	})).(target.Differentiable)
	if a, b := posterior.LogProb([]float64{-1}), posterior.LogProbGrad([]float64{0}, []float64{-1}); !math.IsInf(a, -1) || a != b {
		t.Errorf("outside the prior the log density is %g and %g", a, b)
	}
	mctest.Close(t, "inside", posterior.LogProb([]float64{0.5}), -0.125, 1e-15)
}

func TestDistributionsAgreeWithGonum(t *testing.T) {
	mean, cov := []float64{1, -2}, mat.NewSymDense(2, []float64{4, 3, 3, 9})
	diagonal := mat.NewSymDense(2, []float64{4, 0, 0, 9})
	fromSource := target.FromSource(func(src rand.Source) distmv.RandLogProber {
		normal, _ := distmv.NewNormal(mean, cov, src)
		return normal
	})
	for name, c := range map[string]struct {
		d   target.Distribution
		cov *mat.SymDense
	}{
		"Normal":       {target.Normal(mean, 2, 3), diagonal},
		"MultiNormal":  {target.MultiNormal(mean, cov), cov},
		"FromQuantile": {target.FromQuantile(distuv.Normal{Mu: 1, Sigma: 2}, distuv.Normal{Mu: -2, Sigma: 3}), diagonal},
		"FromSource":   {target.Clone(fromSource).(target.Distribution), cov},
	} {
		peer, _ := distmv.NewNormal(mean, c.cov, nil)
		const n = 100_000
		r, x := rng.New(mctest.Seed(1)), make([]float64, 2)
		var sum, square, product float64
		for range n {
			c.d.Draw(x, r)
			sum, square, product = sum+x[1], square+(x[1]+2)*(x[1]+2), product+(x[0]-1)*(x[1]+2)
		}
		mctest.Within(t, name+" mean", sum/n, -2, 3/math.Sqrt(n))
		mctest.Within(t, name+" variance", square/n, 9, 9*math.Sqrt(2.0/n))
		mctest.Within(t, name+" covariance", product/n, c.cov.At(0, 1), math.Sqrt(45.0/n))
		mctest.Close(t, name+" log density", c.d.LogProb(x), peer.LogProb(x), 1e-12)

		again := make([]float64, 2)
		c.d.Draw(x, rng.New(7))
		c.d.Draw(again, rng.New(7))
		if !slices.Equal(x, again) {
			t.Errorf("%s: one seed gave %v and %v", name, x, again)
		}
	}
}
