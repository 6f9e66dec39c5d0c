package gibbs_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func TestConditionalsFromTheJointAlone(t *testing.T) {
	for _, c := range []struct {
		name    string
		density *zoo.Density
		method  chain.Method
		draws   int
	}{
		{"slice on the banana", zoo.Banana(), gibbs.Sampler{}, 70_000},
		{"slice on bumps", zoo.Wiggly(), gibbs.Slice{}, 12_000},
		{"slice at a wall", zoo.Exponential(), gibbs.Slice{}, 40_000},
		{"slice that cannot step out far", zoo.Wiggly(), gibbs.Slice{Width: 1, MaxSteps: 2}, 50_000},
		{"rejection on the banana", zoo.Banana(), sampler(on(nil, 0), on(gibbs.AdaptiveRejection{}, 1)), 70_000},
		{"rejection at a wall", zoo.Exponential(), gibbs.AdaptiveRejection{}, 14_000},
	} {
		t.Run(c.name, func(t *testing.T) {
			moments.Check(t, longRun(t, c.density, c.method, c.draws, nil), c.density.Mean, c.density.Variance)
		})
	}
}

func TestAdaptiveRejectionRefusesTwoModes(t *testing.T) {
	for _, density := range []*zoo.Density{zoo.Banana(), zoo.TwoModes(1), zoo.StudentT(30)} {
		_, err := chain.Run(t.Context(), density, gibbs.AdaptiveRejection{}, chain.Config{Seed: mctest.Seed(1)})
		mctest.Error(t, err, rejection.ErrNotLogConcave, "coordinate 0", "gibbs.Slice")
	}
}

// Inversion is too slow for a long run, but each draw can be checked by itself:
// the conditional's CDF there must be the uniform that was drawn.
func TestInversionOnTheBanana(t *testing.T) {
	banana, r := zoo.Banana(), rng.New(mctest.Seed(8))
	k, s := mctest.Must(gibbs.Inversion{}.NewKernel(banana)), chain.NewState(banana)
	for range 10 {
		replay, oldY := *r, s.X()[1]
		if err := k.Step(s, r); err != nil {
			t.Fatal(err)
		}
		x, y := s.X()[0], s.X()[1]
		first := gof.CDF(func(v float64) float64 { return banana.LogProb([]float64{v, oldY}) }, -4, 4)
		second := gof.CDF(func(v float64) float64 { return banana.LogProb([]float64{x, v}) }, -4, 6)
		mctest.Close(t, "the CDF of x[1]", first(x), replay.OpenFloat64(), 1e-6)
		mctest.Close(t, "the CDF of x[2]", second(y), replay.OpenFloat64(), 1e-6)
	}
}

func TestInversionCrossesBetweenModesInOneStep(t *testing.T) {
	s, step := warmStep(t, zoo.TwoModes(1), gibbs.Inversion{}, -5)
	counts := make([]int, 2)
	for range 1000 {
		s.Set([]float64{-5})
		step()
		counts[int(math.Copysign(0.5, s.X()[0])+0.5)]++
	}
	gof.Counts(t, "the modes", counts, []float64{0.3, 0.7})
}

func TestDiscreteDrawsInProportion(t *testing.T) {
	weights := []float64{1, 0, 5, 2, 0.1}
	s, step := warmStep(t, target.Func(1, func(x []float64) float64 { return math.Log(weights[int(x[0])+2]) - 5000 }), gibbs.Discrete{Min: -2, Max: 2}, 0)
	counts := make([]int, len(weights))
	for range 100_000 {
		step()
		counts[int(s.X()[0])+2]++
	}
	gof.Counts(t, "the values", counts, weights)
}

// The default must find any location and scale from the default start, and end
// up as cheap there as on a standard normal.
func TestSliceTunesToAnyScale(t *testing.T) {
	r := rng.New(mctest.Seed(7))
	for range 30 {
		sd := math.Pow(10, 18*r.Float64()-9)
		mean := sd * r.NormFloat64() * math.Pow(10, 6*r.Float64())
		density := &counted{LogDensity: target.Normal([]float64{mean, 0}, sd, 1)}
		s, step := warmStep(t, density, gibbs.Sampler{}, 1, 1)
		density.calls = 0
		draws := make([]float64, 1000)
		for i := range draws {
			step()
			draws[i] = (s.X()[0] - mean) / sd
		}
		chains := [][]float64{draws}
		if perUpdate := float64(density.calls) / 2000; perUpdate > 5.3 || math.Abs(diagnostics.Mean(chains)) > 0.2 || math.Abs(diagnostics.SD(chains)-1) > 0.2 {
			t.Errorf("N(%g, %g²): %.2f evaluations an update, a standardised mean of %.2f and sd of %.2f", mean, sd, perUpdate, diagnostics.Mean(chains), diagnostics.SD(chains))
		}
	}
}

func TestSliceSamplesHeavyTailsAndAFunnel(t *testing.T) {
	beyond := func(res *chain.Result, limit float64) [][]float64 {
		return moments.Map(res.Param(0), func(x float64) float64 { return math.Copysign(0.5, math.Abs(x)-limit) + 0.5 })
	}
	moments.Mean(t, "the Cauchy's P(|x| > 3)", beyond(longRun(t, zoo.StudentT(1), gibbs.Sampler{}, 30_000, nil), 3), 1-2*math.Atan(3)/math.Pi, 0.015)
	moments.Mean(t, "the funnel's P(|v| > 3)", beyond(longRun(t, zoo.Funnel(2, 3), gibbs.Sampler{}, 30_000, nil), 3), 0.317311, 0.015)
}

func TestSliceTreatsNaNAsOutside(t *testing.T) {
	cut := target.Func(1, func(x []float64) float64 { return -x[0]*x[0]/2 + 0*math.Sqrt(1-x[0]) })
	res := longRun(t, cut, gibbs.Sampler{}, 10_000, nil)
	moments.Mean(t, "the mean", res.Param(0), -0.287600, 0.024)
	if res.NaNs() == 0 {
		t.Error("no NaN was counted")
	}
}

// Tempering can hand a kernel a point where the density is zero, and rounding can
// leave a slice with no point but the current one.
func TestSliceEndsOnDegenerateSlices(t *testing.T) {
	spike := target.Func(1, func(x []float64) float64 { return math.Log(1 - math.Ceil(math.Abs(math.Tanh(x[0]-3)))) })
	huge := target.Func(1, func(x []float64) float64 { return -1e300 * (1 + x[0]*x[0]) })
	for _, c := range []struct {
		density      target.LogDensity
		start, reach float64
	}{{spike, 3, 0}, {spike, 0, 0}, {huge, 0, 1e-7}} {
		k, s := mctest.Must(gibbs.Slice{}.NewKernel(c.density)).(chain.Adapter), chain.NewState(c.density)
		s.Set([]float64{c.start})
		k.BeginWarmup(50)
		for i := range uint64(50) {
			if err := k.Step(s, rng.New(mctest.Seed(i))); err != nil || !(math.Abs(s.X()[0]-c.start) <= c.reach) {
				t.Fatalf("from %g a step went to %g, with the error %v", c.start, s.X()[0], err)
			}
		}
	}
}
