package model_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

// refuses checks that Build reports the mistake with each of the words, which
// want separates by bars. The model starts with a scalar s and a vector v of 3.
func refuses(t *testing.T, want string, mistake func(m *model.Model, s, v expr)) {
	t.Helper()
	m := model.New()
	s, v := m.Param("s", model.Exponential(1)), m.Vector("v", 3, model.Normal(0, 1))
	m.Factor("uses", model.Mul(s, v))
	mistake(m, s, v)
	_, err := m.Build()
	mctest.Error(t, err, model.ErrInvalid, strings.Split(want, "|")...)
}

func TestMistakesInExpressions(t *testing.T) {
	foreign := model.New().Param("other", model.Normal(0, 1))
	for want, f := range map[string]func(s, v expr) expr{
		`Add|"v" (a vector of 3)|a vector of 2`: func(_, v expr) expr { return model.Exp(model.Add(v, []float64{1, 2})) },
		`Mul|a vector of 1`:                     func(_, v expr) expr { return model.Mul(v, []int{1}) },
		`At|index 3|"v"|from 0`:                 func(_, v expr) expr { return v.At(3).At(0) },
		`Gather|position 1|index -1|"v"`:        func(_, v expr) expr { return v.Gather([]int{0, -1}) },
		`Slice|[2:4]`:                           func(_, v expr) expr { return v.Slice(2, 4) },
		`Col|no column 0`:                       func(_, v expr) expr { return v.Col(0) },
		`Reshape|2×2`:                           func(_, v expr) expr { return v.Reshape(2, 2) },
		`T|not a matrix`:                        func(_, v expr) expr { return v.T() },
		`NaN at index 1`:                        func(s, _ expr) expr { return model.Mul(s, []float64{1, math.NaN()}) },
		`+Inf at row 1, column 0`:               func(s, _ expr) expr { return model.Mul(s, [][]float64{{1}, {inf}}) },
		`number is NaN`:                         func(s, _ expr) expr { return model.Mul(s, math.NaN()) },
		`row 1|2 values`:                        func(s, _ expr) expr { return model.Mul(s, [][]float64{{1}, {1, 2}}) },
		`empty`:                                 func(s, _ expr) expr { return model.Mul(s, (*mat.Dense)(nil)) },
		`Log of the data|NaN at index 1`:        func(_, _ expr) expr { return model.Log([]float64{1, -1}) },
		`another model`:                         func(s, _ expr) expr { return model.Add(s, foreign) },
		`of another model`:                      func(_, _ expr) expr { return model.Exp(foreign) },
		`never set|Const(0)`:                    func(s, _ expr) expr { return model.Add(expr{}, s) },
		`Concat|argument 1`:                     func(s, _ expr) expr { return model.Concat(s, expr{}) },
		`MatMul|2×2|"v"`:                        func(_, v expr) expr { return model.MatMul(model.Identity(2), v) },
		`Dot|"s"`:                               func(s, v expr) expr { return model.Dot(s, v) },
		`Identity|-1`:                           func(_, _ expr) expr { return model.Identity(-1) },
		`Diag|not a vector`:                     func(s, _ expr) expr { return model.Diag(s) },
		`CumSum|not a vector`:                   func(_, _ expr) expr { return model.CumSum(model.Identity(2)) },
		`Cholesky|square`:                       func(_, v expr) expr { return model.Cholesky(v) },
		`Cholesky|symmetric`:                    func(_, _ expr) expr { return model.Cholesky([][]float64{{2, 1}, {0, 2}}) },
		`Cholesky|positive definite`:            func(_, _ expr) expr { return model.Cholesky([][]float64{{1, 2}, {2, 1}}) },
		`ExpQuadCov|scalars`:                    func(s, v expr) expr { return model.ExpQuadCov([]float64{1, 2}, s, v) },
		`Map|nil`:                               func(s, _ expr) expr { return model.Map(nil, s) },
		`Func|nil`:                              func(s, _ expr) expr { return model.Func(nil, s) },
		`LogProb|discrete`:                      func(s, _ expr) expr { return model.LogProb(model.Poisson(1), s) },
		`LogProb|whole numbers`:                 func(s, _ expr) expr { return model.LogProb(model.Poisson(s), 0.5) },
		`Dist was never set`:                    func(s, _ expr) expr { return model.LogProb(model.Dist{}, s) },
	} {
		refuses(t, `"f"|`+want, func(m *model.Model, s, v expr) { m.Factor("f", f(s, v)) })
		refuses(t, `"d"|`+want, func(m *model.Model, s, v expr) { m.Derive("d", f(s, v)) })
	}
}

