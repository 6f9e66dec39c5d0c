package rejection_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var (
	cauchy       = distuv.StudentsT{Sigma: 1, Nu: 1}
	laplaceBound = math.Log(2*math.E/math.Pi) / 2
)

// fastCauchy has a closed-form quantile, which is much faster than Student's.
type fastCauchy struct{ distuv.StudentsT }

func (fastCauchy) Quantile(p float64) float64 { return math.Tan(math.Pi * (p - 0.5)) }

// tilted returns d's log density plus tilt.
func tilted(d target.LogDensity, tilt func(x []float64) float64) target.LogDensity {
	return target.Func(d.Dim(), func(x []float64) float64 { return d.LogProb(x) + tilt(x) })
}

// only returns value on a region, and -Inf outside it.
func only(inside bool, value float64) float64 {
	if inside {
		return value
	}
	return -inf
}

func TestFindBound(t *testing.T) {
	ridge := target.MultiNormal([]float64{0, 0}, mat.NewSymDense(2, []float64{1, 0.99999, 0.99999, 1}))
	heavy := target.FromQuantile(fastCauchy{cauchy})
	for name, c := range map[string]struct {
		density   target.LogDensity
		proposal  target.Distribution
		want, tol float64
	}{
		"beta":                  {beta, unit, math.Log(betaBound), 1e-6},
		"normal from Laplace":   {isotropic(1, 1), target.FromQuantile(distuv.Laplace{Scale: 1}), laplaceBound, 1e-9},
		"normal from Cauchy":    {isotropic(1, 1), heavy, math.Log(2*math.Pi/math.E) / 2, 1e-9},
		"same":                  {zoo.StdNormal(3), isotropic(3, 1), zoo.StdNormal(3).LogZ, 1e-9},
		"approached at the end": {line(distuv.StudentsT{Sigma: 2, Nu: 1}.LogProb), heavy, math.Ln2, 1e-8},
		"narrow":                {target.Normal([]float64{1}, 1e-5), isotropic(1, 1), 0.5 + 5*math.Ln10, 1e-8},
		"far from 0":            {target.Normal([]float64{1e9}, 1e-3), target.Normal([]float64{1e9}, 1e-2), math.Ln10, 1e-5},
		"at a wall":             {line(func(x float64) float64 { return only(0 <= x && x <= 1, 30*x) }), unit, 30, 1e-9},
		"at an open wall":       {line(func(x float64) float64 { return only(x >= 0, -2*x) }), target.FromQuantile(distuv.Gamma{Alpha: 1, Beta: 1}), 0, 1e-9},
		"at a cusp":             {tilted(unit, func(x []float64) float64 { return -math.Sqrt(math.Abs(x[0] - 0.3)) }), unit, 0, 1e-5},
		"shared pole":           {line(func(x float64) float64 { return -0.5*math.Log(x) - x - math.Sqrt(x) }), target.FromQuantile(distuv.Weibull{K: 0.5, Lambda: 1}), math.Ln2, 1e-9},
		"at a slanting wall":    {tilted(isotropic(2, 1), func(x []float64) float64 { return only(x[0]+2*x[1] > 2, 0) }), isotropic(2, 2), 2*math.Ln2 - 0.3, 1e-3},
		"on a ridge":            {tilted(ridge, func(x []float64) float64 { return -(x[0]-2)*(x[0]-2) - 1e4*(x[0]-x[1])*(x[0]-x[1]) }), ridge, 0, 1e-5},
	} {
		got, err := rejection.FindBound(t.Context(), c.density, c.proposal, rng.New(mctest.Seed(20)))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		mctest.Close(t, name, got, c.want, c.tol)
	}
}

func TestFindBoundOnRandomNormals(t *testing.T) {
	r := rng.New(mctest.Seed(21))
	for range 20 {
		dim, want := 1+r.IntN(6), 0.0
		mean, sd, centre, wide := make([]float64, dim), make([]float64, dim), make([]float64, dim), make([]float64, dim)
		for j := range dim {
			sd[j] = math.Pow(10, 40*r.Float64()-20)
			mean[j], wide[j] = 1e3*sd[j]*r.NormFloat64(), sd[j]*(1.1+3*r.Float64())
			centre[j] = mean[j] + sd[j]*r.NormFloat64()
			want += math.Log(wide[j]/sd[j]) + (centre[j]-mean[j])*(centre[j]-mean[j])/(wide[j]*wide[j]-sd[j]*sd[j])/2
		}
		got := mctest.Must(rejection.FindBound(t.Context(), target.Normal(mean, sd...), target.Normal(centre, wide...), r))
		mctest.Close(t, "bound", got, want, 1e-7)
	}
}

// With the prior as the proposal, M is the greatest likelihood: here that of a
// line through uncentred data, a long thin ridge across the axes.
func TestFindBoundIsTheMaximumLikelihood(t *testing.T) {
	r, xs, ys := rng.New(mctest.Seed(24)), make([]float64, 20), make([]float64, 20)
	for i := range xs {
		xs[i] = 30 + r.NormFloat64()
		ys[i] = 2 + 0.5*xs[i] + r.NormFloat64()
	}
	logLik := func(b []float64) (sum float64) {
		for i, x := range xs {
			sum -= (ys[i] - b[0] - b[1]*x) * (ys[i] - b[0] - b[1]*x) / 2
		}
		return sum
	}
	prior := isotropic(2, 10)
	intercept, slope := stat.LinearRegression(xs, ys, nil, false)
	got := mctest.Must(rejection.FindBound(t.Context(), tilted(prior, logLik), prior, r))
	mctest.Close(t, "shortfall", logLik([]float64{intercept, slope})-got, 0, 1e-5)
}

