package watch_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// modelOf returns a model with a healthy parameter, and then v with the given prior and likelihood.
func modelOf(prior model.Dist, logLikelihood func(v model.Expr) model.Expr) target.LogDensity {
	m := model.New()
	m.Derive("twice", model.Mul(2, m.Param("healthy", model.Normal(0, 1))))
	m.Factor("data", logLikelihood(m.Param("v", prior)))
	return mctest.Must(m.Build())
}

// checkFlagged requires a finding of the kind about v, with the words in its advice, from
// each method on each of so many seeds.
func checkFlagged(t *testing.T, targets map[string]target.LogDensity, seeds uint64, kind, words string) {
	for name, posterior := range targets {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, method := range []chain.Method{hmc.NUTS{MaxDepth: 5}, mh.Metropolis{}, gibbs.Slice{}} {
				for seed := range seeds {
					res := mctest.Must(chain.Run(t.Context(), posterior, method, chain.Config{Chains: 2, Warmup: 300, Draws: 200, Seed: mctest.Seed(seed)}))
					if hasKind(res.Findings(), watch.KindGradient) || !slices.ContainsFunc(res.Findings(), func(f diagnostics.Finding) bool {
						return f.Kind == kind && slices.Equal(f.Rows, []int{1}) && strings.Contains(f.Problem, " v") && strings.Contains(f.Advice, words)
					}) {
						t.Fatalf("%T, seed %d:\n%s", method, seed, res)
					}
				}
			}
		})
	}
}

func TestBoundsThatLoseResolutionAreFlagged(t *testing.T) {
	near3 := func(v model.Expr) model.Expr { return model.Mul(-50, model.Square(model.Sub(v, 3))) }
	checkFlagged(t, map[string]target.LogDensity{
		"±1e20":             beside(normal(3, 0.1), target.Interval(-1e20, 1e20)),
		"±1e16":             beside(normal(3, 0.1), target.Interval(-1e16, 1e16)),
		"±1e15":             beside(normal(3, 0.1), target.Interval(-1e15, 1e15)),
		"a grid of two sds": beside(normal(3, 1), target.Interval(-1e16, 1e16)),
		"lopsided":          beside(normal(3, 0.1), target.Interval(-1e17, 3e18)),
		"above -1e16":       beside(normal(3, 0.1), target.Interval(-1e16, math.Inf(1))),
		"below 1e30":        beside(normal(3, 0.1), target.Interval(math.Inf(-1), 1e30)),
		"tiny within ±1":    beside(normal(3e-17, 1e-18), target.Interval(-1, 1)),
		"a model's Uniform": modelOf(model.Uniform(-1e20, 1e20), near3),
		"a model's Bounded": modelOf(model.Bounded(model.Normal(0, 10), -1e16, 1e16), near3),
	}, 2, watch.KindResolution, "infinite bound")
}

func TestMassThatRoundsToABoundIsFlagged(t *testing.T) {
	gamma := func(shape, offset float64) func(float64) (float64, float64) {
		return func(v float64) (logProb, slope float64) {
			return (shape-1)*math.Log(v-offset) - (v - offset), (shape-1)/(v-offset) - 1
		}
	}
	checkFlagged(t, map[string]target.LogDensity{
		"16% below 1":    beside(beta(2, 0.05), target.Interval(0, 1)),
		"2% below 1":     beside(beta(0.1, 0.1), target.Interval(0, 1)),
		"6% above 1e10":  beside(gamma(0.2, 1e10), target.Interval(1e10, math.Inf(1))),
		"48% above zero": beside(gamma(0.001, 0), target.Positive()),
	}, 2, watch.KindResolution, "distance from")
}

func TestPeakThatBoundsCutIsFlaggedOnEverySeed(t *testing.T) {
	checkFlagged(t, map[string]target.LogDensity{
		"at 0 of (0, 2π)":   beside(vonMises(0, 100), target.Interval(0, 2*math.Pi)),
		"at π of (-π, π)":   beside(vonMises(math.Pi, 1000), target.Interval(-math.Pi, math.Pi)),
		"off centre":        beside(vonMises(0.1, 100), target.Interval(0, 2*math.Pi)),
		"narrow":            beside(vonMises(0, 1e8), target.Interval(0, 2*math.Pi)),
		"to two decimals":   beside(vonMises(0.05, 100), target.Interval(0, 6.28)),
		"at a large offset": beside(vonMises(1e11, 100), target.Interval(1e11, 1e11+2*math.Pi)),
		"hours in a model": modelOf(model.Uniform(0, 24), func(v model.Expr) model.Expr {
			return model.Mul(200, model.Cos(model.Mul(v, math.Pi/12)))
		}),
	}, 4, watch.KindCutPeak, "periodic")
}

func TestRolesFollowTheCoordinates(t *testing.T) {
	const s, d = diagnostics.Sampled, diagnostics.Derived
	m := model.New()
	m.Vector("shares", 3, model.Dirichlet([]float64{1, 1, 1}))
	m.Matrix("factor", 2, 2, model.LKJCholesky(2))
	m.Derive("twice", model.Mul(2, m.Param("p", model.Beta(2, 2))))
	built := mctest.Must(m.Build())
	want := []diagnostics.Role{s, s, d, d, d, s, d, s, d}
	for _, posterior := range []target.LogDensity{built, target.Clone(target.Bounded(built, target.Bounds{0: target.Positive()}))} {
		if got := watch.Roles(posterior); !slices.Equal(got, want) {
			t.Errorf("the roles of %v are %v, want %v", built.Names(), got, want)
		}
	}
	if got := watch.Roles(target.WithNames(struct{ target.Transformed }{built}, built.Names()...)); got != nil {
		t.Errorf("a target that does not tell has the roles %v", got)
	}
}

func TestFailureValueAroundANarrowPeakIsFlagged(t *testing.T) {
	box := target.Bounds{}
	for i := range 4 {
		box[i] = target.Interval(0, 10)
	}
	for _, failure := range []float64{-1e100, -math.MaxFloat64, 1e30, -1e8, -99999} {
		narrow := target.GradFunc(4, func(grad, x []float64) (logProb float64) {
			for i, v := range x {
				if math.Abs(v-7) > 0.05 {
					clear(grad)
					return failure
				}
				term, slope := normal(7, 0.01)(v)
				logProb, grad[i] = logProb+term, slope
			}
			return logProb
		})
		for _, method := range []chain.Method{hmc.NUTS{MaxDepth: 5}, mh.Metropolis{}, gibbs.Slice{}} {
			res := mctest.Must(chain.Run(t.Context(), target.Bounded(narrow, box), method, chain.Config{Warmup: 200, Draws: 100, Seed: mctest.Seed(1)}))
			if !hasKind(res.Findings(), watch.KindHuge) {
				t.Errorf("%g under %T:\n%s", failure, method, res)
			}
		}
	}
}
