package tempering_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/evidence"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/peer"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/floats"
)

func normal(dim int, sd float64) target.Distribution { return target.Normal(make([]float64, dim), sd) }

func run(tb testing.TB, density target.LogDensity, m chain.Method, cfg chain.Config) *chain.Result {
	tb.Helper()
	cfg.Seed = mctest.Seed(cfg.Seed)
	res, err := chain.Run(tb.Context(), density, m, cfg)
	if err != nil {
		tb.Fatal(err)
	}
	return res
}

func long(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical run")
	}
	t.Parallel()
}

func positive(res *chain.Result) [][]float64 {
	return moments.Map(res.Param(0), func(x float64) float64 { return (1 + math.Copysign(1, x)) / 2 })
}

func checkLogZ(t *testing.T, res *chain.Result, want, most float64) {
	t.Helper()
	logZ, stdErr, err := tempering.LogZ(res)
	if err != nil {
		t.Error(err)
	}
	t.Logf("log Z is off by %.3f ± %.3f", logZ-want, stdErr)
	mctest.Within(t, "log Z", logZ, want, stdErr)
	if math.Abs(logZ-want) > most {
		t.Errorf("log Z = %.3f, want %.3f within %g", logZ, want, most)
	}
}

func report(res *chain.Result) tempering.Report {
	report, _ := tempering.ReportOf(res.Kernel(0))
	return report
}

func TestWeightsOfTwoModes(t *testing.T) {
	long(t)
	res := run(t, zoo.TwoModes(10), tempering.Parallel{Reference: normal(10, 10)}, chain.Config{Chains: 2, Draws: 8000})
	moments.Mean(t, "the narrow mode's weight", positive(res), 0.7, mctest.Tolerance*0.007)
	checkLogZ(t, res, 0, 0.4)
}

func TestSwapsAloneWeighTwoModes(t *testing.T) {
	long(t)
	res := run(t, zoo.TwoModes(1), tempering.Parallel{Reference: normal(1, 10), NoJumps: true}, chain.Config{Chains: 2, Draws: 40_000})
	moments.Mean(t, "the narrow mode's weight", positive(res), 0.7, 0.03)
	checkLogZ(t, res, 0, 0.1)
	if report(res).Modes != 0 {
		t.Error("it jumps in spite of NoJumps")
	}
}

// This is what the manual says of plain NUTS.
func TestNUTSMissesTheNarrowMode(t *testing.T) {
	density := zoo.TwoModes(10)
	res := run(t, density, hmc.NUTS{}, chain.Config{})
	if share, rHat := diagnostics.Mean(positive(res)), diagnostics.RHat(res.Param(0)); share != 0 || rHat > 1.02 {
		t.Errorf("from its default starts it gives the narrow mode %g, with R-hat %.3f; want 0, and no alarm", share, rHat)
	}
	both := [][]float64{slices.Repeat([]float64{-5}, 10), slices.Repeat([]float64{5}, 10)}
	res = run(t, density, hmc.NUTS{}, chain.Config{Chains: 2, Init: both})
	if share, rHat := diagnostics.Mean(positive(res)), diagnostics.RHat(res.Param(0)); share != 0.5 || rHat < 1.5 {
		t.Errorf("from both modes it gives the narrow one %g, with R-hat %.3f; want the starts' 0.5, and an alarm", share, rHat)
	}
}

func TestTwoSquares(t *testing.T) {
	long(t)
	byCoordinate := gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0}}, {Coords: []int{1}}}}
	for draws, m := range map[int]tempering.Parallel{20_000: {Method: mh.Metropolis{}}, 40_000: {Method: byCoordinate, NoJumps: true}} {
		m.Reference = normal(2, 0.6)
		res := run(t, zoo.TwoSquares(), m, chain.Config{Chains: 2, Draws: draws, Init: [][]float64{{0.5, 0.5}}})
		moments.Mean(t, "the upper square's weight", positive(res), 0.5, 0.03)
		checkLogZ(t, res, math.Ln2, 0.1)
	}
}

func TestBanana(t *testing.T) {
	long(t)
	banana := zoo.Banana()
	res := run(t, banana, tempering.Parallel{Reference: normal(2, 2)}, chain.Config{Chains: 2, Draws: 25_000})
	moments.Check(t, res, banana.Mean, banana.Variance)
	checkLogZ(t, res, banana.LogZ, 0.1)
	ladder := report(res)
	if rates := ladder.SwapRates; floats.Min(rates) < 0.4 || floats.Max(rates)-floats.Min(rates) > 0.25 {
		t.Errorf("the swap rates are %.2f; want them even, and near a half or above", rates)
	}
	// Syed et al. give this rate for rungs that mix at once.
	inefficiency := 0.0
	for _, rate := range ladder.SwapRates {
		inefficiency += (1 - rate) / rate
	}
	if share := float64(ladder.RoundTrips) / 25_000 * (2 + 2*inefficiency); share < 0.6 || share > 1.1 {
		t.Errorf("%d round trips are %.2f of the ideal number", ladder.RoundTrips, share)
	}
}

func TestEvidenceOfAModel(t *testing.T) {
	mctest.Long(t)
	t.Parallel()
	posterior, logZ, mean := evidence.Regression()
	res := run(t, posterior, tempering.Parallel{}, chain.Config{Chains: 2, Draws: 20_000})
	checkLogZ(t, res, logZ, 0.1)
	for i, want := range mean {
		moments.Mean(t, res.Names()[i], res.Param(i), want, 0.01)
	}
}

