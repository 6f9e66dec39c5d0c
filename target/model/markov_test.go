package model_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// enumerate sums over every path. It returns the log likelihood, and the states'
// probabilities time by time. The arguments are logarithms, row by row.
func enumerate(initial, transitions, logLik []float64) (total float64, states []float64) {
	k := len(initial)
	times := len(logLik) / k
	paths := make([]float64, int(math.Round(math.Pow(float64(k), float64(times)))))
	for code := range paths {
		next := initial
		for t, rest := 0, code; t < times; t, rest = t+1, rest/k {
			paths[code] += next[rest%k] + logLik[t*k+rest%k]
			next = transitions[rest%k*k:]
		}
	}
	total, states = floats.LogSumExp(paths), make([]float64, len(logLik))
	for code, logProb := range paths {
		for t, rest := 0, code; t < times; t, rest = t+1, rest/k {
			states[t*k+rest%k] += math.Exp(logProb - total)
		}
	}
	return total, states
}

// oneStepAhead returns each time's log density given the times before, by enumeration.
func oneStepAhead(initial, transitions, logLik []float64) (terms []float64) {
	before := 0.0
	for end := len(initial); end <= len(logLik); end += len(initial) {
		total, _ := enumerate(initial, transitions, logLik[:end])
		terms, before = append(terms, total-before), total
	}
	return terms
}

// The sizes of the likelihoods and of the logits take both of the filter's paths.
func TestForwardBackwardMatchesEnumeration(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for trial := range 48 {
		k, times := 2+r.IntN(3), 1+r.IntN(5)
		spread, steepness := []float64{1, 1, 1000}[trial%3], []float64{1, 1, 1, 400}[trial%4]
		allowed := slices.Repeat([]float64{1}, k+k*k) // the initial row, and then the transitions
		for i := range allowed {
			if trial%2 == 0 && i%k != (i/k+k-1)%k && r.Float64() < 0.6 {
				allowed[i] = 0
			}
		}
		x := uniforms(len(allowed)+times*k, -1, 1, r)
		logs, logLik := make([]float64, len(allowed)), mapped(x[len(allowed):], func(v float64) float64 { return spread * v })
		for i := range logs {
			logs[i] = steepness*x[i] + math.Log(allowed[i])
		}
		for row := range slices.Chunk(logs, k) {
			floats.AddConst(-floats.LogSumExp(row), row)
		}
		both := func(x model.Expr) (logProb, states model.Expr) {
			logits := model.Add(model.Mul(steepness, x.Slice(0, len(allowed))), model.Log(allowed))
			p := model.Softmax(logits.Reshape(k+1, k))
			return model.ForwardBackward(p.At(0), p.Slice(1, k+1), model.Mul(spread, x.Slice(len(allowed), x.Len())).Reshape(times, k))
		}
		_, states := enumerate(logs[:k], logs[k:], logLik)
		checkFunction(t, func(x model.Expr) model.Expr { logProb, _ := both(x); return logProb }, x, oneStepAhead(logs[:k], logs[k:], logLik))
		if spread*steepness == 1 { // else finite differences of a probability are too coarse
			checkFunction(t, func(x model.Expr) model.Expr { _, states := both(x); return states }, x, states)
		}
		closeAll(t, "states", solved(func(x model.Expr) model.Expr { _, states := both(x); return states }, x...), states, 1e-10)
	}
}

