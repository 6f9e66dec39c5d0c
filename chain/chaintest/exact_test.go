package chaintest_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/mat"
)

// known is a target with exact draws.
type known struct {
	target target.LogDensity
	exact  func(dst []float64, r *rng.Rand)
}

func fromZoo(d *zoo.Density) known { return known{d, d.Exact} }

var (
	normal      = fromZoo(zoo.StdNormal(1))
	banana      = fromZoo(zoo.Banana())
	exponential = fromZoo(zoo.Exponential())
	funnel      = fromZoo(zoo.Funnel(3, 1))
	ridge       = fromZoo(zoo.Correlated(0.95, 1, 10, 0.1))

	// logScale is the exponential, sampled as its logarithm.
	logScale = known{
		target.Bounded(zoo.Exponential(), target.Bounds{0: target.Positive()}),
		func(dst []float64, r *rng.Rand) { dst[0] = math.Log(r.ExpFloat64()) },
	}

	// conjugate has the prior N(1, 1) twice, and an observation 3 ~ N(x[0], 1).
	conjugate = known{
		target.NewPosterior(target.Normal([]float64{1, 1}, 1), target.Func(2, func(x []float64) float64 { return -(x[0] - 3) * (x[0] - 3) / 2 })),
		target.Normal([]float64{2, 1}, math.Sqrt(0.5), 1).Draw,
	}

	// labelled has a label k, uniform on 0, 1 and 2, and x ~ N(k, 1).
	labelled = known{
		target.GradFunc(2, func(grad, x []float64) float64 { grad[1] = x[0] - x[1]; return -grad[1] * grad[1] / 2 }),
		func(dst []float64, r *rng.Rand) { dst[0] = float64(r.IntN(3)); dst[1] = dst[0] + r.NormFloat64() },
	}

	// noDensity is two standard normals with correlation 0.6.
	noDensity = known{target.Space(2), zoo.Correlated(0.6, 1, 1).Exact}
)

func metropolis(p proposal.Proposal) chain.Method { return mh.Metropolis{Proposal: p} }

func blocks(b ...gibbs.Block) gibbs.Sampler { return gibbs.Sampler{Blocks: b} }

func on(m chain.Method, coords ...int) gibbs.Block { return gibbs.Block{Coords: coords, Method: m} }

// drawnNormal draws coordinate i as 0.6 times the other plus noise. An sd of 0.8 suits noDensity.
func drawnNormal(i int, sd float64) gibbs.Block {
	return gibbs.Block{Coords: []int{i}, Draw: func(dst, x []float64, r *rng.Rand) { dst[0] = 0.6*x[1-i] + sd*r.NormFloat64() }}
}

type kernelCase struct {
	name   string
	on     known
	method chain.Method
}

// tableTrials serves both tables, so that the wrong kernels show what the right
// ones have passed.
const tableTrials = 50_000

func (c kernelCase) test(t *testing.T, trials int) error {
	return chaintest.Invariance(t.Context(), c.on.target, c.on.exact, c.method, chaintest.Config{Seed: mctest.Seed(1), Trials: trials})
}

