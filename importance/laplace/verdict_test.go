package laplace_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ergodic-go/ergodic/importance/laplace"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func line(f func(x float64) float64) target.LogDensity {
	return target.Func(1, func(x []float64) float64 { return f(x[0]) })
}

func TestFindings(t *testing.T) {
	for kind, density := range map[string]target.LogDensity{
		"heavy-tail":  zoo.StudentT(1),
		"not-normal":  line(func(x float64) float64 { return -x*x/2 - x*x*x*x }), // its Pareto k is low
		"nan-density": line(func(x float64) float64 { return -x*x/2 + 0*math.Sqrt(x+2.5) }),
		"failure": target.Simulator(1, func(_, x []float64) (float64, error) {
			if x[0] > 2.5 {
				return 0, errors.New("no convergence")
			}
			return -x[0] * x[0] / 2, nil
		}),
	} {
		res := mctest.Must(laplace.Run(ctx, density, seeded()))
		if !slices.Contains(kinds(res.Findings()), kind) || !slices.Contains(kinds(res.Draws().Findings), kind) {
			t.Errorf("want the finding %q:\n%v", kind, res)
		}
	}
}

func TestAnotherModeIsFoundIfItMatters(t *testing.T) {
	for logShare, want := range map[float64][]string{-1: {"other-mode"}, -7: nil} {
		mixture := line(func(x float64) float64 {
			return math.Log(math.Exp(-50*(x-1)*(x-1)) + math.Exp(logShare-50*(x+1)*(x+1)))
		})
		for _, density := range []target.LogDensity{mixture, target.FiniteDiff(mixture)} {
			res := mctest.Must(laplace.Run(ctx, density, laplace.Config{Init: [][]float64{{-1.1}, {0.9}, {1.1}}}))
			mctest.Close(t, "mode", res.Mode().X[0], 1, 1e-6)
			if !slices.Equal(kinds(res.Mode().Findings), want) || !slices.Equal(kinds(res.Findings()), want) {
				t.Errorf("want the findings %q:\n%v", want, res)
			}
		}
	}
}

func TestNoSmoothMode(t *testing.T) {
	y, sd := []float64{2.8, 0.8, -0.3, 0.7}, 1.5
	flat := func(m *model.Model, name string) model.Expr { return m.Param(name, model.Flat()) }
	noise := rng.New(1)
	for _, c := range []struct {
		density    target.LogDensity
		noJacobian bool
		want       string
	}{
		{zoo.Exponential(), false, "edge of the support"},
		{zoo.ExpPower(1), false, "a corner"},
		{target.Func(2, func(x []float64) float64 { return -math.Abs(x[0]-x[1]) - (x[0]+x[1])*(x[0]+x[1])/100 }), false, "a corner"},
		{zoo.ExpPower(4), false, "flat"},
		{target.Func(2, func(x []float64) float64 { return -x[1] * x[1] }), false, "flat, along x[1],"},
		{target.Func(2, func(x []float64) float64 { return x[0] - x[1]*x[1] }), false, "still rising"},
		{target.FiniteDiff(line(func(x float64) float64 { return x * x })), false, "still rising"},
		{line(func(x float64) float64 { return -x*x + noise.Float64() }), false, "same seed"},
		{build(func(m *model.Model) {
			m.Observe("y", y, model.Normal(model.Add(flat(m, "a"), model.Mul(3, flat(m, "b"))), sd))
		}), false, "flat, along a and b"},
		{build(func(m *model.Model) {
			m.Observe("y", []float64{0, 0, 1, 1}, model.BernoulliLogit(model.Mul(flat(m, "slope"), []float64{-2, -1, 1, 2})))
		}), false, "at infinity, of slope"},
		{build(func(m *model.Model) {
			m.Observe("y", []float64{1, 1, 1}, model.Bernoulli(m.Param("p", model.Beta(1, 1))))
		}), true, "at a bound, or at infinity, of p"},
		{build(func(m *model.Model) {
			effects := model.Mul(m.Param("tau", model.HalfNormal(0.2)), m.Vector("z", 4, model.Normal(0, 1)))
			m.Observe("y", y, model.Normal(effects, sd))
		}), true, "at a bound, or at infinity, of tau"},
		{build(func(m *model.Model) {
			m.Observe("y", y, model.Normal(m.Vector("theta", 4, model.Normal(flat(m, "mu"), m.Param("tau", model.HalfNormal(1)))), sd))
		}), false, "hierarchical"},
	} {
		_, err := laplace.FindMode(ctx, c.density, laplace.Config{Seed: mctest.Seed(1), NoJacobian: c.noJacobian})
		mctest.Error(t, err, laplace.ErrNoMode, c.want)
	}
}

