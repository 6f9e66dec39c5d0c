package rejection_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/gof"
	"github.com/ergodic-go/ergodic/rejection"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func line(logProb curve) target.LogDensity {
	return target.Func(1, func(x []float64) float64 { return logProb(x[0]) })
}

func isotropic(dim int, sd float64) target.Distribution {
	return target.Normal(make([]float64, dim), sd)
}

// Beta(2.7, 6.3) from the uniform distribution.
const betaBound, betaRate = 2.669744, 0.374568

var (
	unit        = target.FromQuantile(distuv.Uniform{Max: 1})
	logBetaNorm = mathext.Lbeta(2.7, 6.3)
	beta        = line(func(x float64) float64 { return 1.7*math.Log(x) + 5.3*math.Log(1-x) - logBetaNorm })
	betaCDF     = gof.CDF(distuv.Beta{Alpha: 2.7, Beta: 6.3}.LogProb, 0, 1)
)

func checkRate(t *testing.T, res *rejection.Result, want float64) {
	t.Helper()
	mctest.Within(t, "acceptance rate", res.AcceptanceRate(), want, math.Sqrt(want*(1-want)/float64(res.Trials())))
}

func checkLogZ(t *testing.T, res *rejection.Result, want float64) {
	t.Helper()
	logZ, stdErr := res.LogZ()
	mctest.Within(t, "log Z", logZ, want, stdErr)
}

func TestBetaFromUniform(t *testing.T) {
	cfg := rejection.Config{Draws: gof.Size(), LogBound: new(math.Log(betaBound))}
	res := mctest.Must(rejection.Sample(t.Context(), beta, unit, rng.New(mctest.Seed(10)), cfg))
	gof.Continuous(t, "draws", res.Param(0), betaCDF)
	checkRate(t, res, betaRate)
	checkLogZ(t, res, 0)
	_, stdErr := res.LogZ()
	mctest.Close(t, "standard error over its limit", stdErr/math.Sqrt((1-betaRate)/float64(cfg.Draws)), 1, 0.02)
	if res.Len() != cfg.Draws || res.Evaluations() != res.Trials() || res.LogBound() != *cfg.LogBound {
		t.Errorf("%d draws, %d evaluations, %d trials, bound %g", res.Len(), res.Evaluations(), res.Trials(), res.LogBound())
	}
}

func TestTrialsAreGeometric(t *testing.T) {
	r, cfg := rng.New(mctest.Seed(11)), rejection.Config{Draws: 1, LogBound: new(math.Log(betaBound))}
	counts, weights := make([]int, 80), make([]float64, 80)
	for range 30_000 {
		counts[mctest.Must(rejection.Sample(t.Context(), beta, unit, r, cfg)).Trials()-1]++
	}
	for i := range weights {
		weights[i] = math.Pow(1-betaRate, float64(i))
	}
	gof.Counts(t, "trials", counts, weights)
}

func TestDefaultsOnUnnormalisedTargets(t *testing.T) {
	const n = 40_000
	for i, c := range []struct {
		density  *zoo.Density
		proposal target.Distribution
	}{
		{zoo.Wiggly(), isotropic(1, 1)},
		{zoo.Banana(), isotropic(2, 1)},
		{zoo.TwoSquares(), target.FromQuantile(distuv.Uniform{Min: -1, Max: 1}, distuv.Uniform{Min: -1, Max: 1})},
		{zoo.TwoModes(1), isotropic(1, 5)},
	} {
		t.Run(c.density.Name, func(t *testing.T) {
			shift := 1500 * float64(i-1)
			shifted := target.Func(c.density.Dim(), func(x []float64) float64 { return c.density.LogProb(x) + shift })
			res := mctest.Must(rejection.Sample(t.Context(), shifted, c.proposal, rng.New(mctest.Seed(12)), rejection.Config{Draws: n}))
			checkLogZ(t, res, c.density.LogZ+shift)
			for j, mean := range c.density.Mean {
				x := res.Param(j)
				mctest.Within(t, "mean", stat.Mean(x, nil), mean, math.Sqrt(c.density.Variance[j]/n))
				for k := range x {
					x[k] = (x[k] - mean) * (x[k] - mean)
				}
				mctest.Within(t, "variance", stat.Mean(x, nil), c.density.Variance[j], stat.StdDev(x, nil)/math.Sqrt(n))
			}
		})
	}
}

