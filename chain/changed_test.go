package chain_test

import (
	"fmt"
	"maps"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model"
	"gonum.org/v1/gonum/mat"
)

// observed returns the likelihood of one observation y of the first coordinate.
func observed(y float64) target.Differentiable {
	return target.GradFunc(3, func(grad, x []float64) float64 {
		grad[0] = y - x[0]
		return -(y - x[0]) * (y - x[0]) / 2
	})
}

func normalPrior(sd float64) target.Gaussian { return target.Normal(make([]float64, 3), sd) }

func posteriorOf(y float64) target.LogDensity {
	return target.NewPosterior(normalPrior(1), observed(y))
}

type problem struct {
	target target.LogDensity
	method chain.Method
}

// checkChange stops a run in warm-up, between two draws, at a draw and at its end. Each
// time, the changed problem must be refused and the first one go on.
func checkChange(t *testing.T, first, changed problem, words string) {
	t.Helper()
	cfg := chain.Config{Chains: 1, Warmup: 20, Thin: 4, Draws: 5, Seed: mctest.Seed(1), Init: [][]float64{{1, 0, 1}}, Checkpoint: t.TempDir()}
	for _, steps := range []int{3, 17 + 6, 2, 0} {
		if steps > 0 {
			runFor(t, steps, first.target, first.method, cfg)
		} else {
			mctest.Must(chain.Run(t.Context(), first.target, first.method, cfg))
		}
		before := contents(cfg.Checkpoint, "*")
		_, err := chain.Run(t.Context(), changed.target, changed.method, cfg)
		mctest.Error(t, err, chain.ErrMismatch, words)
		if !maps.Equal(contents(cfg.Checkpoint, "*"), before) {
			t.Fatal("a file was changed")
		}
	}
}

func TestOtherDataAreRefusedUnderEveryMethodAtEveryStop(t *testing.T) {
	for name, method := range everyMethod() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkChange(t, problem{posteriorOf(0.3), method}, problem{posteriorOf(0.301), method}, "has changed")
		})
	}
}

func TestAnyChangeOfTheTargetIsRefused(t *testing.T) {
	sampled := func(sd float64) target.LogDensity {
		return target.NewPosterior(target.NormalFromSampler(make([]float64, 3), func(dst []float64, r *rng.Rand) {
			for i := range dst {
				dst[i] = sd * r.NormFloat64()
			}
		}), observed(0))
	}
	// Both halves are normal, and their sum is the same for any share.
	shared := func(share float64) target.LogDensity {
		prior, whole := normalPrior(1/math.Sqrt(share)), normalPrior(1)
		return target.NewPosterior(prior, target.Func(3, func(x []float64) float64 { return whole.LogProb(x) - prior.LogProb(x) }))
	}
	walled := func(wall float64) target.LogDensity {
		return target.Func(3, func(x []float64) float64 {
			if math.Abs(x[2]) > wall {
				return math.Inf(-1)
			}
			return -x[0]*x[0] - x[1]*x[1] - 1e4*(x[2]-1)*(x[2]-1)
		})
	}
	shifted := func(lower float64) target.LogDensity {
		above := target.Func(3, func(x []float64) float64 { return -x[0]*x[0] - x[1]*x[1] - (x[2] - lower) })
		return target.Bounded(above, target.Bounds{2: target.Interval(lower, math.Inf(1))})
	}
	for words, c := range map[string]struct {
		first, changed target.LogDensity
		method         chain.Method
	}{
		"the prior has changed":   {sampled(1), sampled(1.1), mh.PCN{}},
		"prior has changed: a":    {shared(0.5), shared(0.25), mh.PCN{}},
		"is now -Inf":             {walled(100), walled(2), walk},
		"natural scale or a deri": {shifted(0), shifted(1), walk},
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			checkChange(t, problem{c.first, c.method}, problem{c.changed, c.method}, words)
		})
	}
}

func TestAChangeIsRefusedUnderALargeConstantOrInAnIndicator(t *testing.T) {
	offset := func(y float64) problem {
		d := posteriorOf(y)
		return problem{target.Func(3, func(x []float64) float64 { return d.LogProb(x) - 1e9 }), mh.Metropolis{}}
	}
	checkChange(t, offset(0), offset(0.05), "has changed")

	indicator := func(threshold float64) problem {
		m := model.New()
		m.Derive("beyond", model.Less(threshold, model.Abs(m.Vector("a", 3, model.Normal(1, 1e-3)))))
		return problem{mctest.Must(m.Build()), mh.Metropolis{Proposal: proposal.Gaussian(1e-9)}}
	}
	checkChange(t, indicator(1.4), indicator(2.2), "a derived value has changed")
}

