package hmc_test

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
)

// run samples on a seed that the whole suite can shift.
func run(t *testing.T, d target.LogDensity, m chain.Method, cfg chain.Config) *chain.Result {
	t.Helper()
	cfg.Seed = mctest.Seed(cfg.Seed)
	res, err := chain.Run(t.Context(), d, m, cfg)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
}

var variants = map[string]chain.Method{
	"NUTS":         hmc.NUTS{},
	"slice":        hmc.NUTS{Slice: true},
	"least depth":  hmc.NUTS{MinDepth: 3},
	"unit":         hmc.NUTS{Metric: hmc.Unit},
	"diagonal":     hmc.NUTS{Metric: hmc.Diagonal},
	"low rank":     hmc.NUTS{Metric: hmc.LowRank},
	"dense":        hmc.NUTS{Metric: hmc.Dense},
	"given metric": hmc.NUTS{InvMetric: mat.NewSymDense(2, []float64{1, 0.5, 0.5, 2})},
	"HMC":          hmc.HMC{},
	"jittered HMC": hmc.HMC{Steps: 4, Jitter: 0.5},
	"fixed HMC":    hmc.HMC{Steps: 3, StepSize: 0.5, InvMetric: mat.NewDiagDense(2, []float64{1, 4})},
}

// A wrong end of a subtree makes this target 5% too narrow, with a perfect R-hat.
func TestCorrelatedNormal(t *testing.T) {
	skipIfShort(t)
	d := zoo.Correlated(0.5, 1, 2)
	for name, method := range variants {
		t.Run(name, func(t *testing.T) {
			cfg := chain.Config{Draws: 25_000}
			if _, plain := method.(hmc.HMC); plain || name == "NUTS" || name == "unit" {
				cfg.Draws = 90_000
			}
			res := run(t, d, method, cfg)
			moments.Check(t, res, d.Mean, d.Variance)
			products, y := res.Param(0), res.Param(1)
			for k := range products {
				for i := range products[k] {
					products[k][i] *= y[k][i] / 2
				}
			}
			moments.Mean(t, "the correlation", products, 0.5, 0.03)
		})
	}
}

func TestOtherShapes(t *testing.T) {
	skipIfShort(t)
	for _, c := range []struct {
		d      *zoo.Density
		method chain.Method
		draws  int
	}{
		{zoo.Banana(), hmc.NUTS{}, 60_000},
		{zoo.Wiggly(), hmc.NUTS{}, 120_000},
		{zoo.ExpPower(1.5), hmc.NUTS{Slice: true}, 40_000},
		{zoo.Funnel(3, 0.5), hmc.NUTS{MinDepth: 3}, 25_000},
		{zoo.Funnel(3, 0.5), hmc.HMC{}, 40_000},
	} {
		t.Run(c.d.Name, func(t *testing.T) {
			moments.Check(t, run(t, c.d, c.method, chain.Config{Draws: c.draws}), c.d.Mean, c.d.Variance)
		})
	}
}

// Here a doubling spans a whole orbit, so only the checks across subtrees see the U-turn.
func TestUTurnIsSeenAcrossSubtrees(t *testing.T) {
	res := run(t, zoo.StdNormal(200), hmc.NUTS{StepSize: 0.4, Metric: hmc.Unit}, chain.Config{Chains: 1, Warmup: 50, Draws: 500})
	for _, stats := range res.Stats(0) {
		if stats.Depth < 3 || stats.Depth > 4 || stats.StepSize != 0.4 {
			t.Fatalf("a trajectory has depth %d at step %g, want 3 or 4", stats.Depth, stats.StepSize)
		}
	}
}

func TestNaNIsAWall(t *testing.T) {
	skipIfShort(t)
	cut := target.GradFunc(1, func(grad, x []float64) float64 {
		grad[0] = -x[0]
		if x[0] >= 1 {
			grad[0] = math.NaN()
		}
		return grad[0] * x[0] / 2
	})
	for _, method := range []chain.Method{hmc.NUTS{}, hmc.HMC{}} {
		res := run(t, cut, method, chain.Config{Draws: 40_000})
		moments.Mean(t, "the mean", res.Param(0), -0.287600, 0.03*0.8)
		tuning, _ := hmc.TuningOf(res.Kernel(0))
		if highest := mat.Max(res.Matrix()); highest >= 1 || res.NaNs() == 0 || !(tuning.StepSize > 0.01 && tuning.StepSize < 10) {
			t.Errorf("%T: the highest draw is %g, with %d NaNs and the step %g", method, highest, res.NaNs(), tuning.StepSize)
		}
	}
}

