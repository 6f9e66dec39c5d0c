package model_test

import (
	"fmt"
	"math"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

var tight = model.ODEConfig{RelTol: 1e-12}

type slopeFunc = func(t, y model.Expr) model.Expr

// solved returns f of the parameters x, which keep it from being folded to a constant.
func solved(f func(x model.Expr) model.Expr, x ...float64) []float64 {
	return natural(build(func(m *model.Model) { m.Derive("f", f(m.Vector("x", len(x), model.Normal(0, 1)))) }), x)[len(x):]
}

func relativelyClose(t *testing.T, name string, got, want []float64, tol float64) {
	t.Helper()
	for i := range want {
		mctest.Close(t, fmt.Sprintf("%s[%d] as a ratio", name, i), got[i]/want[i], 1, tol)
	}
}

func mapped(x []float64, f func(float64) float64) (y []float64) {
	for _, v := range x {
		y = append(y, f(v))
	}
	return y
}

func predatorPrey(rates model.Expr) slopeFunc {
	return func(_, y model.Expr) model.Expr {
		prey, predators := y.At(0), y.At(1)
		return model.Concat(
			model.Mul(model.Sub(rates.At(0), model.Mul(rates.At(1), predators)), prey),
			model.Mul(model.Sub(model.Mul(rates.At(3), prey), rates.At(2)), predators))
	}
}

// The references are from scipy's DOP853 at rtol=3e-14, with which its Radau agrees to 2e-13.
func TestODEMatchesScipy(t *testing.T) {
	cases := map[string]struct {
		slope                       func(x model.Expr) slopeFunc
		rates, initial, times, want []float64
	}{
		"Lotka-Volterra": {
			predatorPrey, []float64{0.55, 0.028, 0.8, 0.024}, []float64{34, 6}, []float64{1, 7.5, 20},
			[]float64{49.24684888499, 7.259482589156, 14.34391099129, 12.31617951771, 30.60193759464, 6.042375599597},
		},
		"SIR": {
			func(x model.Expr) slopeFunc {
				return func(_, y model.Expr) model.Expr {
					infections := model.Mul(x.At(0), model.Div(y.At(0), 763), y.At(1))
					return model.Concat(model.Neg(infections), model.Sub(infections, model.Mul(x.At(1), y.At(1))))
				}
			}, []float64{1.7, 0.5}, []float64{762, 1}, []float64{1, 6, 14},
			[]float64{758.7326686659, 3.303021519614, 275.1037493429, 259.2659355136, 31.82555178133, 18.51515203874},
		},
		"van der Pol": {
			func(x model.Expr) slopeFunc {
				return func(_, y model.Expr) model.Expr {
					return model.Concat(y.At(1), model.Sub(model.Mul(x, model.Sub(1, model.Square(y.At(0))), y.Slice(1, 2)), y.At(0)))
				}
			}, []float64{3}, []float64{2, 0.1}, []float64{2, 5, 11},
			[]float64{1.501307123087, -0.356969384206, -1.906914823141, 0.2343653516722, 1.44933817995, -0.3814179349991},
		},
	}
	for name, c := range cases {
		for cfg, tol := range map[model.ODEConfig]float64{tight: 1e-10, {}: 2e-5} {
			got := solved(func(x model.Expr) model.Expr { return model.ODE(c.slope(x), c.initial, 0, c.times, cfg) }, c.rates...)
			relativelyClose(t, name, got, c.want, tol)
		}
	}
}

// Each case is checked in its values, and in its gradients by x.
func TestODEClosedForms(t *testing.T) {
	times := []float64{3, 0.5, 1, 3, 2.25} // out of order, with a repeat and the start
	const start, a, b = 0.5, 0.7, 1.6
	cases := map[string]struct {
		slope func(a, b, t, y model.Expr) model.Expr
		want  func(t float64) float64 // from y = b
	}{
		"decay": {
			func(a, _, _, y model.Expr) model.Expr { return model.Neg(model.Mul(a, y)) },
			func(t float64) float64 { return b * math.Exp(-a*(t-start)) },
		},
		"the state itself": {
			func(_, _, _, y model.Expr) model.Expr { return y },
			func(t float64) float64 { return b * math.Exp(t-start) },
		},
		"the time itself": {
			func(_, _, t, _ model.Expr) model.Expr { return t },
			func(t float64) float64 { return b + (t*t-start*start)/2 },
		},
		"a parameter itself": {
			func(a, _, _, _ model.Expr) model.Expr { return a },
			func(t float64) float64 { return b + a*(t-start) },
		},
		"a number": {
			func(_, _, _, _ model.Expr) model.Expr { return model.Const(2) },
			func(t float64) float64 { return b + 2*(t-start) },
		},
		"forcing": {
			func(a, _, t, y model.Expr) model.Expr { return model.Mul(y, model.Cos(model.Mul(a, t))) },
			func(t float64) float64 { return b * math.Exp((math.Sin(a*t)-math.Sin(a*start))/a) },
		},
		"a switch at an unknown time": {
			func(a, b, t, y model.Expr) model.Expr { return model.Mul(model.Where(model.Less(t, b), a, -1), y) },
			func(t float64) float64 { return b * math.Exp(a*(min(t, b)-start)-max(t-b, 0)) },
		},
		"a narrow pulse": {
			func(a, b, t, _ model.Expr) model.Expr {
				since := model.Sub(t, b)
				return model.Mul(model.Less(0, since), model.Less(model.Div(since, a), 1e-3), model.Const(1e3))
			},
			func(t float64) float64 { return b + a*min(max(1e6*(t-b), 0), 1) },
		},
		"a pulse about its centre": {
			func(a, b, t, _ model.Expr) model.Expr {
				return model.Less(model.Abs(model.Sub(t, model.Concat(a, b)).At(1)), model.Div(a, 100))
			},
			func(t float64) float64 { return b + min(max(t-b+a/100, 0), a/50) },
		},
		"a narrow tent": {
			func(a, b, t, _ model.Expr) model.Expr {
				return model.Max(0, model.Sub(model.Div(a, 10), model.Abs(model.Sub(t, b))))
			},
			func(t float64) float64 { return b + a*a/100*min(max(1e6*(t-b), 0), 1) },
		},
		"a NaN that is not chosen": {
			func(a, _, _, y model.Expr) model.Expr {
				return model.Where(model.Less(0, y), model.Mul(a, y), model.Sqrt(model.Mul(a, model.Neg(y))))
			},
			func(t float64) float64 { return b * math.Exp(a*(t-start)) },
		},
		"an ODE inside": {
			func(a, _, _, y model.Expr) model.Expr {
				return model.ODE(func(_, z model.Expr) model.Expr { return model.Mul(a, z) }, y, 0, []float64{0.1}, tight)
			},
			func(t float64) float64 { return b * math.Exp(math.Exp(0.1*a)*(t-start)) },
		},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			checkFunction(t, func(x model.Expr) model.Expr {
				slope := func(t, y model.Expr) model.Expr { return c.slope(x.At(0), x.At(1), t, y) }
				return model.ODE(slope, x.At(1), start, times, tight)
			}, []float64{a, b}, mapped(times, c.want))
		})
	}
}

