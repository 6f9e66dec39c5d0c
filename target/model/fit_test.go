package model_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// drawsOf returns one chain with the given rows.
func drawsOf(names []string, rows ...[]float64) diagnostics.Draws {
	d := diagnostics.Draws{Names: names}
	for j := range names {
		d.Params = append(d.Params, [][]float64{column(rows, j)})
	}
	return d
}

// fitAt binds rows that have a value for each of the model's names.
func fitAt(posterior *model.Target, rows ...[]float64) *model.Fit {
	return mctest.Must(posterior.Bind(drawsOf(posterior.Names(), rows...)))
}

// isNormal compares independent draws with a normal's mean and variance.
func isNormal(t *testing.T, name string, x []float64, mean, variance float64) {
	t.Helper()
	n := float64(len(x))
	mctest.Within(t, "the mean of "+name, stat.Mean(x, nil), mean, math.Sqrt(variance/n))
	mctest.Within(t, "the variance of "+name, stat.Variance(x, nil), variance, variance*math.Sqrt(2/n))
}

// manyDraws makes 3% of a variance more than 4.5 standard errors.
const manyDraws = 50000

func TestBindGoesByName(t *testing.T) {
	m := model.New()
	sigma, b := m.Param("sigma", model.Exponential(1)), m.Matrix("b", 2, 2, model.Normal(0, 1))
	scaled := m.Derive("scaled", model.Mul(sigma, b))
	m.Label("b", []string{"2", "1"})
	posterior, r := mctest.Must(m.Build()), rng.New(mctest.Seed(1))
	for range 20 {
		d := diagnostics.Draws{
			Names:  []string{"sigma", "b[2,1]", "b[2,2]", "b[1,1]", "b[1,2]", "log_lik[1]"},
			Params: [][][]float64{{{2}, {3}}, {{1}, {5}}, {{2}, {6}}, {{3}, {7}}, {{4}, {8}}, {{math.NaN()}, {0}}},
		}
		for i := range d.Names {
			j := r.IntN(i + 1)
			d.Names[i], d.Names[j], d.Params[i], d.Params[j] = d.Names[j], d.Names[i], d.Params[j], d.Params[i]
		}
		fit := mctest.Must(posterior.Bind(d))
		d.Params[0][0][0] = -1 // the fit has a copy
		closeAll(t, "scaled", slices.Concat(mctest.Must(fit.Eval(scaled, nil))...), []float64{2, 4, 6, 8, 15, 18, 21, 24}, 1e-14)
	}
}

func TestBindTakesNoNameForAnArrayOfOthers(t *testing.T) {
	m := model.New()
	a := m.Vector("a", 3, model.Normal(0, 1))
	m.Label("a", []string{"x", "y", "x][z"})
	closeAll(t, "a", mctest.Must(fitAt(mctest.Must(m.Build()), []float64{1, 2, 3}).Eval(a, nil))[0], []float64{1, 2, 3}, 0)
}

func TestBindRefusesOtherDraws(t *testing.T) {
	posterior := build(func(m *model.Model) {
		m.Vector("a", 2, model.Exponential(1))
		m.Label("a", []string{"x", "y"})
	})
	nested := drawsOf([]string{"a[x]", "a[y]", "slope"}, []float64{1, 1, 1})
	mctest.Must(posterior.Bind(nested))
	nested.Roles = slices.Repeat([]diagnostics.Role{diagnostics.Sampled}, 3)
	ragged := drawsOf([]string{"a[x]", "a[y]"}, []float64{1, 1})
	ragged.Params[1][0] = nil
	for want, d := range map[string]diagnostics.Draws{
		`lack|"a[x]"|a[1], a[2]`:     drawsOf([]string{"a[1]", "a[2]"}, []float64{1, 1}),
		`lack|"a[x]"`:                {},
		`2 columns|"a[y]"`:           drawsOf([]string{"a[x]", "a[y]", "a[y]"}, []float64{1, 1, 1}),
		`"a[z]"|a vector of 2`:       drawsOf([]string{"a[x]", "a[y]", "a[z]"}, []float64{1, 1, 1}),
		`draw 1|a[y] is -1|support`:  drawsOf([]string{"a[x]", "a[y]"}, []float64{1, 1}, []float64{1, -1}),
		`draw 0|a[x] is NaN|support`: drawsOf([]string{"a[x]", "a[y]"}, []float64{math.NaN(), 1}),
		`1 Names and 0 Params`:       {Names: []string{"a[x]"}},
		`no draws`:                   drawsOf([]string{"a[x]", "a[y]"}),
		`sampled "slope"`:            nested,
		`parameter a[y] has 0 draws`: ragged,
	} {
		_, err := posterior.Bind(d)
		mctest.Error(t, err, model.ErrInvalid, strings.Split(want, "|")...)
	}
}

