package chaintest_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// drawing is a kernel on one coordinate that forgets where it was.
func drawing(draw func(r *rng.Rand) float64) chain.Method {
	x := make([]float64, 1)
	return stepFunc(func(s *chain.State, r *rng.Rand) { x[0] = draw(r); s.Set(x) })
}

func scaledNormal(mean, sd float64) chain.Method {
	return drawing(func(r *rng.Rand) float64 { return mean + sd*r.NormFloat64() })
}

func TestDefaultsShowABiasOfThreePercent(t *testing.T) {
	named := target.WithNames(target.Space(1), "mu")
	for _, m := range []chain.Method{scaledNormal(0.03, 1), scaledNormal(0, 1.03), scaledNormal(0, 0.97)} {
		err := chaintest.Invariance(t.Context(), named, normal.exact, m, chaintest.Config{Seed: mctest.Seed(2)})
		mctest.Error(t, err, chaintest.ErrBiased, "mu ")
	}
}

func TestFindingsNameTheFault(t *testing.T) {
	for words, m := range map[string]chain.Method{
		"x[1] is too high":            scaledNormal(0.5, 1),
		"x[1] is too low":             scaledNormal(-0.5, 1),
		"x[1] spreads too little":     scaledNormal(0, 0.5),
		"x[1] spreads too much":       scaledNormal(0, 2),
		"too seldom in its upper":     drawing(func(r *rng.Rand) float64 { return min(r.NormFloat64(), 1.3) }),
		"left the target's support: ": scaledNormal(math.NaN(), 1),
	} {
		err := chaintest.Invariance(t.Context(), target.Space(1), normal.exact, m, chaintest.Config{Seed: mctest.Seed(3)})
		mctest.Error(t, err, chaintest.ErrBiased, words)
	}
	mctest.Error(t, kernelCase{on: exponential, method: scaledNormal(1, 1)}.test(t, 1000), chaintest.ErrBiased, "the log density is -Inf")
}

func TestAKernelThatBarelyMovesIsNoPass(t *testing.T) {
	for _, c := range []struct {
		method chain.Method
		words  string
	}{
		{stepFunc(func(*chain.State, *rng.Rand) {}), "never moved"},
		{metropolis(proposal.Gaussian(1e-14)), "never moved"},
		{metropolis(proposal.Gaussian(1000)), "moved in only"},
	} {
		mctest.Error(t, kernelCase{on: normal, method: c.method}.test(t, 4000), chaintest.ErrStuck, c.words)
	}
}

// learner draws from the wrong normal until it has had ten steps of warm-up.
type learner struct {
	tuning  bool
	learned byte
}

func (*learner) NewKernel(target.LogDensity) (chain.Kernel, error) { return &learner{}, nil }

func (k *learner) DefaultWarmup() int                { return 10 }
func (k *learner) BeginWarmup(int)                   { k.tuning = true }
func (k *learner) EndWarmup()                        { k.tuning = false }
func (k *learner) MarshalBinary() ([]byte, error)    { return []byte{k.learned}, nil }
func (k *learner) UnmarshalBinary(data []byte) error { k.learned = data[0]; return nil }

func (k *learner) Step(s *chain.State, r *rng.Rand) error {
	if k.tuning {
		k.learned++
	}
	s.Set([]float64{float64(k.learned) - 10 + r.NormFloat64()})
	return nil
}

func TestKernelsAreTunedAndThenFixed(t *testing.T) {
	noData := chaintest.Model{
		Dim: 1, Prior: normal.exact,
		Simulate:  func([]float64, *rng.Rand) []float64 { return nil },
		Posterior: func([]float64) (target.LogDensity, chain.Method) { return normal.target, &learner{} },
	}
	for warmup, want := range map[int]error{0: nil, 10: nil, 11: chaintest.ErrBiased, chain.NoWarmup: chaintest.ErrBiased} {
		cfg := chaintest.Config{Seed: mctest.Seed(4), Trials: 500, Steps: 5, Warmup: warmup}
		for name, err := range map[string]error{
			"Invariance":  chaintest.Invariance(t.Context(), normal.target, normal.exact, &learner{}, cfg),
			"Geweke":      chaintest.Geweke(t.Context(), noData, cfg),
			"Calibration": chaintest.Calibration(t.Context(), noData, cfg),
		} {
			if !errors.Is(err, want) {
				t.Errorf("%s with a Warmup of %d gave %v, want %v", name, warmup, err, want)
			}
		}
	}
}