func TestCostInHighDimension(t *testing.T) {
	r := rng.New(mctest.Seed(13))
	res := mctest.Must(rejection.Sample(t.Context(), isotropic(10, 1), isotropic(10, 1.2), r, rejection.Config{Draws: 50_000}))
	checkRate(t, res, 0.161506)
	gof.Continuous(t, "last coordinate", res.Param(9), normal.cdf)

	res, err := rejection.Sample(t.Context(), isotropic(100, 1), isotropic(100, 1.2), r, rejection.Config{MaxTrials: 10_000})
	mctest.Error(t, err, rejection.ErrMaxTrials, "10000 trials", "MaxTrials")
	mctest.Close(t, "rate over 1.2075e-8", math.Exp(-res.LogBound())/1.2075e-8, 1, 0.002)
}

func TestSqueeze(t *testing.T) {
	calls := int64(0)
	density := line(func(x float64) float64 { calls++; return -x * x / 2 })
	proposal, r := target.FromQuantile(distuv.Laplace{Scale: 1}), rng.New(mctest.Seed(14))
	cfg := rejection.Config{Draws: gof.Size(), LogBound: new(0.5 + math.Ln2), Squeeze: func(x []float64) float64 { return math.Log(1 - x[0]*x[0]/2) }}
	res := mctest.Must(rejection.Sample(t.Context(), density, proposal, r, cfg))
	gof.Continuous(t, "draws", res.Param(0), normal.cdf)
	// The squeeze's area over the envelope's, less the one in 64 that is tested.
	want, trials := 4*math.Sqrt2/3/math.Exp(*cfg.LogBound)*63/64, float64(res.Trials())
	mctest.Within(t, "share saved", (trials-float64(calls)+63)/trials, want, math.Sqrt(want*(1-want)/trials))
	if calls != res.Evaluations() {
		t.Errorf("%d evaluations are reported, and %d were made", res.Evaluations(), calls)
	}

	for name, squeeze := range map[string]curve{
		"a little high":   func(x float64) float64 { return -x*x/2 + 0.01 },
		"the envelope":    func(x float64) float64 { return 0.5 - math.Abs(x) },
		"infinite":        func(float64) float64 { return inf },
		"high in a strip": func(x float64) float64 { return -x*x/2 + max(0, 0.05-math.Abs(x-0.3)) },
	} {
		cfg.Squeeze = func(x []float64) float64 { return squeeze(x[0]) }
		res, err := rejection.Sample(t.Context(), density, proposal, r, cfg)
		mctest.Error(t, err, rejection.ErrSqueeze, "squeeze is")
		if res != nil {
			t.Errorf("%s: draws were returned", name)
		}
	}
}

func TestEnvelopeTooLow(t *testing.T) {
	for _, bound := range []float64{1, 2.6} {
		res, err := rejection.Sample(t.Context(), beta, unit, rng.New(mctest.Seed(15)), rejection.Config{LogBound: new(math.Log(bound))})
		mctest.Error(t, err, rejection.ErrEnvelope, "exceeds the envelope at [0.", "at least 0.98198")
		e, ok := errors.AsType[*rejection.EnvelopeError](err)
		if !ok || res != nil || beta.LogProb(e.Point) <= math.Log(bound) {
			t.Fatalf("got %v and %#v", res, err)
		}
		mctest.Close(t, "bound needed", math.Exp(e.LogBound), betaBound, 1e-6)
	}
	_, err := rejection.Sample(t.Context(), zoo.StudentT(3), isotropic(1, 1), rng.New(mctest.Seed(15)), rejection.Config{LogBound: new(0.0)})
	mctest.Error(t, err, rejection.ErrEnvelope, "no bound", "heavier tails")
}

// The spike is too narrow for the search, and must not be cut off for that.
func TestMissedPeakRestartsTheSample(t *testing.T) {
	const from, width, height = 0.7, 5e-5, 3
	spiked := line(func(x float64) float64 {
		if from < x && x < from+width {
			return math.Log(height)
		}
		return unit.LogProb([]float64{x})
	})
	res := mctest.Must(rejection.Sample(t.Context(), spiked, unit, rng.New(mctest.Seed(16)), rejection.Config{Draws: 400_000}))
	mctest.Close(t, "bound", res.LogBound(), math.Log(height), 0.003)
	checkRate(t, res, (1+(height-1)*width)/math.Exp(res.LogBound()))
	inSpike := slices.DeleteFunc(res.Param(0), func(x float64) bool { return x < from || x > from+width })
	mctest.Within(t, "draws in the spike", float64(len(inSpike)), 60, math.Sqrt(60))
}