func TestNewGroupsAndPriorPredictions(t *testing.T) {
	m, r := model.New(), rng.New(mctest.Seed(2))
	mu := m.Param("mu", model.Normal(3, 1))
	alpha := m.Vector("alpha", 2, model.Normal(mu, 2))
	m.Observe("y", []float64{50, 50, 50}, model.Normal(alpha.Gather([]int{0, 0, 1}), 3))
	prior := mctest.Must(mctest.Must(m.Build()).Prior(manyDraws, r))

	fresh := model.Draw(model.Normal(mu, 2), 2)
	for name, y := range map[string][][]float64{
		"observed": mctest.Must(prior.Predict("y", r)),
		"new":      mctest.Must(prior.Eval(model.Draw(model.Normal(fresh.Gather([]int{0, 0, 1}), 3)), r)),
	} {
		gap := func(j int) []float64 { return floats.SubTo(make([]float64, len(y)), column(y, 0), column(y, j)) }
		isNormal(t, "a row of a group that is "+name, column(y, 0), 3, 1+4+9)
		isNormal(t, "the gap within it", gap(1), 0, 2*9)
		isNormal(t, "the gap to the next", gap(2), 0, 2*(4+9))
	}
	_, err := prior.LOO()
	mctest.Error(t, err, model.ErrInvalid, "of the prior")
}

func TestForecast(t *testing.T) {
	m := model.New()
	phi := m.Param("phi", model.Uniform(-1, 1))
	fit := fitAt(mctest.Must(m.Build()), slices.Repeat([][]float64{{0.8}}, manyDraws)...)
	path := []expr{model.Const(10)}
	for step := range 6 {
		path = append(path, model.Draw(model.Normal(model.Mul(phi, path[step]), 2)))
	}
	y := mctest.Must(fit.Eval(model.Concat(path...), rng.New(mctest.Seed(3))))
	for step := 1; step <= 6; step++ {
		decay := math.Pow(0.8, float64(step))
		isNormal(t, fmt.Sprint("step ", step), column(y, step), 10*decay, 4*(1-decay*decay)/(1-0.8*0.8))
	}
}

// Each step of this recursion uses the two before it, so it has 2^2000 paths.
func TestLongForecastNamesItsFirstFault(t *testing.T) {
	m := model.New()
	scale := m.Param("scale", model.Normal(0, 1))
	a, b := model.Draw(model.Normal(0, scale)), model.Const(0)
	for range 2000 {
		a, b = model.Draw(model.Cauchy(model.Tanh(model.Add(a, b)), scale)), a
	}
	_, err := fitAt(mctest.Must(m.Build()), []float64{1}, []float64{-1}).Eval(a, rng.New(1))
	mctest.Error(t, err, model.ErrInvalid, "draw 1", "Normal: sigma is -1")
}