func TestHiddenMarkovMatchesEnumeration(t *testing.T) {
	y, initial := []float64{0, 3, 7, 0, 1, 9}, []float64{1, 0, 0}
	chain := func(x model.Expr) model.Dist {
		stay := model.Logistic(x.At(0))
		transitions := model.Concat(stay, model.Sub(1, stay), model.Const([]float64{0, 0.2, 0.3, 0.5, 0, 0.4, 0.6})).Reshape(3, 3)
		exposure := []float64{1, 2, 3, 1, 2, 3}
		return model.HiddenMarkov(initial, transitions, model.Poisson(0), model.PoissonLog(x.At(1)), model.Poisson(model.Mul(model.Exp(x.At(2)), exposure)))
	}
	x := []float64{0.3, 0.5, 1}
	stay := 1 / (1 + math.Exp(-x[0]))
	var logLik []float64
	for i, v := range y {
		logLik = append(logLik, math.Log(max(1-v, 0)), distuv.Poisson{Lambda: math.Exp(x[1])}.LogProb(v), distuv.Poisson{Lambda: math.Exp(x[2]) * float64(1+i%3)}.LogProb(v))
	}
	first, next := mapped(initial, math.Log), mapped([]float64{stay, 1 - stay, 0, 0.2, 0.3, 0.5, 0, 0.4, 0.6}, math.Log)
	total, states := enumerate(first, next, logLik)
	checkFunction(t, func(x model.Expr) model.Expr { return model.LogProb(chain(x), y) }, x, oneStepAhead(first, next, logLik))
	checkFunction(t, func(x model.Expr) model.Expr { return model.StateProbs(chain(x), y) }, x, states)
	observed := build(func(m *model.Model) { m.Observe("y", y, chain(m.Vector("x", 3, model.Flat()))) })
	mctest.Close(t, "the log density", observed.LogProb(x), total, 1e-12)
	checkGradient(t, observed, x)
	pointwise := mctest.Must(mctest.Must(observed.Bind(diagnostics.Draws{Names: observed.Names(), Params: [][][]float64{{x[:1]}, {x[1:2]}, {x[2:]}}})).LogLikelihood())
	closeAll(t, "the terms of LOO", pointwise[0], oneStepAhead(first, next, logLik), 1e-10)
}

func TestHiddenMarkovEmitsVectors(t *testing.T) {
	y := [][]float64{{0.1, -1}, {2, 3}, {1, 0.5}}
	initial, transitions := []float64{0.3, 0.7}, [][]float64{{0.9, 0.1}, {0.4, 0.6}}
	var logLik []float64
	for _, row := range y {
		for _, mu := range []float64{0, 2} {
			normal := distuv.Normal{Mu: mu, Sigma: 1}
			logLik = append(logLik, normal.LogProb(row[0])+normal.LogProb(row[1]))
		}
	}
	checkFunction(t, func(x model.Expr) model.Expr {
		return model.LogProb(model.HiddenMarkov(initial, transitions, model.MultiNormal(x.At(0), model.Identity(2)), model.MultiNormal(x.At(1), model.Identity(2))), y)
	}, []float64{0, 2}, oneStepAhead(mapped(initial, math.Log), mapped(slices.Concat(transitions...), math.Log), logLik))
}

// With no transitions the series has one state, which the first half all but rules
// out and the second half proves. A filter of scaled probabilities would lose it.
func TestHiddenMarkovRecoversAStateFromBelowTheLeastFloat(t *testing.T) {
	const half = 5000
	y := slices.Concat(slices.Repeat([]float64{0}, half), slices.Repeat([]float64{3}, half+1))
	chain := func(x model.Expr) model.Dist {
		return model.HiddenMarkov([]float64{0.5, 0.5}, model.Identity(2), model.Normal(x.At(0), 1), model.Normal(x.At(1), 1))
	}
	want := math.Log(0.5) - float64(len(y))*math.Log(2*math.Pi)/2 - 4.5*half + math.Log1p(math.Exp(-4.5))
	mctest.Close(t, "the log likelihood", solved(func(x model.Expr) model.Expr { return model.Sum(model.LogProb(chain(x), y)) }, 0, 3)[0], want, 1e-11)
	middle := solved(func(x model.Expr) model.Expr { return model.StateProbs(chain(x), y).At(half) }, 0, 3)
	mctest.Close(t, "the second state's probability", middle[1], 1/(1+math.Exp(-4.5)), 1e-9)
}

// Equal rows of transitions make a mixture.
func TestALongHiddenMarkovWithoutMemoryIsAMixture(t *testing.T) {
	y, weights := uniforms(20_000, -30, 30, rng.New(mctest.Seed(2))), []float64{0.2, 0.8}
	x, got, want := []float64{-1, 2}, make([]float64, 2), make([]float64, 2)
	observed := func(d func(a, b model.Dist) model.Dist) *model.Target {
		return build(func(m *model.Model) {
			mu := m.Vector("mu", 2, model.Flat())
			m.Observe("y", y, d(model.Normal(mu.At(0), 0.2), model.Normal(mu.At(1), 0.2)))
		})
	}
	chain := observed(func(a, b model.Dist) model.Dist {
		return model.HiddenMarkov(weights, [][]float64{weights, weights}, a, b)
	})
	mixture := observed(func(a, b model.Dist) model.Dist { return model.Mixture(weights, a, b) })
	mctest.Close(t, "the log density", chain.LogProbGrad(got, x), mixture.LogProbGrad(want, x), 1e-12)
	closeAll(t, "gradient", got, want, 1e-10)
}