// swapper exchanges the position with a second one, as tempering does with its rungs.
type swapper struct{ other float64 }

func (*swapper) NewKernel(target.LogDensity) (chain.Kernel, error) { return &swapper{}, nil }

func (k *swapper) Step(s *chain.State, _ *rng.Rand) error {
	x := []float64{k.other}
	k.other = s.X()[0]
	s.Set(x)
	return nil
}

func TestRestartPlacesAKernelsFurtherStates(t *testing.T) {
	for sd, want := range map[float64]error{1: nil, 2: chaintest.ErrBiased} {
		restart := func(k chain.Kernel, r *rng.Rand) { k.(*swapper).other = sd * r.NormFloat64() }
		err := chaintest.Invariance(t.Context(), normal.target, normal.exact, &swapper{}, chaintest.Config{Seed: mctest.Seed(5), Trials: 5000, Restart: restart})
		if !errors.Is(err, want) {
			t.Errorf("with the other state from N(0, %g²), got %v, want %v", sd, err, want)
		}
	}
}

// One pair of neighbours among many coordinates has the wrong dependence.
func TestManyCoordinates(t *testing.T) {
	const dim = 25
	x := make([]float64, dim)
	m := stepFunc(func(s *chain.State, r *rng.Rand) {
		r.FillNorm(x)
		x[22] = 0.6*x[14] + 0.8*x[22]
		s.Set(x)
	})
	many := fromZoo(zoo.StdNormal(dim))
	mctest.Error(t, kernelCase{on: many, method: m}.test(t, 5000), chaintest.ErrBiased, "the correlation of x[15] and x[23] is too high")
}

type noKernel struct{}

func (noKernel) NewKernel(target.LogDensity) (chain.Kernel, error) { return nil, nil }

func TestInvarianceRefusesBadInput(t *testing.T) {
	ctx, walk, density := t.Context(), metropolis(proposal.Gaussian(1)), normal.target
	with := func(cfg chaintest.Config) error { return chaintest.Invariance(ctx, density, normal.exact, walk, cfg) }
	var none chaintest.Config
	var noContext context.Context
	for words, err := range map[string]error{
		"Trials is 10":            with(chaintest.Config{Trials: 10}),
		"Steps is -1":             with(chaintest.Config{Steps: -1}),
		"Warmup is -1":            with(chaintest.Config{Warmup: -1}),
		"FalseAlarm is 1":         with(chaintest.Config{FalseAlarm: 1}),
		"FalseAlarm is NaN":       with(chaintest.Config{FalseAlarm: math.NaN()}),
		"context is nil":          chaintest.Invariance(noContext, density, normal.exact, walk, none),
		"target is nil":           chaintest.Invariance(ctx, nil, normal.exact, walk, none),
		"exact draws is nil":      chaintest.Invariance(ctx, density, nil, walk, none),
		"method is nil":           chaintest.Invariance(ctx, density, normal.exact, nil, none),
		"neither a kernel":        chaintest.Invariance(ctx, density, normal.exact, noKernel{}, none),
		"-3":                      chaintest.Invariance(ctx, density, normal.exact, metropolis(proposal.Gaussian(-3)), none),
		"x[2] is NaN at a draw":   chaintest.Invariance(ctx, banana.target, exponential.exact, walk, none),
		"the log density is -Inf": chaintest.Invariance(ctx, exponential.target, normal.exact, walk, none),
	} {
		mctest.Error(t, err, chain.ErrInvalid, words)
	}
	mctest.Error(t, chaintest.Invariance(ctx, density, banana.exact, walk, none), chain.ErrPanic, "index out of range")
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	mctest.Error(t, chaintest.Invariance(cancelled, density, normal.exact, walk, none), context.Canceled)
}

func BenchmarkInvarianceTrial(b *testing.B) {
	cfg := chaintest.Config{Trials: max(b.N, 200)}
	if err := chaintest.Invariance(b.Context(), banana.target, banana.exact, metropolis(proposal.Gaussian(0.5)), cfg); err != nil {
		b.Fatal(err)
	}
}
