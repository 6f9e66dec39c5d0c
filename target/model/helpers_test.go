package model_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
)

var _ interface {
	target.Differentiable
	target.Cloner
	target.Transformed
	target.Posterior
} = (*model.Target)(nil)

var inf = math.Inf(1)

func build(declare func(m *model.Model)) *model.Target {
	m := model.New()
	declare(m)
	return mctest.Must(m.Build())
}

func uniforms(n int, lo, hi float64, r *rng.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = lo + (hi-lo)*r.Float64()
	}
	return x
}

func natural(t *model.Target, x []float64) []float64 {
	values := make([]float64, len(t.Names()))
	t.Natural(values, x)
	return values
}

func closeAll(t *testing.T, name string, got, want []float64, tol float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", name, len(got), len(want))
	}
	for i := range want {
		mctest.Close(t, fmt.Sprintf("%s[%d]", name, i), got[i], want[i], tol)
	}
}

// checkGradient compares the gradient at x with central differences, and sees
// that it allocates nothing.
func checkGradient(t *testing.T, density target.Differentiable, x []float64) {
	t.Helper()
	grad := make([]float64, len(x))
	value := density.LogProbGrad(grad, x)
	if value != density.LogProb(x) || math.IsInf(value, 0) {
		t.Errorf("LogProbGrad gives %g, and LogProb %g", value, density.LogProb(x))
	}
	closeAll(t, "gradient", grad, fd.Gradient(nil, density.LogProb, x, &fd.Settings{Formula: fd.Central, Step: 1e-6}), 2e-6*max(1, math.Abs(value)/10))
	if n := testing.AllocsPerRun(1, func() { density.LogProbGrad(grad, x) }); n > 0 {
		t.Errorf("a gradient allocates %g times", n)
	}
}

// checkFunction checks the values of f at x, and the gradients of their sum and
// of a weighted sum, which take different paths through the compiler.
func checkFunction(t *testing.T, f func(x model.Expr) model.Expr, x, want []float64) {
	t.Helper()
	for _, weighted := range []bool{false, true} {
		weights, total := make([]float64, len(want)), 0.0
		for i := range weights {
			weights[i] = 1
			if weighted {
				weights[i] = math.Cos(float64(i))
			}
			total += weights[i] * want[i]
		}
		posterior := build(func(m *model.Model) {
			m.Factor("sum", model.Mul(m.Derive("f", model.Concat(f(m.Vector("x", len(x), model.Flat())))), weights))
		})
		closeAll(t, "f", natural(posterior, x)[len(x):], want, 1e-10)
		mctest.Close(t, "sum", posterior.LogProb(x), total, 1e-10)
		checkGradient(t, posterior, x)
	}
}

// simulate returns n draws from a distribution with constant arguments.
func simulate(d model.Dist, n int, r *rng.Rand) [][]float64 {
	posterior := build(func(m *model.Model) { m.Param("unused", model.Normal(0, 1)) })
	return mctest.Must(mctest.Must(posterior.Bind(diagnostics.Draws{Names: posterior.Names(), Params: [][][]float64{{make([]float64, n)}}})).Eval(model.Draw(d), r))
}

func column(table [][]float64, j int) []float64 {
	values := make([]float64, len(table))
	for i, row := range table {
		values[i] = row[j]
	}
	return values
}
