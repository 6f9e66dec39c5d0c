package model_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/model"
)

type expr = model.Expr

func TestUnaryOperations(t *testing.T) {
	logistic := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	for name, c := range map[string]struct {
		op     func(expr) expr
		want   func(float64) float64
		lo, hi float64
	}{
		"Neg":         {model.Neg[expr], func(x float64) float64 { return -x }, -3, 3},
		"Abs":         {model.Abs[expr], math.Abs, -3, 3},
		"Square":      {model.Square[expr], func(x float64) float64 { return x * x }, -3, 3},
		"Sqrt":        {model.Sqrt[expr], math.Sqrt, 0.1, 3},
		"Exp":         {model.Exp[expr], math.Exp, -3, 3},
		"Expm1":       {model.Expm1[expr], math.Expm1, -3, 3},
		"Log":         {model.Log[expr], math.Log, 0.1, 3},
		"Log1p":       {model.Log1p[expr], math.Log1p, -0.9, 3},
		"Logistic":    {model.Logistic[expr], logistic, -9, 9},
		"Logit":       {model.Logit[expr], func(p float64) float64 { return math.Log(p / (1 - p)) }, 0.1, 0.9},
		"Lgamma":      {model.Lgamma[expr], func(x float64) float64 { return math.Log(math.Gamma(x)) }, 0.1, 30},
		"Sin":         {model.Sin[expr], math.Sin, -3, 3},
		"Cos":         {model.Cos[expr], math.Cos, -3, 3},
		"Tanh":        {model.Tanh[expr], math.Tanh, -3, 3},
		"Phi":         {model.Phi[expr], distuv.UnitNormal.CDF, -3, 3},
		"LogPhi":      {func(x expr) expr { return model.Log(model.Phi(x)) }, func(x float64) float64 { return math.Log(distuv.UnitNormal.CDF(x)) }, -37, 3},
		"LogLogistic": {func(x expr) expr { return model.Log(model.Logistic(x)) }, func(x float64) float64 { return math.Log(logistic(x)) }, -9, 9},
		"Map": {func(x expr) expr {
			return model.Map(func(x float64) (float64, float64) { return math.Atan(x), 1 / (1 + x*x) }, x)
		}, math.Atan, -3, 3},
	} {
		t.Run(name, func(t *testing.T) {
			r := rng.New(mctest.Seed(1))
			for _, n := range []int{1, 3, 21} {
				x, want := uniforms(n, c.lo, c.hi, r), make([]float64, n)
				for i := range x {
					want[i] = c.want(x[i])
				}
				checkFunction(t, c.op, x, want)
			}
		})
	}
}

func TestBinaryOperationsBroadcast(t *testing.T) {
	for name, c := range map[string]struct {
		op   func(a, b expr) expr
		want func(a, b float64) float64
	}{
		"Add":        {func(a, b expr) expr { return model.Add(a, b, a) }, func(a, b float64) float64 { return 2*a + b }},
		"Sub":        {model.Sub[expr, expr], func(a, b float64) float64 { return a - b }},
		"Mul":        {func(a, b expr) expr { return model.Mul(a, b, b) }, func(a, b float64) float64 { return a * b * b }},
		"Div":        {model.Div[expr, expr], func(a, b float64) float64 { return a / b }},
		"Pow":        {model.Pow[expr, expr], math.Pow},
		"Pow of Exp": {func(a, b expr) expr { return model.Pow(model.Exp(a), b) }, func(a, b float64) float64 { return math.Exp(a * b) }},
		"Max":        {model.Max[expr, expr], math.Max},
		"Min":        {model.Min[expr, expr], math.Min},
		"LogAddExp":  {model.LogAddExp[expr, expr], func(a, b float64) float64 { return floats.LogSumExp([]float64{a, b}) }},
		"Where": {
			// The branch that is not taken is NaN, and so is its derivative.
			func(a, b expr) expr {
				return model.Where(model.Less(a, b), model.Log(model.Sub(b, a)), model.Mul(b, model.Sqrt(model.Sub(a, b))))
			},
			func(a, b float64) float64 {
				if a < b {
					return math.Log(b - a)
				}
				return b * math.Sqrt(a-b)
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := rng.New(mctest.Seed(2))
			for _, sizes := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {9, 9}} {
				na, nb := sizes[0], sizes[1]
				x, want := make([]float64, na+nb), make([]float64, max(na, nb))
				for i := range x {
					x[i] = 0.1 * float64(i+2) // apart, so that no difference straddles a kink
				}
				r.Shuffle(len(x), func(i, j int) { x[i], x[j] = x[j], x[i] })
				for i := range want {
					want[i] = c.want(x[i%na], x[na+i%nb])
				}
				checkFunction(t, func(v expr) expr { return c.op(part(v, 0, na), part(v, na, nb)) }, x, want)
				checkFunction(t, func(v expr) expr { return c.op(part(v, 0, na), part(model.Const(x), na, nb)) }, x, want)
				checkFunction(t, func(v expr) expr { return c.op(part(model.Const(x), 0, na), part(v, na, nb)) }, x, want)
			}
		})
	}
}

