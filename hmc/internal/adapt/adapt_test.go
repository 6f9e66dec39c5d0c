package adapt_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/hmc/internal/adapt"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/floats"
)

func exactSample(d *zoo.Density, n int, r *rng.Rand) (s adapt.Sample) {
	for range n {
		x, grad := make([]float64, d.Dim()), make([]float64, d.Dim())
		d.Exact(x, r)
		d.LogProbGrad(grad, x)
		s.Draws, s.Grads = append(s.Draws, x), append(s.Grads, grad)
	}
	return s
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// covarianceOf returns the product with the covariance that a fit describes.
func covarianceOf(scale []float64, directions []adapt.Direction) func(dst, v []float64) {
	return func(dst, v []float64) {
		scaled := floats.MulTo(make([]float64, len(v)), v, scale)
		copy(dst, scaled)
		for _, d := range directions {
			floats.AddScaled(dst, (d.Variance-1)*floats.Dot(d.Vector, scaled), d.Vector)
		}
		floats.Mul(dst, scale)
	}
}

func TestFitIsExactForRandomNormals(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for range 30 {
		sd := make([]float64, 2+r.IntN(10))
		for i := range sd {
			sd[i] = math.Exp(5 * r.NormFloat64())
		}
		d := zoo.Correlated(1.9*r.Float64()-0.95, sd...)
		s := exactSample(d, len(sd)+6, r)
		scale := adapt.FitDiagonal(s, ones(len(sd)), math.Inf(1)).Scale
		fresh := exactSample(d, 20, r)
		mctest.Close(t, "the misfit on fresh draws", fresh.Misfit(covarianceOf(scale, adapt.FitDirections(s, scale, 0))), 0, 1e-9)
		mctest.Close(t, "the asymmetry", s.Asymmetry(), 0, 1e-9)
	}
}

func TestFitWithFewDrawsIsExactInTheirSpan(t *testing.T) {
	r, d := rng.New(mctest.Seed(2)), zoo.Correlated(0.9, ones(100)...)
	s := exactSample(d, 10, r)
	multiply := covarianceOf(ones(100), adapt.FitDirections(s, ones(100), 1e-7))
	mctest.Close(t, "the misfit on the same draws", s.Misfit(multiply), 0, 1e-6)
	if misfit := exactSample(d, 20, r).Misfit(multiply); misfit < 0.3 {
		t.Errorf("the misfit on fresh draws is only %g", misfit)
	}
}

func TestRemeasureUndoesFittedNoise(t *testing.T) {
	r := rng.New(mctest.Seed(3))
	funnel := exactSample(zoo.Funnel(100, 1), 15, r)
	directions := adapt.FitDirections(funnel, ones(100), 1e-3)
	if directions[0].Variance > 0.5 || funnel.Asymmetry() < 0.02 {
		t.Fatalf("a funnel gives the least variance %g and the asymmetry %g", directions[0].Variance, funnel.Asymmetry())
	}
	adapt.Remeasure(directions, exactSample(zoo.StdNormal(100), 10, r), ones(100))
	for _, d := range directions {
		mctest.Close(t, "the variance", d.Variance, 1, 1e-12)
	}
}

func TestWindowDropsATransientAndMeasuresLag(t *testing.T) {
	const n, rho = 20_000, 0.6
	w, r, x := adapt.NewWindow(2, n+50), rng.New(mctest.Seed(4)), []float64{0, 0}
	for range 100 {
		w.Add([]float64{1e6, 1e6}, x, -1000)
	}
	for range n {
		x[0], x[1] = r.NormFloat64(), rho*x[1]+r.NormFloat64()
		w.Add(x, x, 0)
	}
	s := w.Settled(2 * n)
	if len(s.Draws) != n || !slices.Equal(s.Draws[n-1], x) {
		t.Fatalf("%d settled draws, want %d", len(s.Draws), n)
	}
	mctest.Within(t, "the slowest time", s.SlowestTime(), (1+rho)/(1-rho), 2/((1-rho)*(1-rho))*math.Sqrt((1-rho*rho)/n))
}

func ExampleFitDiagonal() {
	twoDraws := exactSample(zoo.Normal(1e-6, 5), 2, rng.New(1))
	fmt.Printf("%.3g\n", adapt.FitDiagonal(twoDraws, []float64{1, 1}, math.Inf(1)).Scale)
	// Output: [1e-06 5]
}

// A kernel whose acceptance is exp(-step) meets the target 0.8 at the step 0.223.
func ExampleStepSize() {
	var tuner adapt.StepSize
	step := 1.0
	tuner.Restart(step, 0.05)
	for range 10_000 {
		step = tuner.Observe(0.8 - math.Exp(-step))
	}
	fmt.Printf("%.2f\n", tuner.Final())
	// Output: 0.22
}