func TestUnboundedRatio(t *testing.T) {
	exp1 := target.FromQuantile(distuv.Exponential{Rate: 1})
	for name, c := range map[string]struct {
		density  target.LogDensity
		proposal target.Distribution
		word     string
	}{
		"t3":             {zoo.StudentT(3), isotropic(1, 1), "heavier tails"},
		"t1000":          {zoo.StudentT(1000), isotropic(1, 2), "heavier tails"},
		"t0.9":           {zoo.StudentT(0.9), target.FromQuantile(fastCauchy{cauchy}), "heavier tails"},
		"slightly wider": {isotropic(1, 1.001), isotropic(1, 1), "heavier tails"},
		"shifted":        {target.Normal([]float64{0.01}, 1), isotropic(1, 1), "heavier tails"},
		"linear growth":  {line(gamma2.logProb), exp1, "heavier tails"},
		"one of twenty":  {target.Normal(make([]float64, 20), append(slices.Repeat([]float64{1}, 19), 1.21)...), isotropic(20, 1.2), "heavier tails"},
		"on a diagonal":  {zoo.Correlated(0.9, 1, 1), isotropic(2, 1.3), "heavier tails"},
		"wider support":  {isotropic(1, 1), target.FromQuantile(distuv.Uniform{Min: -4, Max: 4}), "widen the proposal"},
		"half support":   {isotropic(1, 1), exp1, "widen the proposal"},
		"pole at 0":      {line(func(x float64) float64 { return -0.1*math.Log(x) - x }), exp1, "pole"},
		"pole at 1":      {line(func(x float64) float64 { return math.Log(x) - 0.1*math.Log(1-x) }), unit, "pole"},
		"pole inside":    {tilted(isotropic(2, 1), func(x []float64) float64 { return -0.2 * math.Log(math.Abs(x[1]-0.3)) }), isotropic(2, 2), "pole"},
	} {
		t.Run(name, func(t *testing.T) {
			res, err := rejection.Sample(t.Context(), c.density, c.proposal, rng.New(mctest.Seed(22)), rejection.Config{Draws: 1})
			mctest.Error(t, err, rejection.ErrEnvelope, "no bound", c.word)
			if e, ok := errors.AsType[*rejection.EnvelopeError](err); !ok || res != nil || e.LogBound != inf || len(e.Point) != c.density.Dim() {
				t.Errorf("got %#v", err)
			}
		})
	}
}

func TestFindProposal(t *testing.T) {
	laplaces := func(p []float64) target.Distribution { return target.FromQuantile(distuv.Laplace{Scale: p[0]}) }
	normals := func(p []float64) target.Distribution { return target.Normal(p[:1], p[1]) }
	r := rng.New(mctest.Seed(23))
	for _, start := range []float64{0.3, 20} {
		params, logBound, err := rejection.FindProposal(t.Context(), isotropic(1, 1), laplaces, []float64{start}, r)
		if err != nil {
			t.Fatal(err)
		}
		mctest.Close(t, "scale", params[0], 1, 1e-3)
		mctest.Close(t, "bound", logBound, laplaceBound, 1e-6)
	}

	// The best member is the target itself, next to members that have no bound.
	params, logBound, err := rejection.FindProposal(t.Context(), target.Normal([]float64{3}, 2), normals, []float64{0, 5}, r)
	if err != nil || params[1] < 2-1e-9 {
		t.Fatal(params, err)
	}
	mctest.Close(t, "mean", params[0], 3, 0.01)
	mctest.Close(t, "bound", logBound, 0, 0.005)

	_, _, err = rejection.FindProposal(t.Context(), isotropic(1, 1), normals, []float64{0, 0.5}, r)
	mctest.Error(t, err, rejection.ErrEnvelope, "start, [0 0.5]")
	_, _, err = rejection.FindProposal(t.Context(), isotropic(1, 1), normals, []float64{0}, r)
	mctest.Error(t, err, rejection.ErrPanic, "index out of range")
	_, _, err = rejection.FindProposal(t.Context(), isotropic(1, 1), nil, []float64{1}, r)
	mctest.Error(t, err, rejection.ErrInvalid, "family")
	_, _, err = rejection.FindProposal(t.Context(), isotropic(1, 1), laplaces, nil, r)
	mctest.Error(t, err, rejection.ErrInvalid, "no parameters")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	params, _, err = rejection.FindProposal(ctx, isotropic(1, 1), func(p []float64) target.Distribution {
		if p[0] < 3 {
			cancel()
		}
		return laplaces(p)
	}, []float64{5}, r)
	mctest.Error(t, err, context.Canceled)
	if len(params) != 1 || params[0] < 3 {
		t.Errorf("the best so far is %g", params)
	}
}