// part returns n elements of x, as a scalar if n is 1.
func part(x expr, from, n int) expr {
	if n == 1 {
		return x.At(from)
	}
	return x.Slice(from, from+n)
}

func product(a, b mat.Matrix) []float64 {
	var c mat.Dense
	c.Mul(a, b)
	return c.RawMatrix().Data
}

func TestStructuredOperations(t *testing.T) {
	x := uniforms(12, -2, 2, rng.New(mctest.Seed(3)))
	a, b, v := mat.NewDense(2, 3, x[:6]), mat.NewDense(3, 2, x[6:]), mat.NewDense(3, 1, x[9:])
	first := func(x expr) expr { return x.Slice(0, 6).Reshape(2, 3) }
	second := func(x expr) expr { return x.Slice(6, 12).Reshape(3, 2) }
	softmax := func(x []float64) (p []float64) {
		for _, v := range x {
			p = append(p, math.Exp(v-floats.LogSumExp(x)))
		}
		return p
	}
	kernel := func(d float64) float64 { return x[0] * x[0] * math.Exp(-d*d/2/math.Exp(2*x[1])) }
	for name, c := range map[string]struct {
		f    func(x expr) expr
		want []float64
	}{
		"Sum":            {model.Sum[expr], []float64{floats.Sum(x)}},
		"Mean":           {model.Mean[expr], []float64{floats.Sum(x) / 12}},
		"CumSum":         {model.CumSum[expr], floats.CumSum(make([]float64, 12), x)},
		"LogSumExp":      {model.LogSumExp[expr], []float64{floats.LogSumExp(x)}},
		"LogSumExp rows": {func(x expr) expr { return model.LogSumExp(first(x)) }, []float64{floats.LogSumExp(x[:3]), floats.LogSumExp(x[3:6])}},
		"Softmax":        {model.Softmax[expr], softmax(x)},
		"Softmax rows":   {func(x expr) expr { return model.Softmax(first(x)) }, append(softmax(x[:3]), softmax(x[3:6])...)},
		"Dot":            {func(x expr) expr { return model.Dot(x.Slice(0, 6), x.Slice(3, 9)) }, []float64{floats.Dot(x[:6], x[3:9])}},
		"Dot rows":       {func(x expr) expr { return model.Dot(first(x), x.Slice(9, 12)) }, product(a, v)},
		"Dot data":       {func(x expr) expr { return model.Dot(x.Slice(9, 12), a) }, product(a, v)},
		"Dot gathered rows": {
			func(x expr) expr { return model.Dot(second(x).Gather([]int{2, 0, 2}), b) },
			[]float64{floats.Dot(x[10:], x[6:8]), floats.Dot(x[6:8], x[8:10]), floats.Dot(x[10:], x[10:])},
		},
		"Col of a transpose": {func(x expr) expr { return first(x).T().Col(1) }, x[3:6]},
		"Log of a multiple": {
			func(x expr) expr { return model.Log(model.Mul([]float64{1, math.E}, model.Exp(x.Slice(0, 2)))) },
			[]float64{x[0], x[1] + 1},
		},
		"Gather":        {func(x expr) expr { return x.Gather([]int{11, 0, 0, 4, 0}) }, []float64{x[11], x[0], x[0], x[4], x[0]}},
		"Gather rows":   {func(x expr) expr { return second(x).Gather([]int{2, 0}) }, []float64{x[10], x[11], x[6], x[7]}},
		"Slice rows":    {func(x expr) expr { return second(x).Slice(1, 3).At(1) }, x[10:]},
		"Col":           {func(x expr) expr { return first(x).Col(1) }, []float64{x[1], x[4]}},
		"T":             {func(x expr) expr { return first(x).T() }, mat.DenseCopyOf(a.T()).RawMatrix().Data},
		"Concat":        {func(x expr) expr { return model.Concat(x.At(2), model.Const(7), x, x.At(2)) }, slices.Concat(x[2:3], []float64{7}, x, x[2:3])},
		"matrix matrix": {func(x expr) expr { return model.MatMul(first(x), second(x)) }, product(a, b)},
		"matrix vector": {func(x expr) expr { return model.MatMul(first(x), x.Slice(9, 12)) }, product(a, v)},
		"vector matrix": {func(x expr) expr { return model.MatMul(x.Slice(9, 12), second(x)) }, product(v.T(), b)},
		"data vector":   {func(x expr) expr { return model.MatMul(a, x.Slice(9, 12)) }, product(a, v)},
		"data matrix":   {func(x expr) expr { return model.MatMul(a, second(x)) }, product(a, b)},
		"matrix data":   {func(x expr) expr { return model.MatMul(first(x), b) }, product(a, b)},
		"Diag":          {func(x expr) expr { return model.Diag(x.Slice(0, 2)) }, []float64{x[0], 0, 0, x[1]}},
		"ExpQuadCov": {
			func(x expr) expr { return model.ExpQuadCov([]float64{0, 1, 3}, x.At(0), model.Exp(x.At(1))) },
			[]float64{kernel(0), kernel(1), kernel(3), kernel(1), kernel(0), kernel(2), kernel(3), kernel(2), kernel(0)},
		},
		"Func": {func(x expr) expr {
			return model.Func(func(grad, x []float64) float64 {
				grad[0], grad[2] = grad[0]+x[2], grad[2]+x[0]
				return x[0] * x[2]
			}, x.At(5), x.Slice(0, 2))
		}, []float64{x[5] * x[1]}},
	} {
		t.Run(name, func(t *testing.T) { checkFunction(t, c.f, x, c.want) })
	}
}