func TestBadInput(t *testing.T) {
	normal := zoo.StdNormal(1)
	positive := build(func(m *model.Model) { m.Param("rate", model.Gamma(3, 1)) })
	natural := laplace.Config{NoJacobian: true}
	for _, c := range []struct {
		density target.LogDensity
		cfg     laplace.Config
		kind    error
		want    string
	}{
		{nil, laplace.Config{}, laplace.ErrInvalid, "nil"},
		{target.Space(1), laplace.Config{}, target.ErrNoDensity, "no density"},
		{normal, laplace.Config{Draws: -1}, laplace.ErrInvalid, "Draws"},
		{normal, laplace.Config{Init: [][]float64{{1, 2}}}, laplace.ErrInvalid, "Init[0] has 2 values"},
		{zoo.Exponential(), laplace.Config{Init: [][]float64{{1}, {-1}}}, laplace.ErrInvalid, "Init[1]"},
		{line(func(float64) float64 { return math.NaN() }), laplace.Config{}, laplace.ErrInvalid, "finite at none"},
		{line(func(float64) float64 { panic("broken") }), laplace.Config{}, laplace.ErrPanic, "x[1] = "},
		{target.Func(1, func(x []float64) float64 { x[0] = 7; return 0 }), laplace.Config{}, laplace.ErrInvalid, "changed its argument"},
		{target.GradFunc(1, func(grad, x []float64) float64 { grad[0] = 1 - x[0]; return -x[0] * x[0] / 2 }), laplace.Config{}, target.ErrGradient, "gradient"},
		{target.GradFunc(1, func(grad, x []float64) float64 { grad[0] = -2 * x[0]; return -x[0] * x[0] / 2 }), laplace.Config{}, target.ErrGradient, "gradient"},
		{target.Func(100_000, func([]float64) float64 { return 0 }), laplace.Config{Draws: 1}, laplace.ErrMemory, "Hessian"},
		{target.WithNames(positive, "r"), natural, laplace.ErrInvalid, "does not tell its Jacobian"},
		{target.Bounded(normal, target.Bounds{0: target.Periodic(-3, 3)}), natural, laplace.ErrInvalid, "Periodic"},
	} {
		_, err := laplace.Run(ctx, c.density, c.cfg)
		mctest.Error(t, err, c.kind, "laplace: ", c.want)
	}
}

func TestCancellationStopsTheSearch(t *testing.T) {
	cancellable, cancel := context.WithCancel(ctx)
	calls := 0
	_, err := laplace.FindMode(cancellable, line(func(x float64) float64 {
		calls++
		if calls == 20 {
			cancel()
		}
		return -x * x
	}), seeded())
	cancel()
	mctest.Error(t, err, context.Canceled)
	if calls != 20 {
		t.Errorf("the density was called %d times, and cancelled at 20", calls)
	}
}

// The density is normal as far as the draws go, so that no weight can tell.
func TestATailBeyondTheDrawsIsFound(t *testing.T) {
	shelf := func(x float64) float64 {
		if x > 5 && x < 60 {
			return math.Log(0.005)
		}
		return -x * x / 2
	}
	res := mctest.Must(laplace.Run(ctx, line(shelf), laplace.Config{Seed: mctest.Seed(1), Init: [][]float64{{1}}}))
	if !slices.Equal(kinds(res.Findings()), []string{"heavy-tail"}) {
		t.Errorf("a tenth of the mass is on the shelf:\n%v", res)
	}
}

// Both targets have a Pareto k near 0.5, on either side by chance. The normal's standard
// deviation is 5% short for the first, and 27% for the second.
func TestAMiddlingParetoKIsJudgedByTheESS(t *testing.T) {
	const runs = 30
	flagged := func(dim int, nu float64) (count int) {
		student := target.Func(dim, func(x []float64) float64 { return -(nu + float64(dim)) / 2 * math.Log1p(floats.Dot(x, x)/nu) })
		r := rng.New(mctest.Seed(4))
		for range runs {
			if len(mctest.Must(laplace.Run(ctx, student, laplace.Config{Seed: r.Uint64()})).Findings()) > 0 {
				count++
			}
		}
		return count
	}
	// The rates are about 0% and 92%. With a limit of 0.5 the first is 25%, and with 0.7 the second is 50%.
	if good, poor := flagged(1, 30), flagged(5, 10); good > 4 || poor < runs-10 {
		t.Errorf("of %d runs, %d doubt the good approximation and %d the poor one", runs, good, poor)
	}
}

func TestStartsReachASupportOfIncreasingValues(t *testing.T) {
	const dim = 12
	increasing := target.Func(dim, func(x []float64) (logProb float64) {
		if !slices.IsSorted(x) {
			return math.Inf(-1)
		}
		for i, v := range x {
			logProb -= 50 * (v - float64(i)) * (v - float64(i))
		}
		return logProb
	})
	mctest.Close(t, "the last of the mode", mctest.Must(laplace.FindMode(ctx, increasing, seeded())).X[dim-1], dim-1, 1e-5)
}