func TestMistakesInObservations(t *testing.T) {
	y := []float64{0, 1, 2}
	for want, d := range map[string]func(s, v expr) model.Dist{
		`lengths|a vector of 3|a vector of 2`: func(s, v expr) model.Dist { return model.Normal(v.Slice(0, 2), s) },
		`Normal|lengths`:                      func(_, v expr) model.Dist { return model.Normal(v, []int{1, 1}) },
		`Normal|sigma is -1 at index 2`:       func(_, v expr) model.Dist { return model.Normal(v, []int{1, 1, -1}) },
		`Normal|mu is +Inf`:                   func(s, _ expr) model.Dist { return model.Normal(inf, s) },
		`Normal|mu: |NaN`:                     func(s, _ expr) model.Dist { return model.Normal(math.NaN(), s) },
		`value 2 at index 2|Bernoulli`:        func(_, v expr) model.Dist { return model.BernoulliLogit(v) },
		`value 2 at index 2|Binomial`:         func(_, v expr) model.Dist { return model.BinomialLogit([]int{5, 5, 1}, v) },
		`value 2|count from 0`:                func(_, v expr) model.Dist { return model.Categorical(model.Softmax(v.Slice(0, 2))) },
		`value 0 at index 0|LogNormal`:        func(s, v expr) model.Dist { return model.LogNormal(v, s) },
		`value 0 at index 0|Gamma`:            func(s, _ expr) model.Dist { return model.Gamma(s, 1) },
		`value 0 at index 0|between 0.5`:      func(s, v expr) model.Dist { return model.Bounded(model.Normal(v, s), 0.5, inf) },
		`value 0 at index 0|Dirichlet`:        func(s, _ expr) model.Dist { return model.Dirichlet(s) },
		`trials|must be data`:                 func(s, _ expr) model.Dist { return model.Binomial(s, 0.5) },
		`trials is 2.5`:                       func(_, _ expr) model.Dist { return model.Binomial(2.5, 0.5) },
		`only be a prior`:                     func(_, _ expr) model.Dist { return model.Flat() },
		`Poisson|cannot be Bounded`:           func(s, _ expr) model.Dist { return model.Positive(model.Poisson(s)) },
		`lower bound 3|upper bound 2`:         func(s, _ expr) model.Dist { return model.Bounded(model.Normal(0, s), 3, 2) },
		`too small`:                           func(_, _ expr) model.Dist { return model.Bounded(model.Poisson(0), 1, inf) },
		`a bound is a vector of 2`:            func(_, v expr) model.Dist { return model.Bounded(model.Normal(v, 1), []int{0, 0}, 9) },
		`Uniform|lower bound 5`:               func(_, _ expr) model.Dist { return model.Uniform(5, 1) },
		`Mixture|1×3 matrix|2 components`: func(_, v expr) model.Dist {
			return model.Mixture(v.Reshape(1, 3), model.Normal(0, 1), model.Normal(1, 1))
		},
		`Mixture|weight is 2`:         func(_, _ expr) model.Dist { return model.Mixture(2, model.Normal(0, 1), model.Normal(1, 1)) },
		`Mixture|different kinds`:     func(_, _ expr) model.Dist { return model.Mixture(0.5, model.Normal(0, 1), model.Poisson(1)) },
		`Mixture|component 1 is Flat`: func(_, _ expr) model.Dist { return model.Mixture(0.5, model.Normal(0, 1), model.Flat()) },
		`Mixture|lengths`: func(_, v expr) model.Dist {
			return model.Mixture(0.5, model.Normal(v, 1), model.Normal([]int{1, 2}, 1))
		},
		`Categorical|sum to 0`:                 func(_, _ expr) model.Dist { return model.Categorical([]int{0, 0, 0}) },
		`MultiNormal|sizes`:                    func(_, v expr) model.Dist { return model.MultiNormal(v, model.Identity(2)) },
		`MultiNormal|lower triangular`:         func(_, _ expr) model.Dist { return model.MultiNormalCholesky(0, [][]float64{{1, 1}, {0, 1}}) },
		`MultiNormal's|describe a vector of 2`: func(s, _ expr) model.Dist { return model.MultiNormal(s, model.Identity(2)) },
		`at index 1|impossible`:                func(_, _ expr) model.Dist { return model.Categorical([]int{1, 0, 1}) },
	} {
		refuses(t, `"y"|`+want, func(m *model.Model, s, v expr) { m.Observe("y", y, d(s, v)) })
	}
	for want, y := range map[string][]float64{"NaN at index 1": {1, math.NaN()}, "whole numbers": {0.5}, "value -1": {-1}} {
		refuses(t, `"y"|`+want, func(m *model.Model, s, _ expr) { m.Observe("y", y, model.Poisson(s)) })
	}
	refuses(t, `"y"|sum to 0.9`, func(m *model.Model, s, _ expr) { m.Observe("y", []float64{0.5, 0.4}, model.Dirichlet(s)) })
}