func TestOneDrawIsOneValue(t *testing.T) {
	fit := fitAt(build(func(m *model.Model) { m.Param("unused", model.Normal(0, 1)) }), slices.Repeat([][]float64{{0}}, 20)...)
	for name, draw := range map[string]func() expr{
		"Gamma":       func() expr { return model.Draw(model.Gamma(2, 1)) },
		"Mixture":     func() expr { return model.Draw(model.Mixture(0.5, model.Normal(0, 1), model.Normal(9, 1)), 3) },
		"Dirichlet":   func() expr { return model.Draw(model.Dirichlet(1), 2, 3) },
		"MultiNormal": func() expr { return model.Draw(model.MultiNormal(0, model.Identity(2)), 3, 2) },
	} {
		x := draw()
		for _, row := range mctest.Must(fit.Eval(model.Concat(x, model.Log(model.Exp(x)), draw()), rng.New(mctest.Seed(4)))) {
			parts := slices.Collect(slices.Chunk(row, x.Len()))
			closeAll(t, name, parts[1], parts[0], 1e-12)
			if slices.Equal(parts[2], parts[0]) {
				t.Errorf("%s: two calls gave %v", name, parts[0])
			}
		}
	}
}

// With a flat prior and a known sd, leaving an observation out has a closed form.
func TestLOOOfANormalMean(t *testing.T) {
	y, r := []float64{-1.2, 0.3, 0.8, 1.1, -0.4, 0.1, 1.9, -0.7, 0.5, 0.2}, rng.New(mctest.Seed(5))
	n, mean := float64(len(y)), stat.Mean(y, nil)
	posterior := build(func(m *model.Model) { m.Observe("y", y, model.Normal(m.Param("mu", model.Flat()), 1)) })
	const draws, repeats = 4000, 4 // a chain that repeats itself has less information than draws
	chains := make([][]float64, 2)
	for k := range chains {
		for range draws / len(chains) {
			chains[k] = append(chains[k], slices.Repeat([]float64{mean + r.NormFloat64()/math.Sqrt(n)}, repeats)...)
		}
	}
	fit := mctest.Must(posterior.Bind(diagnostics.Draws{Names: []string{"mu"}, Params: [][][]float64{chains}}))
	loo, logLik := mctest.Must(fit.LOO()), mctest.Must(fit.LogLikelihood())
	for i := range y {
		others := distuv.Normal{Mu: (n*mean - y[i]) / (n - 1), Sigma: math.Sqrt(1 + 1/(n-1))}
		weights := column(logLik, i)
		for s, v := range weights {
			weights[s] = math.Exp(-v)
		}
		mctest.Within(t, fmt.Sprint("observation ", i), loo.Pointwise[i], others.LogProb(y[i]), stat.StdDev(weights, nil)/stat.Mean(weights, nil)/math.Sqrt(draws))
	}
	allowing, ignoring := mctest.Must(diagnostics.LOO(logLik, diagnostics.LOOConfig{Chains: 2})), mctest.Must(diagnostics.LOO(logLik, diagnostics.LOOConfig{}))
	if !slices.Equal(loo.ParetoK, allowing.ParetoK) || slices.Equal(loo.ParetoK, ignoring.ParetoK) || !slices.Equal(loo.Observed, y) || loo.Omitted != nil {
		t.Errorf("LOO ignores the chains, or has the data %v and omits %v", loo.Observed, loo.Omitted)
	}
}

func TestAFactorThatIsLeftOutIsNamed(t *testing.T) {
	r := rng.New(mctest.Seed(6))
	posterior := build(func(m *model.Model) {
		rate := m.Param("rate", model.Gamma(50, 50))
		m.Observe("time", []float64{1, 2}, model.Exponential(rate))
		m.Factor("survivors", model.Mul(rate, []float64{-3, -3, -3}))
	})
	prior, err := posterior.Prior(100, r)
	mctest.Error(t, err, model.ErrFactor, "prior", `"survivors"`)
	replicas, err := prior.Predict("time", r)
	mctest.Error(t, err, model.ErrFactor, `"time"`, `"survivors"`)
	if len(replicas) != 100 || errors.Is(err, model.ErrInvalid) {
		t.Errorf("there are %d replicas with the error %v", len(replicas), err)
	}
	fit := fitAt(posterior, []float64{0.9}, []float64{1}, []float64{1.1})
	if loo := mctest.Must(fit.LOO()); !strings.Contains(loo.String(), `leaves out the Factor "survivors"`) || len(loo.Pointwise) != 2 {
		t.Errorf("LOO says:\n%v", loo)
	}
	if loo := mctest.Must(fit.LOO("time", "survivors")); loo.Omitted != nil || loo.Observed != nil || len(loo.Pointwise) != 5 {
		t.Errorf("with the factor, LOO says:\n%v", loo)
	}
}

