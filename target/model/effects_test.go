package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
)

// A group is what Effects must say at the point where mu is 2, tau is 3, and all else is 0.
type group struct {
	coords          []int
	nonCentred      bool
	location, scale float64 // of the first effect
}

func TestEffectsAreFoundAsTheyAreWritten(t *testing.T) {
	type hyper struct {
		*model.Model
		mu, tau model.Expr
	}
	standard, first, second := model.Normal(0, 1), []int{2, 3}, []int{4, 5}
	for name, c := range map[string]struct {
		declare func(m hyper) model.Expr
		want    []group
	}{
		"centred":    {func(m hyper) model.Expr { return m.Vector("a", 2, model.Normal(m.mu, m.tau)) }, []group{{first, false, 2, 3}}},
		"log-normal": {func(m hyper) model.Expr { return m.Vector("a", 2, model.LogNormal(m.mu, m.tau)) }, []group{{first, false, 2, 3}}},
		"Student t":  {func(m hyper) model.Expr { return m.Vector("a", 2, model.StudentT(4, m.mu, m.tau)) }, []group{{first, false, 2, 3}}},
		"by precision": {func(m hyper) model.Expr {
			return m.Vector("a", 2, model.Normal(0, model.Div(1, model.Sqrt(m.tau))))
		}, []group{{first, false, 0, 1 / math.Sqrt(3)}}},
		"non-centred": {func(m hyper) model.Expr {
			return model.Add(m.mu, model.Mul(m.tau, m.Vector("z", 2, standard)))
		}, []group{{first, true, 2, 3}}},
		"non-centred, in the other order": {func(m hyper) model.Expr {
			return model.Add(model.Mul(m.Vector("z", 2, standard), m.tau), m.mu)
		}, []group{{first, true, 2, 3}}},
		"nested": {func(m hyper) model.Expr {
			return m.Vector("b", 2, model.Normal(m.Vector("a", 2, model.Normal(m.mu, m.tau)), model.Mul(2, m.tau)))
		}, []group{{first, false, 2, 3}, {second, false, 0, 6}}},
		"a scale for each": {func(m hyper) model.Expr {
			return m.Vector("b", 2, model.Normal(0, model.Mul(m.tau, m.Vector("lambda", 2, model.HalfCauchy(1)))))
		}, []group{{second, false, 0, 3}}},
		"declared in a loop": {func(m hyper) model.Expr {
			sum := m.mu
			for i := range 6 {
				sum = model.Add(sum, m.Param(fmt.Sprint("a", i), model.Normal(m.mu, m.tau)))
			}
			return sum
		}, []group{{[]int{2, 3, 4, 5, 6, 7}, false, 2, 3}}},
		"correlated rows": {func(m hyper) model.Expr {
			factor := model.Mul([][]float64{{1, 0}, {0.6, 0.8}}, m.tau)
			return m.Matrix("b", 2, 2, model.MultiNormalCholesky(model.Concat(m.mu, m.mu), factor)).Col(1)
		}, []group{{[]int{2, 4}, false, 2, 3}, {[]int{3, 5}, false, 2 - 0.6*2, 2.4}}},
		"a fixed prior":          {func(m hyper) model.Expr { return m.Vector("a", 2, model.Normal(1, 2)) }, nil},
		"a scale of either sign": {func(m hyper) model.Expr { return model.Mul(m.mu, m.Vector("z", 2, standard)) }, nil},
		"used without its scale too": {func(m hyper) model.Expr {
			z := m.Vector("z", 2, standard)
			return model.Add(model.Mul(m.tau, z), model.Exp(z))
		}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			mu, tau := m.Param("mu", model.Normal(0, 5)), m.Param("tau", model.HalfCauchy(1))
			m.Observe("y", []float64{1, 2}, model.Normal(c.declare(hyper{m, mu, tau}), 1))
			m.Observe("w", []float64{1}, model.Normal(mu, tau))
			posterior := mctest.Must(m.Build())
			got, x := posterior.Effects(), make([]float64, posterior.Dim())
			if len(got) != len(c.want) {
				t.Fatalf("got %d groups, want %d", len(got), len(c.want))
			}
			for i, g := range got {
				clear(x)
				x[0], x[1] = 2, math.Log(3)
				location, scale := g.LocationScale(x)
				if !slices.Equal(g.Coords, c.want[i].coords) || g.NonCentred != c.want[i].nonCentred {
					t.Errorf("group %d has the coordinates %v, and NonCentred is %v", i, g.Coords, g.NonCentred)
				}
				mctest.Close(t, "the location", location[0], c.want[i].location, 1e-12)
				mctest.Close(t, "the scale", scale[0], c.want[i].scale, 1e-12)

				r, byLocation, byScale := rng.New(mctest.Seed(1)), slices.Clone(location), slices.Clone(scale)
				for _, values := range [][]float64{x, byLocation, byScale} {
					r.FillNorm(values)
				}
				weighted := func(x []float64) float64 {
					location, scale := g.LocationScale(x)
					return floats.Dot(location, byLocation) + floats.Dot(scale, byScale)
				}
				want, grad := fd.Gradient(nil, weighted, x, &fd.Settings{Formula: fd.Central}), make([]float64, len(x))
				weighted(x)
				g.AddGrad(grad, byLocation, byScale)
				if !floats.EqualApprox(grad, want, 1e-6) {
					t.Errorf("group %d has the gradient %v, want %v", i, grad, want)
				}
			}
		})
	}
}
