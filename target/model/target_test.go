package model_test

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

func TestHalfDistributions(t *testing.T) {
	m := model.New()
	m.Derive("sum", model.Add(m.Param("a", model.HalfNormal(2)), m.Param("b", model.HalfCauchy(3))))
	// Both are 1 at the origin, where the Jacobian is 1.
	want := math.Log(math.Sqrt(2/math.Pi)/2) - 1.0/8 + math.Log(2/(3*math.Pi*(1+1.0/9)))
	mctest.Close(t, "the log density", mctest.Must(m.Build()).LogProb([]float64{0, 0}), want, 1e-12)
}

func TestNames(t *testing.T) {
	posterior := build(func(m *model.Model) {
		a := m.Param("a", model.Exponential(1))
		m.Derive("twice", model.Mul(a, []int{2}))
		m.Matrix("p", 2, 2, model.Dirichlet(1))
	})
	want := []string{"a", "p[1,1]", "p[1,2]", "p[2,1]", "p[2,2]", "twice[1]"}
	if got := posterior.Names(); !slices.Equal(got, want) || posterior.Dim() != 3 {
		t.Errorf("got %v in %d dimensions", got, posterior.Dim())
	}
	closeAll(t, "values", natural(posterior, []float64{math.Log(3), math.Log(4), 0}), []float64{3, 0.8, 0.2, 0.5, 0.5, 6}, 1e-12)
}

func TestConjugatePosteriors(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.ObserveInts("heads", []int{7}, model.Binomial(10, m.Param("p", model.Beta(2, 2))))
		m.ObserveInts("counts", []int{0, 3, 1}, model.Poisson(m.Param("rate", model.Gamma(2, 1))))
		m.ObserveInts("faces", []int{0, 2, 2, 2}, model.Categorical(m.Vector("share", 3, model.Dirichlet(1))))
		m.Observe("spread", []float64{1, 3}, model.Uniform(0, m.Param("top", model.Uniform(3, 6))))
	})
	res := mctest.Must(chain.Run(t.Context(), posterior, hmc.NUTS{}, chain.Config{Seed: mctest.Seed(12), Draws: 12000}))
	top := 6 * math.Ln2 // the density is 6/top² from 3 to 6
	moments.Check(t, res,
		[]float64{9.0 / 14, 6.0 / 4, 2.0 / 7, 1.0 / 7, 4.0 / 7, top},
		[]float64{45.0 / (196 * 15), 6.0 / 16, 10.0 / 392, 6.0 / 392, 12.0 / 392, 18 - top*top})
}

func TestFlatKeepsItsDensityBetweenMovingBounds(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Param("b", model.Bounded(model.Flat(), 0, model.Sub(1, m.Param("a", model.Bounded(model.Flat(), 0, 1)))))
	})
	// Only the Jacobians remain: 1/4 for a, and 1/2 × 1/4 for b.
	mctest.Close(t, "log density", posterior.LogProb([]float64{0, 0}), math.Log(1.0/32), 1e-12)
}

func TestDataOutsideAMovingSupport(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Observe("y", []float64{1, 3}, model.Uniform(0, m.Param("top", model.Exponential(1))))
	})
	mctest.Close(t, "log density", posterior.LogProb([]float64{math.Ln2}), -inf, 0)
}

func TestPredictions(t *testing.T) {
	var mu, sigma expr
	posterior := build(func(m *model.Model) {
		mu, sigma = m.Vector("mu", 2, model.Ordered(model.Normal(0, 1))), m.Param("sigma", model.Exponential(1))
		m.Derive("gap", model.Sub(mu.At(1), mu.At(0)))
		m.Observe("y", []float64{0, 1}, model.Normal(mu, sigma))
		m.Observe("pairs", []float64{0, 1, 2, 3}, model.MultiNormal(mu, model.Identity(2)))
		m.Factor("f", sigma)
	})
	const n = 20000
	draws, r := mat.NewDense(n, 4, slices.Repeat([]float64{-1, 2, 3, 3, 4, 4, 0.5, 0}, n/2)), rng.New(mctest.Seed(13))

	unit := func(x float64) float64 { return normal(0, 1).LogProb(x) }
	all := mctest.Must(posterior.LogLikelihood(draws.Slice(0, 2, 0, 4)))
	closeAll(t, "draw 0", all[0], []float64{normal(-1, 3).LogProb(0), normal(2, 3).LogProb(1), 2 * unit(1), unit(3) + unit(1)}, 1e-12)
	closeAll(t, "a tie", all[1][:2], []float64{normal(4, 0.5).LogProb(0), normal(4, 0.5).LogProb(1)}, 1e-12)
	closeAll(t, "by name", mctest.Must(posterior.LogLikelihood(draws.Slice(0, 1, 0, 4), "f", "pairs"))[0], append([]float64{3}, all[0][2:]...), 1e-12)

	y := mctest.Must(posterior.Predict(draws, "y", r))
	pairs := mctest.Must(posterior.Predict(draws, "pairs", r))
	fresh := mctest.Must(posterior.PredictNew(draws, model.Normal(model.Mul(mu.At(1), []float64{0, 1, 10}), sigma), r))
	for name, z := range map[string]func(i int) float64{
		"y":     func(i int) float64 { return (y[i][0] - draws.At(i, 0)) / draws.At(i, 2) },
		"pairs": func(i int) float64 { return pairs[i][3] - draws.At(i, 1) },
		"fresh": func(i int) float64 { return (fresh[i][2] - 10*draws.At(i, 1)) / draws.At(i, 2) },
	} {
		errors, squares := make([]float64, n), make([]float64, n)
		for i := range n {
			errors[i], squares[i] = z(i), z(i)*z(i)
		}
		meanWithin(t, name, errors, 0)
		meanWithin(t, name+" squared", squares, 1)
	}
}