func TestAnyChangeOfAMethodIsRefused(t *testing.T) {
	step := func(dim int, size float64) mh.Metropolis {
		return mh.Metropolis{Proposal: proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
			for i := range dim {
				dst[i] = x[i] + size*r.NormFloat64()
			}
			return 0
		})}
	}
	correlated := func(v float64) mat.Symmetric { return mat.NewSymDense(3, []float64{1, v / 4, 0, v / 4, 1, 0, 0, 0, 1}) }
	withBlock := func(b gibbs.Block) chain.Method {
		b.Coords = []int{2}
		return gibbs.Sampler{Blocks: []gibbs.Block{{Coords: []int{0, 1}}, b}}
	}
	for name, method := range map[string]func(v float64) chain.Method{
		"Reference":           func(v float64) chain.Method { return tempering.Parallel{Reference: normalPrior(5 * v), Rungs: 3} },
		"Independent":         func(v float64) chain.Method { return mh.Metropolis{Proposal: proposal.Independent(normalPrior(v))} },
		"a proposal's Func":   func(v float64) chain.Method { return step(3, v) },
		"Func in a mixture":   func(v float64) chain.Method { return chain.Mixture(nil, walk, chain.Cycle(walk, step(3, v))) },
		"Func in a block":     func(v float64) chain.Method { return withBlock(gibbs.Block{Method: step(1, v)}) },
		"Func in tempering":   func(v float64) chain.Method { return tempering.Parallel{Method: step(3, v), Rungs: 3} },
		"InvMetric":           func(v float64) chain.Method { return hmc.NUTS{InvMetric: correlated(v)} },
		"MaxDepth":            func(v float64) chain.Method { return hmc.NUTS{MaxDepth: 3 * int(v)} },
		"Jitter":              func(v float64) chain.Method { return hmc.HMC{Steps: 4, Jitter: v / 4} },
		"Adaptive.Covariance": func(v float64) chain.Method { return mh.Adaptive{Covariance: correlated(v)} },
		"MALA.Covariance":     func(v float64) chain.Method { return mh.MALA{Covariance: correlated(v)} },
		"DRAM.Shrink":         func(v float64) chain.Method { return mh.DRAM{Shrink: v / 4} },
		"Scale":               func(v float64) chain.Method { return mh.SingleComponent{Scale: []float64{1, 1, v}} },
		"PCN.TargetAccept":    func(v float64) chain.Method { return mh.PCN{TargetAccept: v / 4} },
		"Proposals": func(v float64) chain.Method {
			return mh.DelayedRejection{Proposals: []proposal.Proposal{proposal.Gaussian(1), proposal.Independent(normalPrior(v))}}
		},
		"a block's Draw": func(v float64) chain.Method {
			return withBlock(gibbs.Block{Draw: func(dst, _ []float64, r *rng.Rand) { dst[0] = v * r.NormFloat64() }})
		},
		"a block's LogProb": func(v float64) chain.Method {
			return withBlock(gibbs.Block{LogProb: func(x []float64) float64 { return -v * x[2] * x[2] }})
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkChange(t, problem{posteriorOf(0), method(1)}, problem{posteriorOf(0), method(2)}, "cannot resume")
		})
	}
}

func TestWhatChangesNoDrawResumes(t *testing.T) {
	noise := rng.New(mctest.Seed(1))
	for name, again := range map[string]func(x []float64, value float64) float64{
		"another CPU's rounding": func(_ []float64, value float64) float64 { return value * (1 + 1e-13) },
		"a solver's noise":       func(_ []float64, value float64) float64 { return value + 1e-4*noise.NormFloat64() },
	} {
		cfg := chain.Config{Chains: 1, Warmup: 10, Draws: 10, Checkpoint: t.TempDir(), Init: fromZero}
		density := func(x []float64) float64 {
			if x[0] < 0 {
				panic(fmt.Sprint("the chain never comes to ", x))
			}
			return -x[0]
		}
		mctest.Must(chain.Run(t.Context(), target.Func(1, density), drift, cfg))
		cfg.Chains, cfg.Workers, cfg.Draws, cfg.CheckpointEvery = 2, 1, 20, 7
		if _, err := chain.Run(t.Context(), target.Func(1, func(x []float64) float64 { return again(x, density(x)) }), drift, cfg); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
