package hmc_test

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/hierarchical"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/resume"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// means is a centred posterior whose funnel is deep, and the mean and sd of its log tau.
func means() (d *model.Target, logTau, sd float64) {
	d, exact := hierarchical.Exact(hierarchical.Centred, []float64{0.5, 1, 1, 2, 2, 3})
	x, r, logTaus := make([]float64, d.Dim()), rng.New(1), make([]float64, 400_000)
	for i := range logTaus {
		exact(x, r)
		logTaus[i] = x[1]
	}
	logTau, sd = stat.MeanStdDev(logTaus, nil)
	return d, logTau, sd
}

func essPerGradient(res *chain.Result) float64 {
	return diagnostics.ESSBulk(res.Param(1)) / float64(res.Gradients())
}

func TestEveryUseOfTheKernelLearnsTheParameterisation(t *testing.T) {
	mctest.Long(t)
	skipIfShort(t)
	d, logTau, sd := means()
	inBlock := func(m chain.Method) chain.Method {
		return gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}}, {Coords: gibbs.Range(1, d.Dim()), Method: m}}}
	}
	for name, c := range map[string]struct {
		learned, fixed chain.Method
		draws          int
	}{
		"NUTS":      {hmc.NUTS{}, hmc.NUTS{NoReparam: true}, 12_000},
		"HMC":       {hmc.HMC{}, hmc.HMC{NoReparam: true}, 20_000},
		"Gibbs":     {inBlock(hmc.NUTS{}), inBlock(hmc.NUTS{NoReparam: true}), 80_000},
		"tempering": {tempering.Parallel{Method: hmc.NUTS{}}, tempering.Parallel{Method: hmc.NUTS{NoReparam: true}}, 12_000},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			res := run(t, d, c.learned, chain.Config{Draws: c.draws})
			moments.Mean(t, "log tau", moments.Map(res.Param(1), math.Log), logTau, moments.Bias*sd)
			cfg := chain.Config{Draws: 1500}
			if gain := essPerGradient(run(t, d, c.learned, cfg)) / essPerGradient(run(t, d, c.fixed, cfg)); gain < 2 {
				t.Errorf("the learned parameterisation is only %.2g times as efficient", gain)
			}
		})
	}
}

func TestSMCMakesFewMovesInAPriorsFunnel(t *testing.T) {
	skipIfShort(t)
	d, logTau, _ := means()
	res := mctest.Must(smc.Run(t.Context(), d, hmc.NUTS{}, smc.Config{Seed: mctest.Seed(1)}))
	got, stdErr, err := res.Mean(func(x []float64) float64 { return math.Log(x[1]) })
	if err != nil {
		t.Fatal(err)
	}
	mctest.Within(t, "log tau", got, logTau, stdErr)
	for _, stage := range res.Stages() {
		if stage.Moves > 20 {
			t.Errorf("a stage is %+v", stage)
		}
	}
}

func TestHierarchicalModelIsCalibrated(t *testing.T) {
	mctest.Long(t)
	skipIfShort(t)
	const groups = 4
	trials := []float64{2, 5, 20, 200}
	posterior := func(successes []float64) *model.Target {
		m := model.New()
		logits := m.Vector("logit", groups, model.Normal(m.Param("mu", model.Normal(0, 1)), m.Param("tau", model.LogNormal(-1, 1))))
		m.Observe("successes", successes, model.BinomialLogit(trials, logits))
		return mctest.Must(m.Build())
	}
	err := chaintest.Calibration(t.Context(), chaintest.Model{
		Dim: 2 + groups,
		Prior: func(x []float64, r *rng.Rand) {
			x[0], x[1] = r.NormFloat64(), r.NormFloat64()-1
			for j := range groups {
				x[2+j] = x[0] + math.Exp(x[1])*r.NormFloat64()
			}
		},
		Simulate: func(x []float64, r *rng.Rand) (successes []float64) {
			for j, n := range trials {
				successes = append(successes, distuv.Binomial{N: n, P: 1 / (1 + math.Exp(-x[2+j])), Src: r}.Rand())
			}
			return successes
		},
		Posterior: func(data []float64) (target.LogDensity, chain.Method) { return posterior(data), hmc.NUTS{} },
	}, chaintest.Config{Seed: mctest.Seed(1), Trials: 500})
	if err != nil {
		t.Error(err)
	}
}

