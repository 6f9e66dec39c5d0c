package laplace_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/importance/laplace"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

var ctx = context.Background()

func seeded() laplace.Config { return laplace.Config{Seed: mctest.Seed(1)} }

func build(describe func(m *model.Model)) *model.Target {
	m := model.New()
	describe(m)
	return mctest.Must(m.Build())
}

// bothWays returns t with its gradient and without.
func bothWays(t target.LogDensity) []target.LogDensity {
	return []target.LogDensity{t, target.Func(t.Dim(), t.LogProb)}
}

func kinds(findings []diagnostics.Finding) (kinds []string) {
	for _, f := range findings {
		kinds = append(kinds, f.Kind)
	}
	return kinds
}

func TestExactForRandomNormalsInAnyUnits(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	for range 40 {
		dim := 1 + r.IntN(6)
		root, mean, unit := mat.NewDense(dim, dim+1, nil), make([]float64, dim), make([]float64, dim)
		for i := range dim {
			unit[i] = math.Pow(10, 24*r.Float64()-12)
			mean[i] = 100 * unit[i] * r.NormFloat64()
			for j := range dim + 1 {
				root.Set(i, j, unit[i]*r.NormFloat64())
			}
		}
		var cov mat.SymDense
		cov.SymOuterK(1, root)
		for _, density := range bothWays(target.MultiNormal(mean, &cov)) {
			res, err := laplace.Run(ctx, density, laplace.Config{Seed: r.Uint64(), Draws: 500})
			if err != nil {
				t.Fatalf("units %g: %v", unit, err)
			}
			for i := range dim {
				sd := math.Sqrt(cov.At(i, i))
				mctest.Close(t, "the mode's error", (res.Mode().X[i]-mean[i])/sd, 0, 1e-6)
				for j := range dim {
					mctest.Close(t, "the covariance's error", (res.Covariance().At(i, j)-cov.At(i, j))/sd/math.Sqrt(cov.At(j, j)), 0, 1e-5)
				}
			}
			mctest.Close(t, "log Z", res.LogZ(), 0, 1e-5)
			if len(res.Findings()) > 0 {
				t.Errorf("units %g: %v", unit, res)
			}
		}
	}
}

// A Poisson rate's posterior is Gamma(a, b). Laplace's estimate of Γ(a) is Stirling's formula.
func TestGammaPosteriorWithAndWithoutJacobian(t *testing.T) {
	const a, b = 3 + 60, 0.5 + 4
	counts := []float64{12, 19, 14, 15}
	logLik := func(rate float64) (sum float64) {
		for _, y := range counts {
			sum += distuv.Poisson{Lambda: rate}.LogProb(y)
		}
		return sum
	}
	joint := func(x []float64) float64 { return distuv.Gamma{Alpha: 3, Beta: 0.5}.LogProb(x[0]) + logLik(x[0]) }
	exact := distuv.Gamma{Alpha: a, Beta: b}
	logZ := joint([]float64{1}) - exact.LogProb(1)
	lgamma, _ := math.Lgamma(a)
	for _, posterior := range []target.LogDensity{
		build(func(m *model.Model) { m.Observe("y", counts, model.Poisson(m.Param("rate", model.Gamma(3, 0.5)))) }),
		target.WithNames(target.Bounded(target.Func(1, joint), target.Bounds{0: target.Positive()}), "rate"),
	} {
		for power, noJacobian := range map[float64]bool{a: false, a - 1: true} {
			res := mctest.Must(laplace.Run(ctx, posterior, laplace.Config{Seed: mctest.Seed(1), NoJacobian: noJacobian, Draws: 20_000}))
			mctest.Close(t, "mode", res.Mode().Values[0], power/b, 1e-7)
			mctest.Close(t, "variance of the logarithm", power*res.Covariance().At(0, 0), 1, 1e-5)
			stirling := (a-0.5)*math.Log(power) - power + math.Log(2*math.Pi)/2
			mctest.Close(t, "log Z", res.LogZ(), logZ-lgamma+stirling, 1e-6)
			if noJacobian {
				mctest.Close(t, "height", res.Mode().LogProb, joint([]float64{power / b}), 1e-10)
			}

			draws := res.Draws().Params[0][0] // log-normal
			mean, sd := stat.MeanStdDev(draws, nil)
			mctest.Within(t, "the draws' mean", mean, power/b*math.Exp(0.5/power), sd/math.Sqrt(float64(len(draws))))
			corrected, stdErr := res.Weighted().LogZ()
			mctest.Within(t, "corrected log Z", corrected, logZ, stdErr)
			e := mctest.Must(res.Weighted().Mean(func(x []float64) float64 { return x[0] }))
			mctest.Within(t, "corrected mean", e.Value, a/b, e.StdErr)
		}
	}
}

