package target_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// A Cauchy in each coordinate, at scales from 1e-6 to 1e6, with one slope off by 1%.
func TestCheckGradientFindsASlipAtAnyScale(t *testing.T) {
	r, names := rng.New(mctest.Seed(4)), []string{"a", "b", "c"}
	for range 200 {
		scale, x, wrong := make([]float64, 3), make([]float64, 3), -1
		for i := range x {
			scale[i] = math.Pow(10, 12*r.Float64()-6)
			x[i] = scale[i] * (0.3 + r.Float64())
		}
		d := target.WithNames(target.GradFunc(3, func(grad, x []float64) float64 {
			logProb := -1000.0
			for i, s := range scale {
				logProb -= math.Log1p(x[i] * x[i] / (s * s))
				grad[i] = -2 * x[i] / (s*s + x[i]*x[i])
				if i == wrong {
					grad[i] *= 1.01
				}
			}
			return logProb
		}), names...)
		if err := target.CheckGradient(d, x); err != nil {
			t.Fatalf("scales %g: %v", scale, err)
		}
		wrong = r.IntN(3)
		err := target.CheckGradient(d, x)
		mctest.Error(t, err, target.ErrGradient, "("+names[wrong]+")")
		if err != nil && strings.Count(err.Error(), "coordinate") != 1 {
			t.Errorf("only %s is wrong: %v", names[wrong], err)
		}
	}
}

// sloppy leaves its gradient unwritten, and shifts the density that goes with it.
type sloppy struct {
	*zoo.Density
	shift float64
}

func (s sloppy) LogProbGrad(_, x []float64) float64 { return s.LogProb(x) + s.shift }

func TestCheckGradientRefusals(t *testing.T) {
	x := make([]float64, 8)
	mctest.Error(t, target.CheckGradient(sloppy{zoo.StdNormal(8), 0}, x), target.ErrGradient, "is NaN", "3 more")
	mctest.Error(t, target.CheckGradient(sloppy{zoo.StdNormal(8), 1}, x), target.ErrGradient, "the same density")
	mctest.Error(t, target.CheckGradient(nil, x), target.ErrInvalid, "nil")
	mctest.Error(t, target.CheckGradient(target.Func(8, flat), x), target.ErrNoGradient)
	mctest.Error(t, target.CheckGradient(zoo.Banana(), x), target.ErrInvalid, "8 coordinates")
	mctest.Error(t, target.CheckGradient(zoo.Exponential(), []float64{-1}), target.ErrInvalid, "-Inf")
}

func TestFiniteDiff(t *testing.T) {
	for _, c := range []struct {
		exact *zoo.Density
		x     []float64
	}{
		{zoo.Banana(), []float64{0.7, -0.2}},
		{zoo.Normal(1e9, 1), []float64{3e9, 0.5}},
		{zoo.Exponential(), []float64{1e-7}}, // nearer to the wall than one step
	} {
		got, want := make([]float64, len(c.x)), make([]float64, len(c.x))
		logProb := target.FiniteDiff(target.Func(len(c.x), c.exact.LogProb)).LogProbGrad(got, c.x)
		mctest.Close(t, "log density", logProb, c.exact.LogProbGrad(want, c.x), 0)
		for i := range got {
			mctest.Close(t, c.exact.Name, got[i]/want[i], 1, 1e-7)
		}
	}
}