func TestMistakesInDeclarations(t *testing.T) {
	standard := model.Normal(0, 1)
	for want, mistake := range map[string]func(m *model.Model, s, v expr){
		`"s"|used twice`:           func(m *model.Model, _, _ expr) { m.Param("s", standard) },
		`"v"|used twice`:           func(m *model.Model, s, _ expr) { m.ObserveInts("v", []int{1}, model.Poisson(s)) },
		`"v[2]"|used twice`:        func(m *model.Model, s, _ expr) { m.Derive("v[2]", s) },
		`name is empty`:            func(m *model.Model, _, _ expr) { m.Param("", standard) },
		`"x"|nothing uses`:         func(m *model.Model, s, _ expr) { m.Param("x", model.Normal(s, 1)) },
		`"x"|improper`:             func(m *model.Model, _, _ expr) { m.Derive("y", m.Param("x", model.Flat())) },
		`"x"|a vector of -1`:       func(m *model.Model, _, _ expr) { m.Vector("x", -1, standard) },
		`"x"|must have from 1`:     func(m *model.Model, _, _ expr) { m.Matrix("x", math.MaxInt, 2, standard) },
		`"x"|discrete`:             func(m *model.Model, _, _ expr) { m.Param("x", model.Poisson(1)) },
		`"x"|use Flat()`:           func(m *model.Model, _, _ expr) { m.Param("x", model.Dist{}) },
		`"x"|lengths`:              func(m *model.Model, _, v expr) { m.Vector("x", 2, model.Normal(v, 1)) },
		`"x"|Dirichlet needs`:      func(m *model.Model, _, _ expr) { m.Param("x", model.Dirichlet(1)) },
		`"x"|square Matrix`:        func(m *model.Model, _, _ expr) { m.Vector("x", 4, model.LKJCholesky(1)) },
		`"x"|must be a Vector`:     func(m *model.Model, _, _ expr) { m.Param("x", model.Ordered(standard)) },
		`"x"|cannot be Ordered`:    func(m *model.Model, _, _ expr) { m.Vector("x", 2, model.Ordered(model.Dirichlet(1))) },
		`"x"|cannot be normalised`: func(m *model.Model, _, v expr) { m.Vector("x", 3, model.Ordered(model.Normal(v, 1))) },
	} {
		refuses(t, want, mistake)
	}
	_, err := model.New().Build()
	mctest.Error(t, err, model.ErrInvalid, "no parameters")
}

func TestMistakesWithATarget(t *testing.T) {
	m := model.New()
	sigma, p := m.Param("sigma", model.Exponential(1)), m.Vector("p", 2, model.Dirichlet(1))
	m.Factor("f", model.Mul(sigma, p))
	posterior := mctest.Must(m.Build())
	for want, values := range map[string]map[string][]float64{
		`"tau"|no parameter`: {"tau": {1}},
		`"p"|3 values`:       {"p": {0.2, 0.3, 0.5}},
		`"p"|support`:        {"p": {0.2, 0.3}},
		`"sigma"|support`:    {"sigma": {0}},
		`"sigma"|NaN`:        {"sigma": {math.NaN()}},
	} {
		_, err := posterior.Start(values)
		mctest.Error(t, err, model.ErrInvalid, strings.Split(want, "|")...)
	}
	draws, r, d := mat.NewDense(1, 3, []float64{1, 0.5, 0.5}), rng.New(1), model.Normal(0, sigma)
	second := func(_ [][]float64, err error) error { return err }
	for want, err := range map[string]error{
		"nothing is observed": second(posterior.LogLikelihood(draws)),
		`"y": no observation`: second(posterior.LogLikelihood(draws, "y")),
		"2 columns":           second(posterior.LogLikelihood(mat.NewDense(1, 2, nil), "f")),
		"no draws":            second(posterior.LogLikelihood(&mat.Dense{}, "f")),
		"draws are nil":       second(posterior.LogLikelihood((*mat.Dense)(nil), "f")),
		"it is a Factor":      second(posterior.Predict(draws, "f", r)),
		`"z": no observation`: second(posterior.Predict(draws, "z", r)),
		"generator is nil":    second(posterior.PredictNew(draws, d, nil)),
		"another model":       second(posterior.PredictNew(draws, model.Normal(model.New().Param("x", model.Flat()), 1), r)),
		"after Build":         second(posterior.PredictNew(draws, model.Normal(m.Param("late", model.Flat()), 1), r)),
	} {
		mctest.Error(t, err, model.ErrInvalid, want)
	}
	mctest.Error(t, second(posterior.PredictNew(endless{draws}, model.Normal(make([]int, 10000), sigma), r)), errs.ErrMemory, "fit in memory")
}

type endless struct{ mat.Matrix }

func (endless) Dims() (rows, cols int) { return math.MaxInt32, 3 }
