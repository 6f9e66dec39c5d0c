package gibbs_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

var walk = mh.Metropolis{Proposal: proposal.Gaussian(1)}

func sampler(blocks ...gibbs.Block) gibbs.Sampler { return gibbs.Sampler{Blocks: blocks} }

func on(m chain.Method, coords ...int) gibbs.Block { return gibbs.Block{Coords: coords, Method: m} }

// normalBlock is coordinate i of two standard normals with correlation rho.
func normalBlock(i int, rho float64) gibbs.Block {
	sd := math.Sqrt(1 - rho*rho)
	return gibbs.Block{
		Coords:  []int{i},
		Draw:    func(dst, x []float64, r *rng.Rand) { dst[0] = rho*x[1-i] + sd*r.NormFloat64() },
		LogProb: func(x []float64) float64 { z := (x[i] - rho*x[1-i]) / sd; return -z * z / 2 },
	}
}

func withoutDraw(b gibbs.Block) gibbs.Block {
	b.Draw = nil
	return b
}

func from(x ...float64) [][]float64 { return [][]float64{x} }

// longRun is a statistical run of four chains, which -short skips.
func longRun(t *testing.T, density target.LogDensity, m chain.Method, draws int, init [][]float64) *chain.Result {
	t.Helper()
	if testing.Short() {
		t.Skip("a long run")
	}
	res, err := chain.Run(t.Context(), density, m, chain.Config{Seed: mctest.Seed(1), Draws: draws, Init: init})
	if err != nil {
		t.Fatal(err)
	}
	return res
}

// counted counts the calls of a density's LogProb, for a run of one chain.
type counted struct {
	target.LogDensity
	calls int
}

func (c *counted) LogProb(x []float64) float64 {
	c.calls++
	return c.LogDensity.LogProb(x)
}

// warmStep returns a state, and a function that makes one step on it after m's warm-up.
func warmStep(tb testing.TB, density target.LogDensity, m chain.Method, start ...float64) (*chain.State, func() chain.Stats) {
	tb.Helper()
	res, err := chain.Run(tb.Context(), density, m, chain.Config{Chains: 1, Seed: mctest.Seed(2), Draws: 1, Init: from(start...)})
	if err != nil {
		tb.Fatal(err)
	}
	k, s, r, stats := res.Kernel(0), chain.NewState(density), rng.New(mctest.Seed(3)), new(chain.Stats)
	s.Set(res.Chain(0).RawRowView(0))
	return s, func() chain.Stats {
		if err := chain.Step(stats, k, s, r); err != nil {
			tb.Fatal(err)
		}
		return *stats
	}
}

// methodFunc is a method that a function makes the kernels of.
type methodFunc func(t target.LogDensity) (chain.Kernel, error)

func (f methodFunc) NewKernel(t target.LogDensity) (chain.Kernel, error) { return f(t) }

// tempered is a density to a power that can change between steps.
type tempered struct {
	target.LogDensity
	power float64
}

func (t *tempered) LogProb(x []float64) float64 { return t.power * t.LogDensity.LogProb(x) }
func (t *tempered) Derivation() string          { return "tempering" }