func TestNaNGradientAloneIsCounted(t *testing.T) {
	res := run(t, target.GradFunc(1, func(grad, x []float64) float64 {
		grad[0] = -x[0]
		if x[0] > 1.5 {
			grad[0] = math.NaN()
		}
		return -x[0] * x[0] / 2
	}), hmc.NUTS{}, chain.Config{Chains: 1})
	if notes := res.Draws().Notes; res.NaNs() < int64(res.Divergences()) || len(notes) != 1 || !strings.Contains(notes[0], "gradient NaN") {
		t.Errorf("%d NaNs, %d divergences, and the notes %q", res.NaNs(), res.Divergences(), notes)
	}
}

// With a constant gradient the motion is a parabola, so the step before a
// divergence is the last one inside the wall.
func TestDivergenceIsRecordedWhereItBegan(t *testing.T) {
	var evaluated []float64
	wall := zoo.Exponential()
	logged := target.GradFunc(1, func(grad, x []float64) float64 {
		evaluated = append(evaluated, x[0])
		return wall.LogProbGrad(grad, x)
	})
	kernel := mctest.Must(hmc.HMC{Steps: 10, StepSize: 0.2}.NewKernel(logged))
	s, r, divergences := chain.NewState(logged), rng.New(mctest.Seed(1)), 0
	s.Set([]float64{1})
	for range 200 {
		evaluated = append(evaluated[:0], s.X()[0])
		var stats chain.Stats
		if err := chain.Step(&stats, kernel, s, r); err != nil {
			t.Fatal(err)
		}
		last := len(evaluated) - 1
		if stats.Divergent != (evaluated[last] <= 0) || stats.Divergent && stats.DivergedAt[0] != evaluated[last-1] {
			t.Fatalf("the path %v gave %+v", evaluated, stats)
		}
		if stats.Divergent {
			divergences++
		}
	}
	if divergences == 0 {
		t.Error("no path met the wall")
	}
}

func TestFunnelDivergesInItsNeck(t *testing.T) {
	res := run(t, zoo.Funnel(5, 3), hmc.NUTS{StepSize: 0.7, Metric: hmc.Unit}, chain.Config{Warmup: 10, Init: [][]float64{{0, 1, 1, 1, 1}}})
	places, inNeck := res.Draws().Divergences, 0
	for _, x := range places {
		if x[0] < 0 {
			inNeck++
		}
	}
	if len(places) != res.Divergences() || len(places) < 10 || inNeck < len(places)*2/3 {
		t.Errorf("%d divergences, %d places, %d in the neck", res.Divergences(), len(places), inNeck)
	}
}

func TestSaturationIsReported(t *testing.T) {
	res := run(t, zoo.StdNormal(50), hmc.NUTS{StepSize: 0.01, MaxDepth: 3}, chain.Config{Chains: 1, Warmup: 5, Draws: 20})
	for _, stats := range res.Stats(0) {
		if !stats.Saturated || stats.Depth != 3 || stats.Gradients != 7 || stats.Energy < -stats.LogProb {
			t.Fatalf("got %+v", stats)
		}
	}
}

func TestTransitionAllocatesNothing(t *testing.T) {
	for name, method := range variants {
		d := zoo.Funnel(2, 3) // with divergences
		kernel := run(t, d, method, chain.Config{Chains: 1, Draws: 1}).Kernel(0)
		s, r := chain.NewState(d), rng.New(1)
		if n := testing.AllocsPerRun(5, func() {
			for range 200 {
				_ = kernel.Step(s, r)
			}
		}); n != 0 || s.X()[0] == 0 {
			t.Errorf("%s: %g allocations, ending at %v", name, n, s.X())
		}
	}
}

func TestSavedKernelContinuesWithTheSameBits(t *testing.T) {
	const warmup = 150
	for name, method := range variants {
		d := zoo.Correlated(0.9, 1, 2)
		draws := func(restoreEachStep bool) (all []float64) {
			kernel, s, r := mctest.Must(method.NewKernel(d)).(chain.Adapter), chain.NewState(d), rng.New(1)
			kernel.BeginWarmup(warmup)
			for i := range warmup + 20 {
				if i == warmup {
					kernel.EndWarmup()
				}
				if restoreEachStep {
					saved := mctest.Must(kernel.(codec.Saver).MarshalBinary())
					kernel = mctest.Must(method.NewKernel(d)).(chain.Adapter)
					if err := kernel.(codec.Saver).UnmarshalBinary(saved); err != nil {
						t.Fatal(err)
					}
				}
				if err := kernel.Step(s, r); err != nil {
					t.Fatal(err)
				}
				all = append(all, s.X()...)
			}
			return all
		}
		if !slices.Equal(draws(true), draws(false)) {
			t.Errorf("%s: restoring changed the draws", name)
		}
	}
}