func TestHandWrittenFunnelHasItsNeck(t *testing.T) {
	mctest.Long(t)
	skipIfShort(t)
	res := run(t, zoo.Funnel(6, 3), hmc.NUTS{}, chain.Config{Draws: 50_000})
	inNeck := moments.Map(res.Param(0), func(v float64) float64 {
		if v < -6 {
			return 1
		}
		return 0
	})
	want := distuv.UnitNormal.CDF(-2)
	moments.Mean(t, "the neck's share", inNeck, want, want/2)
	if res.Divergences() >= 20 {
		t.Errorf("%d divergences", res.Divergences())
	}
}

func TestSetStepSizeIsNeverHalved(t *testing.T) {
	res := run(t, zoo.Funnel(6, 3), hmc.NUTS{StepSize: 0.7}, chain.Config{Chains: 1})
	for _, stats := range res.Stats(0) {
		if stats.StepSize != 0.7 || stats.Gradients >= 2<<stats.Depth {
			t.Fatalf("got %+v", stats)
		}
	}
}

func TestInitAndInvMetricAreOnTheTargetsCoordinates(t *testing.T) {
	d, _ := hierarchical.Exact(hierarchical.Centred, []float64{1e-3, 1e-3, 1e-3})
	start := []float64{0.5, -1, 1, 2, 3}
	still := run(t, d, hmc.NUTS{StepSize: 1e-12, MaxDepth: 1}, chain.Config{Chains: 1, Warmup: chain.NoWarmup, Draws: 1, Init: [][]float64{start}})
	mctest.Close(t, "the last effect", still.Param(4)[0][0], 3, 1e-6)

	tuning, _ := hmc.TuningOf(run(t, d, hmc.NUTS{}, chain.Config{Chains: 1, Draws: 1}).Kernel(0))
	mctest.Close(t, "an effect's sd over its error", math.Sqrt(tuning.InvMetric.At(4, 4))/1e-3, 1, 0.3)

	cfg := chain.Config{Chains: 1, Draws: 50}
	given := run(t, d, hmc.NUTS{InvMetric: tuning.InvMetric}, cfg)
	if !slices.Equal(given.Param(1)[0], run(t, d, hmc.NUTS{InvMetric: tuning.InvMetric, NoReparam: true}, cfg).Param(1)[0]) {
		t.Error("a given InvMetric did not keep the coordinates")
	}
	if back, _ := hmc.TuningOf(given.Kernel(0)); !mat.EqualApprox(back.InvMetric, tuning.InvMetric, 1e-9) {
		t.Error("a given InvMetric came back changed")
	}
}

func TestLearnedParameterisationIsSavedAndAllocatesNothing(t *testing.T) {
	for _, form := range hierarchical.Forms() {
		d, _ := hierarchical.Exact(form, []float64{0.1, 1, 3})
		resume.Check(t, d, hmc.NUTS{}, make([]float64, d.Dim()))

		kernel, s, r := run(t, d, hmc.NUTS{}, chain.Config{Chains: 1, Draws: 1}).Kernel(0), chain.NewState(d), rng.New(1)
		if n := testing.AllocsPerRun(200, func() { _ = kernel.Step(s, r) }); n != 0 || s.X()[0] == 0 {
			t.Errorf("%s: %g allocations, ending at %v", form, n, s.X())
		}
	}
}

func TestWarmStartKeepsTheParameterisationIfItSuits(t *testing.T) {
	d, logTau, _ := means()
	first := run(t, d, hmc.NUTS{}, chain.Config{})
	cfg := chain.Config{Seed: 1, WarmStart: mctest.Must(first.WarmStart()), Warmup: chain.NoWarmup}
	res := run(t, d, hmc.NUTS{}, cfg)
	moments.Mean(t, "log tau", moments.Map(res.Param(1), math.Log), logTau, math.Inf(1))
	if essPerGradient(res) < essPerGradient(first)/2 {
		t.Errorf("the ESS for a gradient fell from %.2g to %.2g", essPerGradient(first), essPerGradient(res))
	}

	// A target without effects must tune anew.
	plain := zoo.StdNormal(d.Dim())
	cfg.Warmup = 0
	moments.Mean(t, "a normal", run(t, plain, hmc.NUTS{}, cfg).Param(1), 0, 0.15)
}

