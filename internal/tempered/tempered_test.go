package tempered

import (
	"fmt"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestDensityAndItsParts(t *testing.T) {
	r, q := rng.New(mctest.Seed(1)), target.Normal([]float64{1, 0}, 2)
	posterior, x, grad := target.NewPosterior(q, zoo.Banana()), make([]float64, 2), make([]float64, 2)
	for trial := range 100 {
		beta := min(1, 1.2*r.OpenFloat64())
		reference := [2]target.Distribution{nil, q}[trial%2]
		at := mctest.Must(mctest.Must(NewPath("test", posterior, reference, nil, mh.Metropolis{})).NewWalker(beta)).density.exposed()
		prior, likelihood, _ := target.Split(at)
		r.FillNorm(x)
		mctest.Close(t, "the density", at.LogProb(x), (1-beta)*q.LogProb(x)+beta*posterior.LogProb(x), 1e-12)
		mctest.Close(t, "the sum of its parts", prior.LogProb(x)+likelihood.LogProb(x), at.LogProb(x), 1e-12)
		for _, f := range []target.LogDensity{at, likelihood} {
			mctest.Close(t, "LogProbGrad", f.(target.Differentiable).LogProbGrad(grad, x), f.LogProb(x), 1e-12)
			for i, want := range fd.Gradient(nil, f.LogProb, x, &fd.Settings{Formula: fd.Central}) {
				mctest.Close(t, "the gradient", grad[i], want, 1e-5)
			}
		}
	}
}

func TestSupportsThatDiffer(t *testing.T) {
	path, none := mctest.Must(NewPath("test", zoo.Exponential(), target.FromQuantile(distuv.Uniform{Min: -1, Max: 1}), nil, mh.Metropolis{})), math.Inf(-1)
	for _, c := range []struct{ x, beta, want float64 }{{-2, 0.5, none}, {-2, 1, none}, {-0.5, 0.5, none}, {2, 0.5, none}, {2, 1, -2}} {
		x := []float64{c.x}
		mctest.Close(t, fmt.Sprint("the density at ", c), path.evaluate(nil, x, c.beta), c.want, 0)
		mctest.Close(t, fmt.Sprint("the point at ", c), path.Eval(x).LogProb(c.beta), c.want, 0)
	}
}

// Ten draws among 5000 are enough to show a mode.
func ExampleWalker_FindModes() {
	path, r := mctest.Must(NewPath("example", zoo.TwoModes(2), target.Normal([]float64{0, 0}, 10), nil, mh.Metropolis{})), rng.New(1)
	sample := make([]Draw, 5000)
	for i := range sample {
		centre, sd := -5.0, 1.0
		if i < 10 {
			centre, sd = 5, 0.5
		}
		x := []float64{centre + sd*r.NormFloat64(), centre + sd*r.NormFloat64()}
		sample[i] = Draw{x, path.Eval(x)}
	}
	for _, fit := range mctest.Must(path.NewWalker(1)).FindModes(sample).modes {
		fmt.Printf("at %.0f with weight %.2f\n", fit.mean, fit.weight)
	}
	// Output:
	// at [-5 -5] with weight 0.75
	// at [5 5] with weight 0.25
}