func TestODETakesAVectorOfDoseTimes(t *testing.T) {
	doses, times := []float64{7, 1, 4}, []float64{2, 5, 10}
	const duration, rate = 0.01, 0.3
	checkFunction(t, func(x model.Expr) model.Expr {
		return model.ODE(func(t, y model.Expr) model.Expr {
			infusing := model.Sum(model.Mul(model.Less(doses, t), model.Less(t, model.Add(doses, x.At(0)))))
			return model.Sub(infusing, model.Mul(x.At(1), y))
		}, 0, 0, times, tight)
	}, []float64{duration, rate}, mapped(times, func(t float64) (sum float64) {
		for _, at := range doses {
			if at < t {
				sum += math.Expm1(rate*duration) / rate * math.Exp(-rate*(t-at))
			}
		}
		return sum
	}))
}

func TestODEOfRandomLinearSystemsIsTheMatrixExponential(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for range 15 {
		n, times := 1+r.IntN(5), uniforms(1+r.IntN(4), 0, 2, r)
		x := uniforms(n*n+n, -1, 1, r)
		var want []float64
		for _, time := range times {
			var flow mat.Dense
			var y mat.VecDense
			flow.Scale(time, mat.NewDense(n, n, x[:n*n]))
			flow.Exp(mat.DenseCopyOf(&flow))
			y.MulVec(&flow, mat.NewVecDense(n, x[n*n:]))
			want = append(want, y.RawVector().Data...)
		}
		checkFunction(t, func(x model.Expr) model.Expr {
			slope := func(_, y model.Expr) model.Expr { return model.MatMul(x.Slice(0, n*n).Reshape(n, n), y) }
			return model.ODE(slope, x.Slice(n*n, n*n+n), 0, times, tight)
		}, x, want)
	}
}