func TestMaximumLikelihoodIsLeastSquares(t *testing.T) {
	r, x, y := rng.New(mctest.Seed(3)), make([]float64, 200), make([]float64, 200)
	for i := range x {
		x[i] = 2000 + 10*r.Float64()
		y[i] = 3e4*x[i] + 1e5*r.NormFloat64()
	}
	alpha, beta := stat.LinearRegression(x, y, nil, false)
	squares := 0.0
	for i := range x {
		squares += (y[i] - alpha - beta*x[i]) * (y[i] - alpha - beta*x[i])
	}
	posterior := build(func(m *model.Model) {
		line := model.Add(m.Param("alpha", model.Flat()), model.Mul(m.Param("beta", model.Flat()), x))
		m.Observe("y", y, model.Normal(line, m.Param("sigma", model.Positive(model.Flat()))))
	})
	mode := mctest.Must(laplace.FindMode(ctx, posterior, laplace.Config{Seed: mctest.Seed(1), NoJacobian: true}))
	mctest.Close(t, "alpha, in its standard errors", (mode.Values[0]-alpha)/5e6, 0, 1e-5)
	mctest.Close(t, "beta", mode.Values[1], beta, 1e-6)
	mctest.Close(t, "sigma", mode.Values[2], math.Sqrt(squares/200), 1e-6)
}

func TestModesOfASimplexAndAnInterval(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Vector("share", 3, model.Dirichlet([]float64{2, 5, 9}))
		m.Param("p", model.Beta(3, 7))
	})
	for noJacobian, want := range map[bool][]float64{true: {1.0 / 13, 4.0 / 13, 8.0 / 13, 2.0 / 8}, false: {2.0 / 16, 5.0 / 16, 9.0 / 16, 3.0 / 10}} {
		mode := mctest.Must(laplace.FindMode(ctx, posterior, laplace.Config{Seed: mctest.Seed(1), NoJacobian: noJacobian}))
		for i, name := range mode.Names {
			mctest.Close(t, name, mode.Values[i], want[i], 1e-7)
		}
	}
}

func TestLeavesASaddleAndFollowsAValley(t *testing.T) {
	wells := target.Func(2, func(x []float64) float64 { return x[0]*x[0] - x[0]*x[0]*x[0]*x[0]/2 - x[1]*x[1] })
	rosenbrock := target.Func(2, func(x []float64) float64 { return -(1-x[0])*(1-x[0]) - 100*(x[1]-x[0]*x[0])*(x[1]-x[0]*x[0]) })
	for _, density := range []target.LogDensity{wells, target.FiniteDiff(wells), rosenbrock, target.FiniteDiff(rosenbrock)} {
		mode := mctest.Must(laplace.FindMode(ctx, density, laplace.Config{Init: [][]float64{{0, 0}}}))
		mctest.Close(t, "|x[1]|", math.Abs(mode.X[0]), 1, 1e-5)
	}
}

func TestTheNormalServesAsAChainsProposal(t *testing.T) {
	posterior := build(func(m *model.Model) { m.Param("p", model.Beta(30, 70)) })
	res := mctest.Must(laplace.Run(ctx, posterior, seeded()))
	method := mh.Metropolis{Proposal: proposal.Independent(res.Normal())}
	run := mctest.Must(chain.Run(ctx, posterior, method, chain.Config{Seed: mctest.Seed(1), Draws: 5000, Init: [][]float64{res.Mode().X}}))
	mean, stdErr, err := diagnostics.Expectation(run.Draws().Params, func(x []float64) float64 { return x[0] })
	if err != nil {
		t.Fatal(err)
	}
	mctest.Within(t, "mean", mean, 0.3, stdErr)
}

func TestDrawsBindToTheModelAndAreMarked(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Observe("y", []float64{1, 2}, model.Normal(m.Param("mu", model.Normal(0, 1)), 1))
	})
	res := mctest.Must(laplace.Run(ctx, posterior, seeded()))
	predicted := mctest.Must(mctest.Must(posterior.Bind(res.Draws())).Predict("y", rng.New(mctest.Seed(1))))
	mctest.Within(t, "predictive mean", predicted.Mean()[0], 1, math.Sqrt(4.0/3/4000))
	if got := kinds(mctest.Must(diagnostics.Summarize(res.Draws())).Findings); !slices.Contains(got, "approximation") {
		t.Errorf("the summary finds %q", got)
	}
	if again := mctest.Must(laplace.Run(ctx, posterior, seeded())); again.String() != res.String() {
		t.Errorf("one seed gave\n%v\nand\n%v", res, again)
	}
}
