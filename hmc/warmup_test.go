package hmc_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat"
)

func tuningOf(t *testing.T, res *chain.Result) hmc.Tuning {
	t.Helper()
	tuning, ok := hmc.TuningOf(res.Kernel(0))
	if !ok {
		t.Fatal("the kernel has no tuning")
	}
	return tuning
}

func meanOf(res *chain.Result, field func(chain.Stats) float64) float64 {
	var values []float64
	for k := range res.Chains() {
		for _, stats := range res.Stats(k) {
			values = append(values, field(stats))
		}
	}
	return stat.Mean(values, nil)
}

func accept(s chain.Stats) float64    { return s.Accept }
func gradients(s chain.Stats) float64 { return float64(s.Gradients) }

func TestEveryShortWarmup(t *testing.T) {
	for warmup := range 151 {
		cfg := chain.Config{Chains: 1, Warmup: warmup, Draws: 200, Seed: uint64(warmup)}
		if warmup == 0 {
			cfg.Warmup = chain.NoWarmup
		}
		res := run(t, zoo.Normal(0.1, 3), hmc.NUTS{}, cfg)
		tuning := tuningOf(t, res)
		if !(tuning.StepSize > 1e-3 && tuning.StepSize < 10) {
			t.Errorf("a warm-up of %d leaves the step at %g", warmup, tuning.StepSize)
		}
		if warmup >= 20 {
			mctest.Close(t, fmt.Sprint("the metric after ", warmup), tuning.InvMetric.At(0, 0)/0.01, 1, 1e-6)
			mctest.Close(t, fmt.Sprint("the acceptance after ", warmup), meanOf(res, accept), 0.75, 0.25)
		}
	}
}

func TestMetricHasNoAbsoluteFloorOrCeiling(t *testing.T) {
	for _, sd := range [][]float64{{1e-6, 1}, {1e-10, 1e-9}, {1e9, 1}} {
		tuning := tuningOf(t, run(t, zoo.Normal(sd...), hmc.NUTS{}, chain.Config{Chains: 1, Draws: 1}))
		for i, s := range sd {
			mctest.Close(t, fmt.Sprint("the inverse metric for ", sd), tuning.InvMetric.At(i, i)/(s*s), 1, 1e-6)
		}
	}
}

func TestDenseMetricIsExactForANormal(t *testing.T) {
	const rho = 0.95
	sd := []float64{1, 100, 0.01, 3, 5, 0.2}
	for _, form := range []hmc.Metric{hmc.Auto, hmc.Dense} {
		tuning := tuningOf(t, run(t, zoo.Correlated(rho, sd...), hmc.NUTS{Metric: form}, chain.Config{Chains: 1, Draws: 1}))
		for i := range sd {
			for j := range sd {
				mctest.Close(t, "a correlation", tuning.InvMetric.At(i, j)/(sd[i]*sd[j]), math.Pow(rho, math.Abs(float64(i-j))), 1e-4)
			}
		}
	}
}

func TestConstantAndZeroGradients(t *testing.T) {
	skipIfShort(t)
	res := run(t, zoo.Exponential(), hmc.NUTS{}, chain.Config{Draws: 100_000})
	moments.Mean(t, "the exponential's mean", res.Param(0), 1, 0.03)
	if variance := tuningOf(t, res).InvMetric.At(0, 0); !(variance > 0.01 && variance < 100) {
		t.Errorf("the inverse metric is %g", variance)
	}
	d := zoo.StdNormal(2)
	moments.Check(t, run(t, d, hmc.NUTS{}, chain.Config{Draws: 20_000, Init: [][]float64{{0, 0}}}), d.Mean, d.Variance)
}

func TestStepMeetsTheTargetAcceptance(t *testing.T) {
	for _, c := range []struct {
		method chain.Method
		want   float64
	}{{hmc.NUTS{}, 0.8}, {hmc.NUTS{TargetAccept: 0.95}, 0.95}, {hmc.HMC{}, 0.65}} {
		res := run(t, zoo.StdNormal(30), c.method, chain.Config{Warmup: 1000, Draws: 500})
		mctest.Close(t, fmt.Sprintf("the acceptance of %+v", c.method), meanOf(res, accept), c.want, 0.07)
	}
}

// spiked is a normal whose variance is 1, except along the diagonal direction.
func spiked(dim int, variance float64) target.LogDensity {
	return target.GradFunc(dim, func(grad, x []float64) (logProb float64) {
		pull := (1/variance - 1) * stat.Mean(x, nil)
		for i, v := range x {
			grad[i] = -v - pull
			logProb += v * grad[i] / 2
		}
		return logProb
	})
}