func TestEffectsThatAreNotFiniteAreLeftAsWritten(t *testing.T) {
	// Each mean is 0 and then tau z, so the datum 1.5 is normal with the variance 1 + tau².
	for name, mean := range map[string]func(m *model.Model, tau model.Expr) model.Expr{
		"a NaN in a branch not chosen": func(m *model.Model, tau model.Expr) model.Expr {
			sign := model.Mul(m.Param("w", model.Uniform(1, 1+1e-6)), []float64{-1, 1})
			effects := model.Add(model.Log(sign), model.Mul(tau, m.Vector("z", 2, model.Normal(0, 1))))
			return model.Where(model.Less(sign, 0), 0, effects)
		},
		"a scale of 0": func(m *model.Model, tau model.Expr) model.Expr {
			loadings := model.Mul(tau, [][]float64{{0, 0}, {0, 1}})
			return model.MatMul(m.Matrix("z", 2, 2, model.Normal(0, 1)), loadings).Reshape(4, 1).Col(0).Slice(0, 2)
		},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			tau := m.Param("tau", model.Uniform(0, 2))
			m.Observe("y", []float64{0, 1.5}, model.Normal(mean(m, tau), 1))
			likelihood := func(tau float64) float64 { return distuv.Normal{Sigma: math.Hypot(1, tau)}.Prob(1.5) }
			want := quad.Fixed(func(tau float64) float64 { return tau * likelihood(tau) }, 0, 2, 50, nil, 0) / quad.Fixed(likelihood, 0, 2, 50, nil, 0)
			res := run(t, mctest.Must(m.Build()), hmc.NUTS{}, chain.Config{Draws: 2000})
			moments.Mean(t, "tau", res.Param(0), want, 0.05)
		})
	}
}

func TestARareRegionWhereALocationIsNaNIsNoWall(t *testing.T) {
	m := model.New()
	w, tau := m.Param("w", model.Normal(2, 1)), m.Param("tau", model.LogNormal(0, 0.3))
	effects := model.Add(model.Pow(w, 1.5), model.Mul(tau, m.Vector("z", 2, model.Normal(0, 1))))
	negative := m.Derive("negative", model.Less(w, 0))
	m.Observe("y", []float64{1, 2}, model.Normal(model.Where(negative, 0, effects), 1e3)) // so w keeps its prior
	res := run(t, mctest.Must(m.Build()), hmc.NUTS{}, chain.Config{Chains: 16, Draws: 2000})
	moments.Mean(t, "the share below 0", mctest.Must(res.ParamByName("negative")), distuv.UnitNormal.CDF(-2), 0.007)
	if res.Divergences() > 0 {
		t.Errorf("%d divergences", res.Divergences())
	}
}

// circular has effects whose scale depends on one of them.
type circular struct{ target.Differentiable }

func (circular) Effects() []target.Effects {
	return []target.Effects{{
		Coords:        []int{1, 2},
		LocationScale: func(x []float64) (_, _ []float64) { return []float64{0}, []float64{math.Exp(x[1])} },
		AddGrad:       func(_, _, _ []float64) {},
	}}
}

func TestCircularEffectsAreRefusedAfterAWarmStartToo(t *testing.T) {
	d := zoo.StdNormal(3)
	for _, warm := range []*chain.WarmStart{nil, mctest.Must(run(t, d, hmc.NUTS{}, chain.Config{Draws: 1}).WarmStart())} {
		if _, err := chain.Run(t.Context(), circular{d}, hmc.NUTS{}, chain.Config{WarmStart: warm}); !errors.Is(err, chain.ErrInvalid) {
			t.Errorf("with a warm start %t, the error is %v", warm != nil, err)
		}
	}
}

func TestEffectsTakeLinearMemory(t *testing.T) {
	skipIfShort(t)
	bytesEach := func(groups int) float64 {
		d, _ := hierarchical.Exact(hierarchical.Centred, slices.Repeat([]float64{0.1}, groups))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		run(t, d, hmc.NUTS{MaxDepth: 4}, chain.Config{Chains: 1, Warmup: 150, Draws: 1})
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc-before.TotalAlloc) / float64(groups)
	}
	if few, many := bytesEach(500), bytesEach(5000); many > 2*few {
		t.Errorf("a group takes %.0f bytes among 500, and %.0f among 5000", few, many)
	}
}