func TestBoxIsTheReference(t *testing.T) {
	mctest.Long(t)
	t.Parallel()
	likelihood, logZ := evidence.Boxed()
	for _, m := range []chain.Method{nil, mh.Metropolis{}} {
		res := run(t, likelihood, tempering.Parallel{Method: m}, chain.Config{Chains: 2, Draws: 10_000})
		checkLogZ(t, res, logZ, 0.1)
		moments.Mean(t, "the uncut coordinate", res.Param(1), 1000, 0.01)
	}
}

// Half the draws from this prior overflow the gradient. The evidence is by quadrature.
func TestVaguePrior(t *testing.T) {
	long(t)
	m := model.New()
	mu, variance := m.Param("mu", model.Cauchy(0, 10)), m.Param("variance", model.InverseGamma(0.001, 0.001))
	m.Observe("y", []float64{1, 2, 4, 3, 2.5}, model.Normal(mu, model.Sqrt(variance)))
	checkLogZ(t, run(t, mctest.Must(m.Build()), tempering.Parallel{}, chain.Config{Chains: 1, Warmup: 1000, Draws: 2000}), -16.739867, 0.8)
}

func TestStatedErrorOfLogZ(t *testing.T) {
	mctest.Long(t)
	t.Parallel()
	banana := zoo.Banana()
	evidence.Calibrated(t, 80, banana.LogZ, 2.04, func(seed uint64) (float64, float64) {
		cfg := chain.Config{Seed: seed, Chains: 1, Warmup: 200, Draws: 640}
		logZ, stdErr, _ := tempering.LogZ(mctest.Must(chain.Run(t.Context(), banana, tempering.Parallel{Reference: normal(2, 1)}, cfg)))
		return logZ, stdErr
	})
}

// With a N(0, 1) prior, an observation of 1 with error sd has the evidence N(1; 0, 1+sd²).
func observed(prior target.LogDensity, sd float64) (posterior target.LogDensity, logZ float64) {
	ones := slices.Repeat([]float64{1}, prior.Dim())
	return target.NewPosterior(prior, target.Normal(ones, sd)), normal(prior.Dim(), math.Hypot(1, sd)).LogProb(ones)
}

func TestPCNFollowsTheLadder(t *testing.T) {
	long(t)
	drawOnly := target.NormalFromSampler(make([]float64, 2), func(dst []float64, r *rng.Rand) { r.FillNorm(dst) })
	for prior, m := range map[target.LogDensity]tempering.Parallel{normal(2, 1): {Method: mh.PCN{}, NoJumps: true}, drawOnly: {}} {
		posterior, logZ := observed(prior, 0.5)
		res := run(t, posterior, m, chain.Config{Chains: 2, Draws: 40_000})
		moments.Mean(t, "x", res.Param(0), 0.8, 0.02)
		checkLogZ(t, res, logZ, 0.05)
	}
}

func TestLadderGrowsWithTheDistance(t *testing.T) {
	long(t)
	fewer := 0
	for _, sd := range []float64{10, 1e-2, 1e-7} {
		posterior, logZ := observed(normal(2, 1), sd)
		res := run(t, posterior, tempering.Parallel{}, chain.Config{Chains: 1, Draws: 2000})
		checkLogZ(t, res, logZ, 1)
		ladder := report(res)
		if len(ladder.Ladder) <= fewer || floats.Min(ladder.SwapRates) < 0.25 {
			t.Errorf("at sd %g the swap rates are %.2f; want more than %d rungs, and no bottleneck", sd, ladder.SwapRates, fewer)
		}
		fewer = len(ladder.Ladder)
	}
}

func TestAnyWarmupGivesALadder(t *testing.T) {
	r := rng.New(mctest.Seed(1))
	for warmup := 0; warmup < 130; warmup += 1 + warmup/4 {
		dim, rungs := 1+r.IntN(3), r.IntN(2)*(2+r.IntN(6))
		posterior, _ := observed(normal(dim, 1), math.Exp(-5*r.Float64()))
		cfg := chain.Config{Chains: 1, Warmup: warmup, Draws: 10}
		if warmup == 0 {
			cfg.Warmup = chain.NoWarmup
		}
		betas := report(run(t, posterior, tempering.Parallel{Rungs: rungs}, cfg)).Ladder
		rises := slices.IsSorted(betas) && len(slices.Compact(slices.Clone(betas))) == len(betas)
		if !rises || betas[0] != 0 || betas[len(betas)-1] != 1 || rungs > 0 && len(betas) != rungs {
			t.Errorf("a warm-up of %d with Rungs %d gives the ladder %g", warmup, rungs, betas)
		}
	}
}

// BenchmarkOverhead counts a ladder's step beside as many plain steps as it has rungs.
func BenchmarkOverhead(b *testing.B) {
	posterior, _, _ := evidence.Regression()
	steps := func(m chain.Method, each int) func() {
		res, r := run(b, posterior, m, chain.Config{Chains: 1, Draws: 1}), rng.New(1)
		state, stats := chain.NewState(posterior.Clone()), new(chain.Stats)
		state.Set(res.Chain(0).RawRowView(0))
		return func() {
			for range 20 * each {
				if err := chain.Step(stats, res.Kernel(0), state, r); err != nil {
					b.Fatal(err)
				}
			}
		}
	}
	peer.Race(b, 20*13, "rung", steps(tempering.Parallel{Method: hmc.NUTS{}, Rungs: 14}, 1), steps(hmc.NUTS{}, 13))
}