func TestCholesky(t *testing.T) {
	for _, k := range []int{1, 2, 5, 14} {
		x := uniforms(k*k, -1, 1, rng.New(mctest.Seed(4)))
		var gram mat.SymDense
		gram.SymOuterK(1, mat.NewDense(k, k, x))
		for i := range k {
			gram.SetSym(i, i, gram.At(i, i)+1)
		}
		var chol mat.Cholesky
		var want mat.TriDense
		chol.Factorize(&gram)
		chol.LTo(&want)
		checkFunction(t, func(x expr) expr {
			a := x.Reshape(k, k)
			return model.Cholesky(model.Add(model.MatMul(a, a.T()), model.Identity(k)))
		}, x, mat.DenseCopyOf(&want).RawMatrix().Data)
	}
}

// Other libraries have got each of these edges wrong.
func TestEdges(t *testing.T) {
	minusInf := model.Const(-inf)
	for name, c := range map[string]struct {
		f              func(x expr) expr
		x, want, slope float64
	}{
		"Pow(x, 1) at 0":      {func(x expr) expr { return model.Pow(x, 1) }, 0, 0, 1},
		"Pow(x, 0) at 0":      {func(x expr) expr { return model.Pow(x, 0) }, 0, 1, 0},
		"Pow(0, x)":           {func(x expr) expr { return model.Pow(0, x) }, 2, 0, 0},
		"Pow(x, 3) below 0":   {func(x expr) expr { return model.Pow(x, 3) }, -2, -8, 12},
		"Poisson 0 at rate 0": {func(x expr) expr { return model.LogProb(model.Poisson(x), 0) }, 0, 0, -1},
		"Poisson 0s at rate 0": {func(x expr) expr {
			return model.LogProb(model.Poisson(model.Add(x, []float64{0, 0, 1})), []int{0, 0, 1})
		}, 0, -1, -2},
		"Bernoulli 1 at p 1":   {func(x expr) expr { return model.LogProb(model.Bernoulli(x), 1) }, 1, 0, 1},
		"Binomial 0 at p 0":    {func(x expr) expr { return model.LogProb(model.Binomial(5, x), 0) }, 0, 0, -5},
		"BernoulliLogit far":   {func(x expr) expr { return model.LogProb(model.BernoulliLogit(x), 0) }, 1000, -1000, -1},
		"BinomialLogit far":    {func(x expr) expr { return model.LogProb(model.BinomialLogit(2, x), 2) }, -1000, -2000, 2},
		"Beta(1, 1) at 0":      {func(x expr) expr { return model.LogProb(model.Beta(1, 1), x) }, 0, 0, 0},
		"Beta(1, 1) at 1":      {func(x expr) expr { return model.LogProb(model.Beta(1, 1), x) }, 1, 0, 0},
		"Gamma(1, 2) at 0":     {func(x expr) expr { return model.LogProb(model.Gamma(1, 2), x) }, 0, math.Ln2, -2},
		"LogAddExp of -Inf":    {func(x expr) expr { return model.LogAddExp(model.Add(x, minusInf), minusInf) }, 1, -inf, math.NaN()},
		"LogSumExp of -Inf":    {func(x expr) expr { return model.LogSumExp(model.Add(x, model.Concat(minusInf, minusInf, minusInf))) }, 1, -inf, math.NaN()},
		"LogSumExp past -Inf":  {func(x expr) expr { return model.LogSumExp(model.Log(model.Mul(x, []float64{0, 1, 0}))) }, 2, math.Ln2, 0.5},
		"LogSumExp of large":   {func(x expr) expr { return model.LogSumExp(model.Add(x, []float64{0, 0, -900})) }, 900, 900 + math.Ln2, 1},
		"Poisson limit":        {func(x expr) expr { return model.LogProb(model.NegativeBinomial(1, model.Exp(x)), 2) }, 50, -1 - math.Ln2, 0},
		"normal limit":         {func(x expr) expr { return model.LogProb(model.StudentT(model.Exp(x), 0, 1), 2) }, 50, distuv.UnitNormal.LogProb(2), 0},
		"masked infinite data": {func(x expr) expr { return model.Where([]int{0, 1}, model.Mul(x, model.Log([]float64{0, math.E})), 0) }, 3, 3, 1},
		"outside a component": {func(x expr) expr {
			return model.LogProb(model.Mixture([]int{2, 1, 1}, model.Uniform(-1, 0), model.LogNormal(x, 1), model.Gamma(x, 1)), []float64{-0.5, 0})
		}, 3, -2 * math.Ln2, 0},
		"negative weight":     {func(x expr) expr { return model.LogProb(model.Categorical(model.Concat(x, model.Const(2))), 1) }, -1, -inf, math.NaN()},
		"outside the support": {func(x expr) expr { return model.LogProb(model.Gamma(2, 1), x) }, -1, -inf, math.NaN()},
		"negative shape":      {func(x expr) expr { return model.LogProb(model.Gamma(x, 1), 1) }, -0.5, -inf, math.NaN()},
	} {
		t.Run(name, func(t *testing.T) {
			posterior := build(func(m *model.Model) { m.Factor("f", c.f(m.Param("x", model.Flat()))) })
			grad := []float64{0}
			for range 2 {
				mctest.Close(t, "value", posterior.LogProbGrad(grad, []float64{c.x}), c.want, 1e-12)
				if !math.IsNaN(c.slope) {
					mctest.Close(t, "slope", grad[0], c.slope, 1e-12)
				}
			}
		})
	}
}
