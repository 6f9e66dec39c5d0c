package reparam

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/dev/hierarchical"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// layered has a group in each form, nested in one another, with a scale for each element of the last.
func layered() *model.Target {
	m := model.New()
	mu, tau := m.Param("mu", model.Normal(0, 1)), m.Param("tau", model.LogNormal(0, 1))
	top := m.Vector("top", 3, model.Normal(mu, tau))
	middle := model.Add(top, model.Mul(m.Param("sigma", model.LogNormal(0, 1)), m.Vector("z", 3, model.Normal(0, 1))))
	m.Observe("y", []float64{1, -2, 0.5}, model.Normal(m.Vector("low", 3, model.Normal(middle, model.Exp(model.Mul(0.3, top)))), 1))
	return mctest.Must(m.Build())
}

func normals(n int, r *rng.Rand) []float64 {
	values := make([]float64, n)
	r.FillNorm(values)
	return values
}

// randomMap has every kind of part, with values that no fit chose.
func randomMap(t *model.Target, r *rng.Rand) *Map {
	m := mctest.Must(New(t.Dim(), t.Effects()))
	m.groups, m.centre = m.all, normals(t.Dim(), r)
	for i, g := range m.groups {
		g.likelihood = newLikelihood(len(g.Coords), m.candidates(i)...)
		for j := range g.Coords {
			g.set(j, math.Exp(2*r.NormFloat64()), r.NormFloat64(), r.NormFloat64())
		}
		for _, c := range g.covariates {
			r.FillNorm(c.means)
			r.FillNorm(c.coupling)
		}
	}
	for _, coord := range m.others {
		m.skews = append(m.skews, skew{coord: coord, centre: r.NormFloat64(), width: 0.5 + r.Float64(), strength: 1.6 * (r.Float64() - 0.5)})
	}
	m.spreads = []spread{{coord: m.others[0], centre: r.NormFloat64(), share: r.Float64(), logScale: logScale{m.others[1], r.Float64(), r.NormFloat64()}}}
	return m
}

func TestRandomMapsHaveTheirInverseJacobianAndGradient(t *testing.T) {
	d, r := layered(), rng.New(mctest.Seed(1))
	dim, central := d.Dim(), fd.Settings{Formula: fd.Central}
	for range 200 {
		m, z := randomMap(d, r), normals(dim, r)
		if len(m.groups) != 3 {
			t.Fatalf("the model has %d groups, want 3", len(m.groups))
		}
		floats.Scale(0.3, z) // further out, finite differences lose their accuracy
		x, back, weights, pulled := make([]float64, dim), make([]float64, dim), normals(dim, r), make([]float64, dim)

		jacobian := mat.NewDense(dim, dim, nil)
		fd.Jacobian(jacobian, func(x, z []float64) { m.Forward(x, z) }, z, &fd.JacobianSettings{Formula: fd.Central})
		logDet, sign := mat.LogDet(jacobian)
		want := fd.Gradient(nil, func(z []float64) float64 { return m.Forward(x, z) + floats.Dot(weights, x) }, z, &central)

		logJacobian := m.Forward(x, z)
		mctest.Close(t, "the log Jacobian", sign*logJacobian, logDet, 1e-5)
		for _, last := range []string{"Forward", "Inverse"} {
			m.PullBack(pulled, weights)
			if !floats.EqualApprox(pulled, want, 1e-4) {
				t.Fatalf("after %s the gradient is %v, want %v", last, pulled, want)
			}
			mctest.Close(t, "the inverse's log Jacobian", m.Inverse(back, x), logJacobian, 1e-9)
		}
		if !floats.EqualApprox(back, z, 1e-8) {
			t.Fatalf("%v comes back as %v", z, back)
		}

		if m.CloneFor(d.Effects()).Forward(back, z) != logJacobian || !slices.Equal(back, x) {
			t.Fatalf("a saved map takes %v to %v, want %v", z, back, x)
		}
	}
}

// With normal data the family holds the exact conditional, under which each effect's
// gradient is minus its coordinate.
func TestFitStandardisesNormalEffectsExactly(t *testing.T) {
	for _, form := range hierarchical.Forms() {
		d, exact := hierarchical.Exact(form, []float64{0.01, 0.3, 1, 30})
		r := rng.New(mctest.Seed(1))
		sample := func() (s adapt.Sample) {
			for range 100 {
				x, grad := make([]float64, d.Dim()), make([]float64, d.Dim())
				exact(x, r)
				d.LogProbGrad(grad, x)
				s.Draws, s.Grads = append(s.Draws, x), append(s.Grads, grad)
			}
			return s
		}
		m := mctest.Must(New(d.Dim(), d.Effects()))
		m.Fit(sample())
		fresh := m.Apply(sample())
		for i, z := range fresh.Draws {
			for _, coord := range m.all[0].Coords {
				mctest.Close(t, string(form)+": the gradient", -fresh.Grads[i][coord], z[coord], 1e-4)
			}
		}
	}
}

func TestEffectsThatGiveNoMapAreRefused(t *testing.T) {
	given := func(coords []int, f func(x []float64) (location, scale []float64)) target.Effects {
		return target.Effects{Coords: coords, LocationScale: f, AddGrad: func(_, _, _ []float64) {}}
	}
	around := func(coord int) func([]float64) ([]float64, []float64) {
		return func(x []float64) ([]float64, []float64) { return x[coord : coord+1], []float64{1} }
	}
	for want, effects := range map[string][]target.Effects{
		"lacks":             {{Coords: []int{1}}},
		"coordinate 3":      {given([]int{3}, around(0))},
		"in one group only": {given([]int{1}, around(0)), given([]int{1}, around(0))},
		"of that group":     {given([]int{1, 2}, around(1))},
		"a later one":       {given([]int{1}, around(2)), given([]int{2}, around(0))},
		"3 locations":       {given([]int{1, 2}, func(x []float64) (_, _ []float64) { return x, []float64{1} })},
		"must be positive":  {given([]int{1, 2}, func(x []float64) (_, _ []float64) { return x[:1], []float64{-1} })},
	} {
		m, err := New(3, effects)
		if err == nil {
			err = m.Check(make([]float64, 3))
		}
		mctest.Error(t, err, errs.ErrInvalid, want)
	}
}