// exactKernels has every exact kernel, proposal and composition of the library.
func exactKernels() []kernelCase {
	cov := mat.NewSymDense(2, []float64{0.5, 0.1, 0.1, 0.2})
	walk, offCentre := metropolis(proposal.Gaussian(0.7)), proposal.Independent(target.Normal([]float64{0.3, 0.6}, 1))
	byDensity := gibbs.Block{Coords: []int{1}, Method: walk, LogProb: func(x []float64) float64 { z := (x[1] - 0.6*x[0]) / 0.8; return -z * z / 2 }}
	return []kernelCase{
		{"NUTS", funnel, hmc.NUTS{}},
		{"NUTS, slice form", banana, hmc.NUTS{Slice: true}},
		{"NUTS, least depth", banana, hmc.NUTS{MinDepth: 4}},
		{"NUTS, unit metric", banana, hmc.NUTS{Metric: hmc.Unit}},
		{"NUTS, diagonal metric", funnel, hmc.NUTS{Metric: hmc.Diagonal}},
		{"NUTS, low-rank metric", ridge, hmc.NUTS{Metric: hmc.LowRank}},
		{"NUTS, dense metric", ridge, hmc.NUTS{Metric: hmc.Dense}},
		{"NUTS, given metric and step", banana, hmc.NUTS{InvMetric: cov, StepSize: 0.4}},
		{"NUTS, cut short", banana, hmc.NUTS{MaxDepth: 2}},
		{"NUTS at a wall", exponential, hmc.NUTS{StepSize: 0.5, Metric: hmc.Unit}},
		{"NUTS on a log scale", logScale, hmc.NUTS{}},
		{"HMC", funnel, hmc.HMC{}},
		{"HMC, set path", banana, hmc.HMC{Steps: 3, Metric: hmc.Unit}},
		{"HMC, jittered path", ridge, hmc.HMC{Steps: 3, Jitter: 0.7, Metric: hmc.Dense}},

		{"Gaussian walk", exponential, walk},
		{"Gaussian walk, a scale each", banana, metropolis(proposal.Gaussian(1, 0.3))},
		{"Gaussian walk, covariance", banana, metropolis(proposal.GaussianCov(cov))},
		{"uniform walk", banana, metropolis(proposal.Uniform(1))},
		{"Student t walk", banana, metropolis(proposal.StudentT(3, 0.5))},
		{"hit and run", funnel, metropolis(proposal.HitAndRun(2))},
		{"multiplicative walk", exponential, metropolis(proposal.Multiplicative(1))},
		{"independence sampler", banana, metropolis(offCentre)},
		{"tuned scale", banana, mh.Metropolis{Proposal: proposal.Uniform(10), TuneScale: true}},
		{"default Metropolis", funnel, mh.Metropolis{}},
		{"Auto on a funnel", funnel, mh.Auto{}},
		{"Auto on a bend", banana, mh.Auto{}},
		{"Auto at a wall", exponential, mh.Auto{}},
		{"Auto in a block", funnel, blocks(on(mh.Auto{}, 0, 1), on(mh.Auto{}, 2))},
		{"adaptive Metropolis", ridge, mh.Adaptive{}},
		{"delayed rejection", banana, mh.DelayedRejection{}},
		{"delayed rejection, three proposals", banana, mh.DelayedRejection{Proposals: []proposal.Proposal{offCentre, proposal.StudentT(3, 0.7), proposal.Uniform(0.5)}}},
		{"delayed rejection, multiplicative", exponential, mh.DelayedRejection{Proposals: []proposal.Proposal{proposal.Multiplicative(3), proposal.Multiplicative(1)}}},
		{"DRAM", banana, mh.DRAM{Tries: 3, Shrink: 0.6}},
		{"single-component", banana, mh.SingleComponent{}},
		{"pCN", conjugate, mh.PCN{}},
		{"pCN, set step", conjugate, mh.PCN{StepSize: 0.6}},
		{"MALA", funnel, mh.MALA{}},
		{"MALA, given covariance and step", banana, mh.MALA{Covariance: cov, StepSize: 0.2}},

		{"slice", banana, gibbs.Sampler{}},
		{"slice, few steps out", fromZoo(zoo.Wiggly()), gibbs.Slice{Width: 0.7, MaxSteps: 3}},
		{"slice, no steps out", exponential, gibbs.Slice{Width: 3, MaxSteps: 1}},
		{"random scan", funnel, gibbs.Sampler{RandomScan: true}},
		{inversion, fromZoo(zoo.Wiggly()), gibbs.Inversion{}},
		{"adaptive rejection", logScale, gibbs.AdaptiveRejection{}},
		{"discrete and NUTS", labelled, blocks(on(gibbs.Discrete{Max: 2}, 0), on(hmc.NUTS{}, 1))},
		{"conditional draws", noDensity, blocks(drawnNormal(0, 0.8), drawnNormal(1, 0.8))},
		{"conditional draw and density", noDensity, blocks(drawnNormal(0, 0.8), byDensity)},
		{"overlapping blocks", funnel, gibbs.Sampler{RandomScan: true, Blocks: []gibbs.Block{on(mh.MALA{}, 2, 0), on(mh.DRAM{}, 0, 1)}}},

		{"cycle", banana, chain.Cycle(mh.MALA{}, walk)},
		{"mixture", banana, chain.Mixture([]float64{1, 3}, hmc.NUTS{}, metropolis(offCentre))},
		{"nested compositions", conjugate, chain.Cycle(mh.PCN{}, chain.Mixture(nil, walk, gibbs.Sampler{RandomScan: true}))},
	}
}

// inversion is a hundred times as slow as the others, and gets fewer trials.
const inversion = "inversion"

func TestEveryExactKernelPasses(t *testing.T) {
	for _, c := range exactKernels() {
		t.Run(c.name, func(t *testing.T) {
			trials := tableTrials
			if testing.Short() {
				trials /= 50
			}
			if c.name == inversion {
				trials = max(trials/50, 200)
			}
			if err := c.test(t, trials); err != nil {
				t.Error(err)
			}
		})
	}
}
