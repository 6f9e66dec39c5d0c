package model_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

// scribbler calls the package at random, with no care for shapes or supports.
type scribbler struct {
	*rng.Rand
	exprs []expr
}

func oneOf[T any](s *scribbler, choices ...func() T) T { return choices[s.IntN(len(choices))]() }

func (s *scribbler) size() int { return []int{1, 2, 2, 2, 3}[s.IntN(5)] }

func (s *scribbler) expr() expr {
	if len(s.exprs) > 0 && s.IntN(2) == 0 {
		return s.exprs[s.IntN(len(s.exprs))]
	}
	number := func() expr { return model.Const(float64(1+s.IntN(4)) / 2) }
	return oneOf(s, number, number, number, number, number, number, number, number, number, number,
		func() expr { return model.Const(uniforms(s.size(), 0.1, 1, s.Rand)) },
		func() expr { return model.Identity(s.size()) },
		func() expr { return model.Add(s.expr(), s.expr()) },
		func() expr { return model.Div(s.expr(), model.Exp(s.expr())) },
		func() expr { return model.Logistic(s.expr()) },
		func() expr { return model.Softmax(s.expr()) },
		func() expr { return model.Dot(s.expr(), s.expr()) },
		func() expr { return model.MatMul(s.expr(), s.expr()) },
		func() expr { return model.Concat(s.expr(), s.expr()) },
		func() expr { return s.expr().Gather([]int{0, s.IntN(2)}) },
		func() expr { return s.expr().Col(s.IntN(2)) },
		func() expr { return model.LogProb(s.dist(), s.expr()) },
	)
}

func (s *scribbler) dist() model.Dist {
	return oneOf(s,
		func() model.Dist { return model.Normal(s.expr(), model.Exp(s.expr())) },
		func() model.Dist { return model.StudentT(s.expr(), s.expr(), 1) },
		func() model.Dist { return model.LogNormal(s.expr(), 1) },
		func() model.Dist { return model.Gamma(s.expr(), s.expr()) },
		func() model.Dist { return model.Beta(s.expr(), s.expr()) },
		func() model.Dist { return model.Uniform(-1, s.expr()) },
		func() model.Dist { return model.BernoulliLogit(s.expr()) },
		func() model.Dist { return model.BinomialLogit(3, s.expr()) },
		func() model.Dist { return model.NegativeBinomial(s.expr(), s.expr()) },
		func() model.Dist { return model.Categorical(s.expr()) },
		func() model.Dist { return model.Dirichlet(s.expr()) },
		func() model.Dist { return model.LKJCholesky(s.expr()) },
		func() model.Dist { return model.MultiNormal(s.expr(), model.Mul(s.expr(), model.Identity(s.size()))) },
		func() model.Dist { return model.Mixture(s.expr(), s.dist(), s.dist()) },
		func() model.Dist { return model.Bounded(s.dist(), model.Neg(s.expr()), s.expr()) },
		func() model.Dist { return model.Positive(s.dist()) },
		func() model.Dist { return model.Ordered(s.dist()) },
	)
}

// declare adds a parameter or an observation.
func (s *scribbler) declare(m *model.Model, name string, observe bool) {
	if !observe {
		s.exprs = append(s.exprs, m.Derive(name+"'", oneOf(s,
			func() expr { return m.Param(name, s.dist()) },
			func() expr { return m.Vector(name, s.size(), s.dist()) },
			func() expr { return m.Matrix(name, s.size(), s.size(), s.dist()) },
		)))
		return
	}
	y := uniforms(s.size()*s.size(), 0, 2, s.Rand)
	for i := range len(y) * s.IntN(2) {
		y[i] = math.Floor(y[i])
	}
	m.Observe(name, y, s.dist())
}

// randomModel draws each of three variables again until the model builds. The
// last is observed.
func randomModel(t *testing.T, r *rng.Rand) (posterior *model.Target) {
	for seeds := []uint64{}; len(seeds) < 3; {
		m, s, trial := model.New(), &scribbler{}, append(seeds, r.Uint64())
		for i, seed := range trial {
			s.Rand = rng.New(seed)
			s.declare(m, fmt.Sprint("v", i), i == 2)
		}
		var err error
		if posterior, err = m.Build(); err == nil {
			seeds = trial
		} else {
			mctest.Error(t, err, model.ErrInvalid, fmt.Sprint(`"v`, len(seeds)))
		}
	}
	return posterior
}

// Any model is either refused by name, or agrees with itself.
func TestRandomModels(t *testing.T) {
	models, compared := uint64(400), uint64(0)
	if testing.Short() {
		models = 80
	}
	for i := range models {
		r := rng.Stream(mctest.Seed(14), i)
		posterior := randomModel(t, r)
		x, grad := uniforms(posterior.Dim(), -1, 1, r), make([]float64, posterior.Dim())
		logProb := posterior.LogProbGrad(grad, x)
		draws := mat.NewDense(1, len(posterior.Names()), natural(posterior, x))
		if _, err := posterior.Predict(draws, "v2", r); err != nil && math.Abs(logProb) < 1e3 {
			t.Errorf("the log density is %g, but %v", logProb, err)
		}
		prior, likelihood, err := posterior.Split()
		if errors.Is(err, target.ErrNoPrior) {
			continue
		}
		prior.(target.Distribution).Draw(make([]float64, len(x)), r)
		if math.Abs(logProb) < 1e3 {
			compared++
			mctest.Close(t, "parts", prior.LogProb(x)+likelihood.LogProb(x), logProb, 1e-8)
			mctest.Close(t, "pointwise", floats.Sum(mctest.Must(posterior.LogLikelihood(draws))[0]), likelihood.LogProb(x), 1e-8)
			if err := target.CheckGradient(posterior, x); err != nil {
				t.Error(err)
			}
		}
		if t.Failed() {
			t.Fatalf("in model %d", i)
		}
	}
	if compared < models/4 {
		t.Errorf("only %d models were compared", compared)
	}
}