func TestODEGradientsOfRandomNonlinearSystems(t *testing.T) {
	r := rng.New(mctest.Seed(2))
	links := []func(model.Expr) model.Expr{model.Tanh[model.Expr], model.Sin[model.Expr], model.Logistic[model.Expr], model.Cos[model.Expr]}
	for range 20 {
		n, times := 1+r.IntN(4), uniforms(5, 0, 3, r)
		checkGradient(t, build(func(m *model.Model) {
			x := m.Vector("x", 2*n, model.Normal(0, 1))
			states := model.ODE(func(t, y model.Expr) model.Expr {
				slopes := make([]model.Expr, n)
				for j := range slopes {
					drive := model.Add(model.Mul(x.At(r.IntN(2*n)), y.At(r.IntN(n))), model.Mul(x.At(j), t))
					slopes[j] = model.Sub(links[r.IntN(len(links))](drive), model.Mul(model.Exp(x.At(r.IntN(n))), y.At(j)))
				}
				return model.Concat(slopes...)
			}, x.Slice(n, 2*n), 0, times, tight)
			m.Observe("y", uniforms(5*n, -1, 1, r), model.Normal(states, 1))
		}), uniforms(2*n, -1, 1, r))
	}
}

func TestODEGradientWhereARootStartsAtZero(t *testing.T) {
	checkGradient(t, build(func(m *model.Model) {
		k := m.Param("k", model.Exponential(1))
		slope := func(_, y model.Expr) model.Expr { return model.Sub(1, model.Sqrt(model.Mul(k, y))) }
		m.Observe("y", []float64{0.4}, model.Normal(model.ODE(slope, 0, 0, []float64{1}, tight), 1))
	}), []float64{0.3})
}

func TestODEDefaultsWorkInAnyUnits(t *testing.T) {
	want := []float64{49.24684888499, 7.259482589156, 14.34391099129, 12.31617951771, 30.60193759464, 6.042375599597}
	for _, u := range []struct{ prey, predators, time, start float64 }{
		{1e-9, 1e-9, 1, 0}, {1e9, 1e9, 1e-9, 0}, {1e-9, 1e9, 1e9, -5e9}, {1e30, 1e-30, 1, 0}, {1, 1, 1, 1.7e12},
	} {
		times := mapped([]float64{1, 7.5, 20}, func(t float64) float64 { return u.start + t*u.time })
		got := solved(func(x model.Expr) model.Expr {
			states := model.ODE(predatorPrey(model.Div(x, u.time)), []float64{34 * u.prey, 6 * u.predators}, u.start, times, model.ODEConfig{MaxSteps: 150})
			return model.Div(states, []float64{u.prey, u.predators})
		}, 0.55, 0.028/u.predators, 0.8, 0.024/u.prey)
		relativelyClose(t, fmt.Sprint(u), got, want, 2e-5)
	}
}

// A chain of compartments rises from 0 as high powers of t, and its head falls through 13
// decades. A log-normal likelihood needs the relative accuracy of both.
func TestODEKeepsRelativeAccuracyFromAndTowardsZero(t *testing.T) {
	const n = 12
	times := []float64{0.5, 5, 30}
	for _, unit := range []float64{1e-9, 1, 1e9} {
		var want []float64
		for _, time := range times {
			for j := range n {
				want = append(want, unit*math.Pow(time, float64(j))*math.Exp(-time)/math.Gamma(float64(j+1)))
			}
		}
		got := solved(func(x model.Expr) model.Expr {
			return model.ODE(func(_, y model.Expr) model.Expr {
				return model.Mul(x.At(0), model.Sub(model.Concat(model.Const(0), y.Slice(0, n-1)), y))
			}, append([]float64{unit}, make([]float64, n-1)...), 0, times, model.ODEConfig{MaxSteps: 1000})
		}, 1)
		relativelyClose(t, "chain", got, want, 2e-5)
	}
}

func TestODERisesFromAStateOfZero(t *testing.T) {
	times := []float64{2.5, 3, 30}
	for _, power := range []float64{0.5, 5.5, 9} {
		got := solved(func(x model.Expr) model.Expr {
			slope := func(t, _ model.Expr) model.Expr { return model.Pow(model.Max(0, model.Sub(t, 2)), x.At(0)) }
			return model.ODE(slope, 0, 0, times, model.ODEConfig{MaxSteps: 600})
		}, power)
		relativelyClose(t, "the integral", got, mapped(times, func(t float64) float64 { return math.Pow(t-2, power+1) / (power + 1) }), 2e-5)
	}
}

func TestODEWorksInPredictionsAndLOO(t *testing.T) {
	times, y := []float64{1, 2}, []float64{0.5, 0.2}
	var decay func(times []float64) model.Expr
	fit := mctest.Must(build(func(m *model.Model) {
		rate := m.Param("rate", model.Gamma(4, 4))
		decay = func(times []float64) model.Expr {
			return model.ODE(func(_, y model.Expr) model.Expr { return model.Mul(model.Neg(rate), y) }, 1, 0, times, tight)
		}
		m.Observe("y", y, model.Normal(decay(times), 0.1))
	}).Prior(5, rng.New(mctest.Seed(3))))
	logLik := mctest.Must(fit.LogLikelihood())
	for i, row := range mctest.Must(fit.Eval(model.Concat(decay([]float64{1, 7, 0}), decay(nil)), nil)) {
		factor := row[0]
		closeAll(t, "at new times", row, []float64{factor, math.Pow(factor, 7), 1}, 1e-10)
		for j, time := range times {
			mctest.Close(t, "the log likelihood", logLik[i][j], distuv.Normal{Mu: math.Pow(factor, time), Sigma: 0.1}.LogProb(y[j]), 1e-9)
		}
	}
}