func TestMistakesWithAFit(t *testing.T) {
	m, r := model.New(), rng.New(1)
	s := m.Param("s", model.Normal(0, 1))
	m.Observe("y", []float64{1}, model.Normal(s, 1))
	posterior := mctest.Must(m.Build())
	fit := fitAt(posterior, []float64{1}, []float64{-1})
	for want, x := range map[string]expr{
		"never set":                    {},
		"Dist was never set":           model.Draw(model.Dist{}),
		"Draw|only be a prior":         model.Draw(model.Flat()),
		"Draw|a vector of -1":          model.Draw(model.Normal(0, 1), -1),
		"Draw|[1 2 3]":                 model.Draw(model.Normal(0, 1), 1, 2, 3),
		"Draw|lengths":                 model.Draw(model.Normal([]int{1, 2}, 1), 3),
		"draw 1|Poisson|rate is -1":    model.Exp(model.Draw(model.Poisson(s))),
		"another model":                model.New().Param("x", model.Flat()),
		"declared after Build|Draw":    model.Add(s, m.Param("late", model.Normal(0, 1))),
		"At|the index 2|a vector of 2": model.Draw(model.Normal(s, 1), 2).At(2),
	} {
		_, err := fit.Eval(x, r)
		mctest.Error(t, err, model.ErrInvalid, strings.Split(want, "|")...)
	}
	_, err := fit.Eval(model.Add(1, model.Draw(model.Normal(0, 1))), nil)
	mctest.Error(t, err, model.ErrInvalid, "generator is nil")
	_, err = fit.LOO("y", "y")
	mctest.Error(t, err, model.ErrInvalid, "twice")
	_, err = posterior.Prior(0, r)
	mctest.Error(t, err, model.ErrInvalid, "n is 0")
	_, err = posterior.Prior(math.MaxInt, r)
	mctest.Error(t, err, errs.ErrMemory, "fit in memory")
	_, err = build(func(m *model.Model) { m.Factor("f", m.Param("x", model.Flat())) }).Prior(1, r)
	mctest.Error(t, err, target.ErrNoPrior, `"x"`)

	_, err = build(func(m *model.Model) { m.Param("x", model.Normal(0, m.Param("tau", model.Normal(0, 1)))) }).Prior(100, r)
	mctest.Error(t, err, model.ErrInvalid, `the prior of "x"`, "sigma is -")

	noise := model.Draw(model.Normal(0, 1))
	refuses(t, `"d"|uses Draw`, func(m *model.Model, s, _ expr) { m.Derive("d", model.Add(s, noise)) })
	refuses(t, `"p"|uses Draw`, func(m *model.Model, _, _ expr) { m.Param("p", model.Bounded(model.Flat(), noise, 9)) })
	refuses(t, `"y"|uses Draw`, func(m *model.Model, s, _ expr) { m.Observe("y", []float64{1}, model.Normal(noise, s)) })
}

func TestDeprecatedCallsAgreeWithAFit(t *testing.T) {
	m := model.New()
	d := model.Normal(m.Param("mu", model.Normal(0, 1)), []float64{1, 2})
	m.Observe("y", []float64{1, 2}, d)
	posterior := mctest.Must(m.Build())
	fit, draws := fitAt(posterior, []float64{1}, []float64{3}), mat.NewDense(2, 1, []float64{1, 3})
	got := []diagnostics.Values{mctest.Must(posterior.LogLikelihood(draws)), mctest.Must(posterior.Predict(draws, "y", rng.New(1))), mctest.Must(posterior.PredictNew(draws, d, rng.New(1)))}
	want := []diagnostics.Values{mctest.Must(fit.LogLikelihood()), mctest.Must(fit.Predict("y", rng.New(1))), mctest.Must(fit.Eval(model.Draw(d), rng.New(1)))}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
