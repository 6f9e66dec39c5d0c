package chain_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func kinds(findings []diagnostics.Finding) (kinds []string) {
	for _, f := range findings {
		kinds = append(kinds, f.Kind)
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// walkAnd walks the first of two coordinates, and proposes what second says for the other.
func walkAnd(second func(x float64, r *rng.Rand) float64) chain.Method {
	return mh.Metropolis{Proposal: proposal.Func(func(dst, x []float64, r *rng.Rand) float64 {
		dst[0], dst[1] = x[0]+2*r.NormFloat64(), second(x[1], r)
		return 0
	})}
}

var leavesAlone = walkAnd(func(x float64, _ *rng.Rand) float64 { return x })

func TestCoordinateThatNeverMovesIsFoundHoweverLittleIsKept(t *testing.T) {
	for name, c := range map[string]struct {
		problem
		start float64
	}{
		"left alone":         {problem{zoo.StdNormal(2), leavesAlone}, 5},
		"at a fraction":      {problem{zoo.StdNormal(2), leavesAlone}, 0.3},
		"at a narrow peak":   {problem{zoo.Normal(1, 0.01), leavesAlone}, 0},
		"always given 0":     {problem{zoo.StdNormal(2), walkAnd(func(float64, *rng.Rand) float64 { return 0 })}, 0},
		"bounded":            {problem{target.Bounded(zoo.StdNormal(2), target.Bounds{1: target.Positive()}), leavesAlone}, 0},
		"a step of rounding": {problem{zoo.StdNormal(2), mh.Metropolis{Proposal: proposal.Gaussian(2, 1e-20)}}, 1},
	} {
		for _, cfg := range []chain.Config{{}, {Keep: []string{"x[1]"}}, {MomentsOnly: true}, {Until: chain.Until{ESS: 100}}} {
			cfg.Init, cfg.Seed, cfg.Draws = [][]float64{{0, c.start}}, mctest.Seed(1), 1000
			res, err := chain.Run(t.Context(), c.target, c.method, cfg)
			if cfg.Until.ESS > 0 {
				mctest.Error(t, err, chain.ErrNotReached, "never moved x[2]")
			}
			i := slices.IndexFunc(res.Findings(), func(f diagnostics.Finding) bool { return f.Kind == "unmoved" })
			if i < 0 || res.Findings()[i].Advice == "" {
				t.Errorf("%s, under %+v: %s", name, cfg, res.Summary().Verdict())
			}
		}
	}
}

func TestUntilIsNotMetByAFewValues(t *testing.T) {
	threeValues := walkAnd(func(_ float64, r *rng.Rand) float64 { return math.Sin(float64(1 + r.IntN(3))) })
	_, err := chain.Run(t.Context(), zoo.StdNormal(2), threeValues, chain.Config{Draws: 3000, Until: chain.Until{ESS: 100}, Seed: mctest.Seed(1)})
	mctest.Error(t, err, chain.ErrNotReached, "x[2] has taken only a few values")
}

func TestDiscreteCoordinateThatIsCertainIsNoFault(t *testing.T) {
	beside := func(f func(k float64) float64) target.LogDensity {
		return target.Func(2, func(x []float64) float64 { return f(x[1]) - x[0]*x[0]/2 })
	}
	blocks := func(b gibbs.Block) gibbs.Sampler {
		b.Coords = []int{1}
		first := gibbs.Block{Coords: []int{0}, Draw: func(dst, _ []float64, r *rng.Rand) { dst[0] = r.NormFloat64() }}
		return gibbs.Sampler{Blocks: []gibbs.Block{first, b}}
	}
	indicator := beside(func(z float64) float64 { return 30 * z }) // and higher still at 2
	scan := blocks(gibbs.Block{Method: gibbs.Discrete{Min: 0, Max: 1}})
	scan.RandomScan = true
	for name, c := range map[string]struct {
		problem
		start float64
	}{
		"an indicator":     {problem{indicator, blocks(gibbs.Block{Method: gibbs.Discrete{Min: 0, Max: 1}})}, 0},
		"in a random scan": {problem{indicator, scan}, 0},
		"flipped":          {problem{indicator, walkAnd(func(z float64, r *rng.Rand) float64 { return math.Abs(z - float64(r.IntN(2))) })}, 0},
		"a spin":           {problem{indicator, walkAnd(func(z float64, r *rng.Rand) float64 { return z * float64(2*r.IntN(2)-1) })}, -1},
		"an index from 1":  {problem{beside(func(k float64) float64 { return []float64{0, -40, -50}[int(k)-1] }), blocks(gibbs.Block{Method: gibbs.Discrete{Min: 1, Max: 3}})}, 2},
		"with no density":  {problem{target.Space(2), blocks(gibbs.Block{Draw: func(dst, _ []float64, _ *rng.Rand) { dst[0] = 37 }})}, 5},
	} {
		cfg := chain.Config{Init: [][]float64{{0, c.start}}, Seed: mctest.Seed(1), Until: chain.Until{ESS: 500}}
		res, err := chain.Run(t.Context(), c.target, c.method, cfg)
		if _, sd := res.Moments(); err != nil || sd[1] != 0 || len(res.Findings()) > 0 {
			t.Errorf("%s: %v\n%s", name, err, res)
		}
	}
}