func TestNaturalScaleAndNaN(t *testing.T) {
	gamma := target.Bounded(target.WithNames(line(gamma2.logProb), "rate"), target.Bounds{0: target.Positive()})
	r, cfg := rng.New(mctest.Seed(17)), rejection.Config{Draws: 30_000}
	res := mctest.Must(rejection.Sample(t.Context(), gamma, target.FromQuantile(distuv.Laplace{Scale: 1}), r, cfg))
	gof.Continuous(t, "rate", mctest.Must(res.ParamByName("rate")), gamma2.cdf)
	_, err := res.ParamByName("shape")
	mctest.Error(t, err, rejection.ErrInvalid, `"shape"`, "rate")
	if res.Names()[0] != "rate" || res.Param(1) != nil || res.Matrix().At(7, 0) != res.Param(0)[7] {
		t.Error("the columns disagree")
	}

	res = mctest.Must(rejection.Sample(t.Context(), line(gamma2.logProb), target.FromQuantile(distuv.Laplace{Scale: 2}), r, cfg))
	gof.Continuous(t, "NaN below 0", res.Param(0), gamma2.cdf)
	mctest.Within(t, "NaNs", float64(res.NaNs()), float64(res.Trials())/2, math.Sqrt(float64(res.Trials()))/2)
}

func TestInterruptionKeepsTheDraws(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		interrupt func()
		kind      error
		draws     int
	}{{func() { panic("boom") }, rejection.ErrPanic, 36}, {cancel, context.Canceled, 37}} {
		calls := 0
		flat := line(func(float64) float64 {
			calls++
			if calls == 37 {
				c.interrupt()
			}
			return 0
		})
		res, err := rejection.Sample(ctx, flat, unit, rng.New(1), rejection.Config{LogBound: new(0.0)})
		mctest.Error(t, err, c.kind)
		if len(res.Param(0)) != c.draws {
			t.Errorf("%v: %d draws, want %d", err, res.Len(), c.draws)
		}
	}
	_, err := rejection.Sample(ctx, beta, unit, rng.New(1), rejection.Config{})
	mctest.Error(t, err, context.Canceled, "search")
}

func TestSampleBadInput(t *testing.T) {
	type config = rejection.Config
	badLaplace := target.FromQuantile(distuv.Laplace{Scale: -1})
	for _, c := range []struct {
		density  target.LogDensity
		proposal target.Distribution
		cfg      config
		kind     error
		word     string
	}{
		{nil, unit, config{}, rejection.ErrInvalid, "target is nil"},
		{beta, nil, config{}, rejection.ErrInvalid, "proposal is nil"},
		{beta, isotropic(1, -1), config{}, rejection.ErrInvalid, "standard deviation"},
		{beta, isotropic(2, 1), config{}, rejection.ErrInvalid, "proposal has 2"},
		{target.Space(1), unit, config{}, target.ErrNoDensity, "no density"},
		{beta, unit, config{Draws: -1}, rejection.ErrInvalid, "Draws is -1"},
		{isotropic(100, 1), isotropic(100, 2), config{Draws: math.MaxInt}, rejection.ErrMemory, "memory"},
		{beta, unit, config{MaxTrials: -1}, rejection.ErrInvalid, "MaxTrials is -1"},
		{beta, unit, config{LogBound: &inf}, rejection.ErrInvalid, "LogBound is +Inf"},
		{beta, badLaplace, config{}, rejection.ErrInvalid, "its own draw"},
		{beta, badLaplace, config{LogBound: new(1.0)}, rejection.ErrInvalid, "its own draw"},
		{beta, target.FromQuantile(distuv.Normal{Mu: math.NaN()}), config{}, rejection.ErrInvalid, "drew [NaN]"},
		{beta, target.Normal([]float64{50}, 1), config{MaxTrials: 5000}, rejection.ErrMaxTrials, "zero or NaN at all 5000"},
		{line(func(float64) float64 { return inf }), unit, config{LogBound: new(0.0)}, rejection.ErrEnvelope, "pole"},
		{line(func(float64) float64 { panic("boom") }), unit, config{}, rejection.ErrPanic, "boom"},
	} {
		_, err := rejection.Sample(t.Context(), c.density, c.proposal, rng.New(1), c.cfg)
		mctest.Error(t, err, c.kind, c.word)
	}
	_, err := rejection.Sample(t.Context(), beta, unit, nil, config{})
	mctest.Error(t, err, rejection.ErrInvalid, "generator")
}
