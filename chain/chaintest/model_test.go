package chaintest_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/chaintest"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

type posterior = func(data []float64) (target.LogDensity, chain.Method)

// normalMean has x ~ N(0, 1) and one observation from N(x, 1).
func normalMean(p posterior) chaintest.Model {
	return chaintest.Model{
		Dim: 1, Prior: normal.exact, Posterior: p,
		Simulate: func(x []float64, r *rng.Rand) []float64 { return []float64{x[0] + r.NormFloat64()} },
	}
}

// byDraw is right for a weight of 1/2 and a variance of 1/2.
func byDraw(weight, variance float64) chaintest.Model {
	return normalMean(func(data []float64) (target.LogDensity, chain.Method) {
		return target.Space(1), blocks(gibbs.Block{Coords: []int{0}, Draw: func(dst, _ []float64, r *rng.Rand) {
			dst[0] = weight*data[0] + math.Sqrt(variance)*r.NormFloat64()
		}})
	})
}

// byDensity is right if it counts the observation once.
func byDensity(count float64, m func(data []float64) chain.Method) chaintest.Model {
	return normalMean(func(data []float64) (target.LogDensity, chain.Method) {
		return target.GradFunc(1, func(grad, x []float64) float64 {
			residual := data[0] - x[0]
			grad[0] = count*residual - x[0]
			return -(x[0]*x[0] + count*residual*residual) / 2
		}), m(data)
	})
}

func always(m chain.Method) func([]float64) chain.Method {
	return func([]float64) chain.Method { return m }
}

// upperLimit has x ~ Exp(1), sampled as its logarithm, and one observation that is
// uniform below x, so that the support depends on the data.
var upperLimit = chaintest.Model{
	Dim: 1, Prior: logScale.exact,
	Simulate: func(x []float64, r *rng.Rand) []float64 { return []float64{math.Exp(x[0]) * r.Float64()} },
	Posterior: func(data []float64) (target.LogDensity, chain.Method) {
		return target.Bounded(target.Func(1, func(x []float64) float64 {
			if x[0] < data[0] {
				return math.Inf(-1)
			}
			return -x[0] - math.Log(x[0])
		}), target.Bounds{0: target.Positive()}), gibbs.Sampler{}
	},
}

func TestGewekeAndCalibration(t *testing.T) {
	biased, stuck := chaintest.ErrBiased, chaintest.ErrStuck
	for _, c := range []struct {
		name                string
		model               chaintest.Model
		geweke, calibration error
	}{
		{"a conditional", byDraw(0.5, 0.5), nil, nil},
		{"NUTS", byDensity(1, always(hmc.NUTS{})), nil, nil},
		{"options from the data", byDensity(1, func(data []float64) chain.Method { return gibbs.Slice{Width: 2 + math.Abs(data[0])} }), nil, nil},
		{"a transformed target", upperLimit, nil, nil},
		{"a variance for a standard deviation", byDraw(0.5, 0.125), biased, biased},
		{"a density that counts the data four times", byDensity(4, always(gibbs.Sampler{})), biased, biased},
		{"a sampler that ignores the data", byDensity(1, always(scaledNormal(0, 1))), biased, biased},
		{"a conditional that ignores the data", byDraw(0, 1), biased, nil},
		{"a right kernel that does not converge", byDensity(1, always(metropolis(proposal.Gaussian(0.02)))), nil, biased},
		{"a kernel that never moves", normalMean(func([]float64) (target.LogDensity, chain.Method) {
			return target.Space(1), stepFunc(func(*chain.State, *rng.Rand) {})
		}), stuck, stuck},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := chaintest.Geweke(t.Context(), c.model, chaintest.Config{Seed: mctest.Seed(6), Trials: 2000}); !errors.Is(err, c.geweke) {
				t.Errorf("Geweke gave %v, want %v", err, c.geweke)
			}
			if err := chaintest.Calibration(t.Context(), c.model, chaintest.Config{Seed: mctest.Seed(7), Warmup: 30, Steps: 20}); !errors.Is(err, c.calibration) {
				t.Errorf("Calibration gave %v, want %v", err, c.calibration)
			}
		})
	}
}

func TestBadModelsAreRefused(t *testing.T) {
	changed := func(change func(m *chaintest.Model)) chaintest.Model {
		m := byDraw(0.5, 0.5)
		change(&m)
		return m
	}
	returning := func(density target.LogDensity, m chain.Method) chaintest.Model {
		return normalMean(func([]float64) (target.LogDensity, chain.Method) { return density, m })
	}
	for _, test := range []func(context.Context, chaintest.Model, chaintest.Config) error{chaintest.Geweke, chaintest.Calibration} {
		for words, m := range map[string]chaintest.Model{
			"Model.Dim is 0":           {},
			"all three are needed":     changed(func(m *chaintest.Model) { m.Simulate = nil }),
			"Prior left NaN in dst[1]": changed(func(m *chaintest.Model) { m.Dim, m.Prior = 2, exponential.exact }),
			"NaN as data[0]": changed(func(m *chaintest.Model) {
				m.Simulate = func([]float64, *rng.Rand) []float64 { return []float64{math.NaN()} }
			}),
			"target is nil":   returning(nil, gibbs.Sampler{}),
			"method is nil":   returning(normal.target, nil),
			"has dimension 2": returning(banana.target, gibbs.Sampler{}),
			"Draw left NaN":   byDraw(0.5, -1),
		} {
			mctest.Error(t, test(t.Context(), m, chaintest.Config{}), chain.ErrInvalid, words)
		}
		mctest.Error(t, test(t.Context(), upperLimit, chaintest.Config{Steps: -1}), chain.ErrInvalid, "Steps")
		mctest.Error(t, test(t.Context(), returning(exponential.target, gibbs.Sampler{}), chaintest.Config{}), chaintest.ErrBiased, "that generated its data")
	}
	ragged := changed(func(m *chaintest.Model) {
		m.Simulate = func(_ []float64, r *rng.Rand) []float64 { return make([]float64, 1+r.IntN(2)) }
	})
	mctest.Error(t, chaintest.Geweke(t.Context(), ragged, chaintest.Config{}), chain.ErrInvalid, "one length")
}