func TestSavedKernelIsRefusedByOtherOptions(t *testing.T) {
	d := zoo.Banana()
	for name, method := range variants {
		saved := mctest.Must(mctest.Must(method.NewKernel(d)).(codec.Saver).MarshalBinary())
		for otherName, other := range variants {
			if err := mctest.Must(other.NewKernel(d)).(codec.Saver).UnmarshalBinary(saved); otherName != name {
				mctest.Error(t, err, codec.ErrMismatch)
			}
		}
	}
}

func TestNothingAdaptsAfterWarmup(t *testing.T) {
	saved := func(draws int) []byte {
		res := run(t, zoo.Banana(), hmc.NUTS{}, chain.Config{Chains: 1, Draws: draws})
		return mctest.Must(res.Kernel(0).(codec.Saver).MarshalBinary())
	}
	if !bytes.Equal(saved(1), saved(500)) {
		t.Error("the kernel changed after warm-up")
	}
}

func TestBadOptions(t *testing.T) {
	for word, method := range map[string]chain.Method{
		"TargetAccept is 1":     hmc.NUTS{TargetAccept: 1},
		"TargetAccept is NaN":   hmc.HMC{TargetAccept: math.NaN()},
		"StepSize is -0.1":      hmc.NUTS{StepSize: -0.1},
		"StepSize is +Inf":      hmc.HMC{StepSize: math.Inf(1)},
		"MaxDepth is -1":        hmc.NUTS{MaxDepth: -1},
		"MaxDepth is 31":        hmc.NUTS{MaxDepth: 31},
		"MinDepth is 4":         hmc.NUTS{MinDepth: 4, MaxDepth: 4},
		"Metric is 9":           hmc.NUTS{Metric: 9},
		"Steps is -1":           hmc.HMC{Steps: -1},
		"Jitter is 2":           hmc.HMC{Steps: 1, Jitter: 2},
		"Steps is not set":      hmc.HMC{Jitter: 0.5},
		"only one":              hmc.NUTS{Metric: hmc.Dense, InvMetric: mat.NewDiagDense(2, []float64{1, 1})},
		"diagonal is 0":         hmc.NUTS{InvMetric: mat.NewDiagDense(2, []float64{1, 0})},
		"1 by 1":                hmc.NUTS{InvMetric: mat.NewDiagDense(1, []float64{1})},
		"InvMetric is nil":      hmc.NUTS{InvMetric: (*mat.DiagDense)(nil)},
		"not positive definite": hmc.NUTS{InvMetric: mat.NewSymDense(2, []float64{1, 2, 2, 1})},
	} {
		_, err := chain.Run(t.Context(), zoo.Banana(), method, chain.Config{})
		mctest.Error(t, err, chain.ErrInvalid, word)
	}
	_, err := hmc.NUTS{Metric: hmc.Dense}.NewKernel(target.GradFunc(1e7, zoo.Banana().LogProbGrad))
	mctest.Error(t, err, chain.ErrMemory, "Metric")
}

func TestBadDensities(t *testing.T) {
	noise := rng.New(1)
	for name, c := range map[string]struct {
		dim  int
		f    func(grad, x []float64) float64
		kind error
		word string
	}{
		"constant": {3, func(_, _ []float64) float64 { return 0 }, target.ErrImproper, "improper"},
		"logistic": {1, func(grad, x []float64) float64 {
			grad[0] = 1 / (1 + math.Exp(x[0]))
			return -math.Log1p(math.Exp(-x[0]))
		}, target.ErrImproper, "improper"},
		"rising line": {1, func(grad, x []float64) float64 {
			grad[0] = 1
			return x[0]
		}, target.ErrImproper, "improper"},
		"unused coordinate": {2, func(grad, x []float64) float64 {
			grad[0] = -x[0]
			return -x[0] * x[0] / 2
		}, target.ErrImproper, "coordinate 1 (x[2])"},
		"NaN gradient": {2, func(grad, _ []float64) float64 {
			grad[1] = math.NaN()
			return 0
		}, chain.ErrNoStart, "coordinate 1 of the gradient is NaN"},
		"random": {1, func(_, _ []float64) float64 { return 1e9 * noise.Float64() }, chain.ErrInvalid, "the same each time"},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(5) {
				res, err := chain.Run(t.Context(), target.GradFunc(c.dim, c.f), hmc.NUTS{}, chain.Config{Seed: mctest.Seed(seed), Chains: 1})
				mctest.Error(t, err, c.kind, c.word)
				if res.Gradients() > 50_000 {
					t.Errorf("it took %d gradients", res.Gradients())
				}
			}
		})
	}
}