func TestImpossibleSeriesHasNoDensity(t *testing.T) {
	posterior := build(func(m *model.Model) {
		width := m.Param("width", model.Exponential(1))
		m.Observe("y", []float64{0.5, 2.5, 0.5}, model.HiddenMarkov([]float64{0.5, 0.5}, model.Identity(2), model.Uniform(0, width), model.Uniform(2, 3)))
	})
	if got := posterior.LogProb([]float64{0}); !math.IsInf(got, -1) {
		t.Errorf("the log density is %g, want -Inf", got)
	}
}

func TestHiddenMarkovSimulatesItsDistribution(t *testing.T) {
	const draws = 40_000
	d := model.HiddenMarkov([]float64{0.8, 0.2}, [][]float64{{0.6, 0.4}, {0.1, 0.9}}, model.Bernoulli([]float64{0.1, 0.2, 0.1}), model.Bernoulli(0.9))
	var counts [8]float64
	for _, y := range simulate(d, draws, rng.New(mctest.Seed(3))) {
		counts[int(y[0]+2*y[1]+4*y[2])]++
	}
	for code, count := range counts {
		p := solved(func(model.Expr) model.Expr {
			return model.Exp(model.Sum(model.LogProb(d, []int{code & 1, code >> 1 & 1, code >> 2})))
		}, 0)[0]
		mctest.Within(t, "a series' frequency", count/draws, p, math.Sqrt(p*(1-p)/draws))
	}
}

func TestHiddenMarkovMistakes(t *testing.T) {
	even, stay, normal, y := []float64{0.5, 0.5}, model.Identity(2), model.Normal(0, 1), []float64{1, 2, 3}
	chain := model.HiddenMarkov(even, stay, normal, normal)
	observe := func(d model.Dist) func(*model.Model) { return func(m *model.Model) { m.Observe("y", y, d) } }
	factor := func(x, _ model.Expr) func(*model.Model) { return func(m *model.Model) { m.Factor("y", x) } }
	for words, declare := range map[string]func(*model.Model){
		"at least 2 emissions":           observe(model.HiddenMarkov(even, stay, normal)),
		"a probability for each state":   observe(model.HiddenMarkov(0.5, stay, normal, normal)),
		"it must be a 2×2 matrix":        observe(model.HiddenMarkov(even, even, normal, normal)),
		"initial sums to 0.6":            observe(model.HiddenMarkov([]float64{0.3, 0.3}, stay, normal, normal)),
		"row 0 of transitions sums to 1": observe(model.HiddenMarkov(even, [][]float64{{0.9, 0.3}, {0.1, 0.7}}, normal, normal)),
		"different kinds of value":       observe(model.HiddenMarkov(even, stay, normal, model.Poisson(1))),
		"the lengths do not match":       observe(model.HiddenMarkov(even, stay, normal, model.Normal(even, 1))),
		"never set":                      observe(model.HiddenMarkov(even, stay, normal, model.Dist{})),
		"cannot be mixed":                observe(model.Mixture(0.5, chain, normal)),
		"Bounded":                        observe(model.Bounded(chain, 0, 5)),
		"cannot be Ordered":              func(m *model.Model) { m.Vector("y", 3, model.Ordered(chain)) },
		"Normal has no hidden states":    factor(model.StateProbs(normal, y), model.Expr{}),
		"it must be a matrix":            factor(model.ForwardBackward(even, stay, y)),
		"for 3 columns of logLik":        factor(model.ForwardBackward(even, stay, model.Identity(3))),
		"from 0 to 1":                    factor(model.ForwardBackward([]float64{1.5, -0.5}, stay, stay)),
		"of transitions sums to": func(m *model.Model) {
			m.Observe("y", y, model.HiddenMarkov(even, m.Matrix("P", 2, 2, model.Dirichlet(1)).T(), normal, normal))
		},
	} {
		m := model.New()
		m.Derive("twice", model.Mul(2, m.Param("a", normal)))
		declare(m)
		_, err := m.Build()
		mctest.Error(t, err, model.ErrInvalid, words)
	}
}