// A target that is not cloned lends a solver to each goroutine.
func TestODEOnASharedTarget(t *testing.T) {
	posterior, _ := explosive(0.2, 0.1)
	var group sync.WaitGroup
	for _, a := range []float64{-1, 0.3, 0.6, 2} {
		want := posterior.LogProb([]float64{a})
		group.Go(func() {
			for range 30 {
				if got := posterior.LogProbGrad(make([]float64, 1), []float64{a}); got != want && (a < 1 || !math.IsNaN(got)) {
					t.Errorf("the log density at %g is %g, and was %g", a, got, want)
				}
				_, _ = posterior.TakeFailure()
			}
		})
	}
	group.Wait()
}

func TestODEPassesAJumpThatDependsOnTheState(t *testing.T) {
	got := solved(func(x model.Expr) model.Expr {
		return model.ODE(func(_, y model.Expr) model.Expr {
			return model.Concat(model.Const(1), model.Less(x.At(0), y.At(0)))
		}, []float64{0, 0}, 0, []float64{2}, model.ODEConfig{MaxSteps: 500})
	}, 0.7)
	relativelyClose(t, "state", got, []float64{2, 1.3}, 1e-6)
}

func TestODEOfDataAloneIsAConstant(t *testing.T) {
	growth := model.ODE(func(_, y model.Expr) model.Expr { return y }, 1, 0, []float64{1}, tight)
	relativelyClose(t, "e", solved(func(x model.Expr) model.Expr { return model.Mul(x, growth) }, 2), []float64{2 * math.E}, 1e-10)
}

func TestODEMistakes(t *testing.T) {
	same := func(_, y model.Expr) model.Expr { return y }
	one, cfg := []float64{1}, model.ODEConfig{}
	var escaped model.Expr
	model.ODE(func(_, y model.Expr) model.Expr { escaped = y; return y }, 1, 0, one, cfg)
	for words, x := range map[string]model.Expr{
		"the function is nil":         model.ODE(nil, 1, 0, one, cfg),
		"the initial state: a number": model.ODE(same, math.NaN(), 0, one, cfg),
		"a scalar or a vector":        model.ODE(same, model.Identity(2), 0, one, cfg),
		"a slope for each component":  model.ODE(func(t, _ model.Expr) model.Expr { return t }, []float64{1, 2}, 0, one, cfg),
		"ODE: At: the index 2":        model.ODE(func(_, y model.Expr) model.Expr { return y.At(2) }, []float64{1, 2}, 0, one, cfg),
		"never set":                   model.ODE(func(_, _ model.Expr) (_ model.Expr) { return }, 1, 0, one, cfg),
		"index 1 is -1":               model.ODE(same, 1, 0, []float64{1, -1}, cfg),
		"index 0 is NaN":              model.ODE(same, 1, 0, []float64{math.NaN()}, cfg),
		"the start is -Inf":           model.ODE(same, 1, -inf, one, cfg),
		"RelTol is 0.5":               model.ODE(same, 1, 0, one, model.ODEConfig{RelTol: 0.5}),
		"AbsTol is -1":                model.ODE(same, 1, 0, one, model.ODEConfig{AbsTol: -1}),
		"MaxSteps is -1":              model.ODE(same, 1, 0, one, model.ODEConfig{MaxSteps: -1}),
		"3 steps reached only":        model.ODE(same, 1, 0, one, model.ODEConfig{MaxSteps: 3}),
		"not finite near t = 1":       model.ODE(func(_, y model.Expr) model.Expr { return model.Square(y) }, 1, 0, []float64{2}, cfg),
		"not finite near t = 0.7":     model.ODE(func(t, _ model.Expr) model.Expr { return model.Div(1, model.Sub(0.7, t)) }, 1, 0, one, cfg),
		"not finite near t = 0;":      model.ODE(func(_, y model.Expr) model.Expr { return model.Log(y) }, -1, 0, one, cfg),
		"must be deterministic":       model.ODE(func(_, y model.Expr) model.Expr { return model.Draw(model.Poisson(y)) }, 1, 0, one, cfg),
		"outside its function":        escaped,
	} {
		m := model.New()
		m.Derive("x", model.Add(x, m.Param("a", model.Normal(0, 1))))
		_, err := m.Build()
		mctest.Error(t, err, model.ErrInvalid, words)
	}
}