func TestDefaultsSuitEveryDimension(t *testing.T) {
	skipIfShort(t)
	illScaled := func(dim int) target.LogDensity {
		sd := make([]float64, dim)
		for i := range sd {
			sd[i] = math.Pow(10, 4*float64(i)/float64(dim)-2)
		}
		return zoo.Normal(sd...)
	}
	for name, c := range map[string]struct {
		target    target.LogDensity
		gradients float64 // near what a standard normal takes
	}{
		"1":                {illScaled(1), 4},
		"100":              {illScaled(100), 12},
		"10,000":           {illScaled(10_000), 50},
		"60 correlated":    {zoo.Correlated(0.99, slices.Repeat([]float64{1}, 60)...), 12},
		"1000 with a wall": {spiked(1000, 1e-4), 40},
	} {
		res := run(t, c.target, hmc.NUTS{}, chain.Config{Chains: 1, Draws: 200})
		if cost, ess := meanOf(res, gradients), diagnostics.ESSBulk(res.Param(0)); cost > c.gradients || ess < 25 {
			t.Errorf("%s: %.1f gradients a draw, and an ESS of %.0f", name, cost, ess)
		}
	}
}

// everyChainReaches runs 20 seeds, and compares each chain's mean with the mode.
func everyChainReaches(t *testing.T, d target.LogDensity, coordinate int, mode, sd float64) {
	t.Helper()
	skipIfShort(t)
	for seed := range uint64(20) {
		for k, draws := range run(t, d, hmc.NUTS{}, chain.Config{Seed: seed, Draws: 200}).Param(coordinate) {
			if mean, spread := stat.MeanStdDev(draws, nil); math.Abs(mean-mode) > sd || spread < sd/2 || spread > 2*sd {
				t.Errorf("seed %d, chain %d: %.4g ± %.2g, want %.4g ± %.2g", seed, k, mean, spread, mode, sd)
			}
		}
	}
}

// Beyond |θ| = 1 the errors grow geometrically: the density is finite but absurd.
func TestMovingAverageFromTheDefaultStart(t *testing.T) {
	y := make([]float64, 200)
	rng.New(mctest.Seed(1)).FillNorm(y)
	d := target.GradFunc(2, func(grad, x []float64) float64 {
		theta, precision := x[0], math.Exp(-2*x[1])
		var e, slope, squares, product float64
		for _, v := range y {
			e, slope = v-theta*e, -e-theta*slope
			squares, product = squares+e*e, product+e*slope
		}
		grad[0], grad[1] = -product*precision-theta/4, squares*precision-199
		return -squares*precision/2 - 199*x[1] - theta*theta/8
	})
	mode := 0.0
	for theta := -0.5; theta < 0.5; theta += 0.005 {
		if d.LogProb([]float64{theta, 0}) > d.LogProb([]float64{mode, 0}) {
			mode = theta
		}
	}
	everyChainReaches(t, d, 0, mode, 1/math.Sqrt(200))
}

func TestRegressionInLargeUnitsFromTheDefaultStart(t *testing.T) {
	const n = 1000
	r, x, y := rng.New(mctest.Seed(1)), make([]float64, n), make([]float64, n)
	for i := range x {
		x[i] = 70 + 4*r.NormFloat64()
		y[i] = 1000*x[i] + 20000*r.NormFloat64()
	}
	meanX, meanY := stat.Mean(x, nil), stat.Mean(y, nil)
	xx, xy, yy := (n-1)*stat.Variance(x, nil), (n-1)*stat.Covariance(x, y, nil), (n-1)*stat.Variance(y, nil)
	d := target.GradFunc(3, func(grad, p []float64) float64 {
		offset, slope, precision := meanY-p[0]-p[1]*meanX, p[1], math.Exp(-2*p[2])
		squares := n*offset*offset + yy - 2*slope*xy + slope*slope*xx
		grad[0] = n * offset * precision
		grad[1] = (n*offset*meanX + xy - slope*xx) * precision
		grad[2] = squares*precision - (n - 1)
		return -squares*precision/2 - (n-1)*p[2]
	})
	everyChainReaches(t, d, 1, xy/xx, 20000/math.Sqrt(xx))
}

func TestOnlyTheDefaultWarmupOfAnEasyTargetEndsEarly(t *testing.T) {
	cost := func(d target.LogDensity, warmup int) int64 {
		return run(t, d, hmc.NUTS{}, chain.Config{Chains: 1, Warmup: warmup, Draws: 1}).Gradients()
	}
	easy := zoo.Correlated(0.9, 1, 100, 0.01)
	if short, chosen, hard := cost(easy, 0), cost(easy, 501), cost(zoo.Funnel(10, 2), 0); short > chosen*2/3 || hard < chosen {
		t.Errorf("warm-up takes %d gradients by default, %d when chosen, and %d on a funnel", short, chosen, hard)
	}
}
