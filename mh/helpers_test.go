package mh

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
)

type namedMethod struct {
	name   string
	method chain.Method
	biased bool
}

// everyMethod returns each kernel with each proposal of the library.
func everyMethod(dim int) []namedMethod {
	scale := walkScale(dim) / 2
	wide := target.Normal(slices.Repeat([]float64{1.5}, dim), 0.8)
	cov := mat.NewSymDense(dim, nil)
	for i := range dim {
		for j := range i + 1 {
			cov.SetSym(i, j, scale*scale*math.Pow(0.5, float64(i-j)))
		}
	}
	return []namedMethod{
		{name: "default", method: Metropolis{}},
		{name: "Auto", method: Auto{}},
		{name: "Gaussian", method: Metropolis{Proposal: proposal.Gaussian(scale)}},
		{name: "GaussianCov", method: Metropolis{Proposal: proposal.GaussianCov(cov)}},
		{name: "Uniform", method: Metropolis{Proposal: proposal.Uniform(slices.Repeat([]float64{scale}, dim)...)}},
		{name: "StudentT", method: Metropolis{Proposal: proposal.StudentT(3, scale)}},
		{name: "HitAndRun", method: Metropolis{Proposal: proposal.HitAndRun(1)}},
		{name: "Multiplicative", method: Metropolis{Proposal: proposal.Multiplicative(scale / 2)}},
		{name: "Independent", method: Metropolis{Proposal: proposal.Independent(wide)}},
		{name: "TuneScale", method: Metropolis{Proposal: proposal.Gaussian(100), TuneScale: true}},
		{name: "Adaptive", method: Adaptive{Covariance: cov, Scale: 3, UpdateEvery: 7}},
		{name: "DelayedRejection", method: DelayedRejection{}},
		{name: "DelayedRejection of three kinds", method: DelayedRejection{Proposals: []proposal.Proposal{
			proposal.Independent(wide), proposal.Multiplicative(scale), proposal.Uniform(scale),
		}}},
		{name: "DRAM", method: DRAM{}},
		{name: "DRAM with four tries", method: DRAM{Tries: 4, Shrink: 0.7, TargetAccept: 0.1}},
		{name: "SingleComponent", method: SingleComponent{}},
		{name: "SingleComponent with a scale", method: SingleComponent{Scale: []float64{1}}},
		{name: "PCN", method: PCN{}},
		{name: "PCN with a step", method: PCN{StepSize: 0.6}},
		{name: "MALA", method: MALA{}},
		{name: "MALA with a covariance", method: MALA{Covariance: cov}},
		{name: "MALA with a step", method: MALA{StepSize: 0.1}},
		{name: "UnadjustedLangevin", method: UnadjustedLangevin{}, biased: true},
		{name: "UnadjustedLangevin with decay", method: UnadjustedLangevin{StepSize: 0.01, Decay: 0.3}, biased: true},
	}
}

// skewed returns a posterior that every method accepts: a normal prior, times a
// likelihood on positive values that couples each coordinate to the one before.
func skewed(dim int) target.LogDensity {
	likelihood := target.GradFunc(dim, func(grad, x []float64) (sum float64) {
		for i, v := range x {
			if v <= 0 {
				return math.Inf(-1)
			}
			sum += 4 * math.Log(v)
			grad[i] += 4 / v
			if i > 0 {
				gap := v - x[i-1]
				sum -= gap * gap
				grad[i] -= 2 * gap
				grad[i-1] += 2 * gap
			}
		}
		return sum
	})
	return target.NewPosterior(target.Normal(slices.Repeat([]float64{0.3}, dim), 0.7), likelihood)
}

// target is skewed, but for a method that would sooner or later step over its wall.
func (m namedMethod) target(dim int) target.LogDensity {
	if m.biased {
		return zoo.StdNormal(dim)
	}
	return skewed(dim)
}

// derived marks a target as one that a composition made.
type derived struct{ target.Differentiable }

func (derived) Derivation() string { return "a test" }

func (d derived) Split() (prior, likelihood target.LogDensity, err error) {
	return target.Split(d.Differentiable)
}

// sample runs two chains.
func sample(t *testing.T, density target.LogDensity, m chain.Method, cfg chain.Config) *chain.Result {
	t.Helper()
	cfg.Chains, cfg.Seed = 2, mctest.Seed(cfg.Seed)
	res, err := chain.Run(context.Background(), density, m, cfg)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long statistical run")
	}
}

func acceptances(res *chain.Result) [][]float64 {
	chains := make([][]float64, res.Chains())
	for k := range chains {
		for _, stats := range res.Stats(k) {
			chains[k] = append(chains[k], stats.Accept)
		}
	}
	return chains
}

// checkRate fails on an error of 3% of the rate.
func checkRate(t *testing.T, res *chain.Result, want float64) {
	t.Helper()
	moments.Mean(t, "the acceptance rate", acceptances(res), want, moments.Bias*want)
}

// walker steps a kernel by hand, from the point whose coordinates are all 1.5.
type walker struct {
	t      testing.TB
	kernel chain.Kernel
	state  *chain.State
	rand   *rng.Rand
	stats  chain.Stats
}

func newWalker(t testing.TB, density target.LogDensity, m chain.Method) *walker {
	density = target.Clone(density)
	w := &walker{t: t, kernel: mctest.Must(m.NewKernel(density)), state: chain.NewState(density), rand: rng.New(mctest.Seed(1))}
	w.state.Set(slices.Repeat([]float64{1.5}, density.Dim()))
	return w
}

func (w *walker) step(steps int) {
	for range steps {
		if err := chain.Step(&w.stats, w.kernel, w.state, w.rand); err != nil {
			w.t.Fatal(err)
		}
	}
}

func (w *walker) beginWarmup(steps int) {
	if adapter, ok := w.kernel.(chain.Adapter); ok {
		adapter.BeginWarmup(steps)
	}
}

func (w *walker) endWarmup() {
	if adapter, ok := w.kernel.(chain.Adapter); ok {
		adapter.EndWarmup()
	}
}

func (w *walker) warmUp(steps int) {
	w.beginWarmup(steps)
	w.step(steps)
	w.endWarmup()
}

// meanAccept takes further steps, and returns their mean acceptance.
func (w *walker) meanAccept(steps int) (mean float64) {
	for range steps {
		w.step(1)
		mean += w.stats.Accept / float64(steps)
	}
	return mean
}