func TestTargetsAreIndependent(t *testing.T) {
	y, m := []float64{1, 2, 3}, model.New()
	mu := m.Param("mu", model.Normal(0, 1))
	m.Observe("y", y, model.Cauchy(mu, 1))
	posterior := mctest.Must(m.Build())
	want := []float64{posterior.LogProb([]float64{0}), posterior.LogProb([]float64{1})}
	y[0] = 100
	m.Factor("later", mu)
	mctest.Close(t, "rebuilt", mctest.Must(m.Build()).LogProb([]float64{1}), want[1]+1, 1e-12)

	var group sync.WaitGroup
	for k := range want {
		group.Go(func() {
			clone, x := posterior.Clone().(*model.Target), []float64{float64(k)}
			priorOf(clone).LogProb(x)
			for range 1000 {
				if got := clone.LogProbGrad([]float64{0}, x); got != want[k] {
					t.Errorf("clone %d gives %g, want %g", k, got, want[k])
					return
				}
			}
		})
	}
	group.Wait()
}

func logisticRegression(rows int) *model.Target {
	x, y := make([]float64, rows), make([]int, rows)
	for i := range x {
		x[i], y[i] = float64(i%2), i%4/3
	}
	return build(func(m *model.Model) {
		beta := m.Vector("beta", 2, model.Flat())
		m.ObserveInts("y", y, model.BernoulliLogit(model.Add(beta.At(0), model.Mul(beta.At(1), x))))
	})
}

// movingAverage observes ones, so that its errors stay at (1-mu)/(1+theta).
func movingAverage(steps int) *model.Target {
	return build(func(m *model.Model) {
		mu, theta := m.Param("mu", model.Flat()), m.Param("theta", model.Flat())
		centred, decay := model.Sub(1, mu), model.Neg(theta)
		errors := []expr{model.Div(centred, model.Add(1, theta))}
		for t := range steps - 1 {
			errors = append(errors, model.Add(centred, model.Mul(decay, errors[t])))
		}
		m.Factor("y", model.Neg(model.Square(model.Concat(errors...))))
	})
}

func TestLargeModels(t *testing.T) {
	rows, steps := 1_000_000, 100_000
	if testing.Short() {
		rows, steps = rows/20, steps/20
	}
	grad := make([]float64, 2)
	mctest.Close(t, "regression", logisticRegression(rows).LogProbGrad(grad, []float64{0, 0}), -float64(rows)*math.Ln2, 1e-9)
	closeAll(t, "its gradient", grad, []float64{-float64(rows) / 4, 0}, 1e-9)
	n := float64(steps)
	mctest.Close(t, "recursion", movingAverage(steps).LogProbGrad(grad, []float64{-2, 0.5}), -4*n, 1e-9)
	closeAll(t, "its gradient", grad, []float64{8 * n / 3, 16 * n / 3}, 1e-9)
}

// BenchmarkScaling shows that the time for each row or step stays level.
func BenchmarkScaling(b *testing.B) {
	for _, c := range []struct {
		name  string
		build func(int) *model.Target
		most  int
	}{{"rows", logisticRegression, 1_000_000}, {"steps", movingAverage, 100_000}} {
		for n := c.most / 100; n <= c.most; n *= 10 {
			each := func(f func()) func(*testing.B) {
				return func(b *testing.B) {
					for b.Loop() {
						f()
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(n), "ns/each")
				}
			}
			b.Run(fmt.Sprintf("%s=%d/build", c.name, n), each(func() { c.build(n) }))
			posterior, grad, x := c.build(n), make([]float64, 2), []float64{0.1, 0.2}
			b.Run(fmt.Sprintf("%s=%d/gradient", c.name, n), each(func() { posterior.LogProbGrad(grad, x) }))
		}
	}
}
