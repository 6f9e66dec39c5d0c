package gibbs_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
	"gonum.org/v1/gonum/stat/distuv"
)

// For standard normals the lag-1 autocorrelation is 1 - E(jump²)/2. A jump is
// fresh noise, so this estimate is precise even where the chain is slow.
func TestAutocorrelationOfEachScan(t *testing.T) {
	for _, c := range []struct {
		rho, want float64
		random    bool
	}{{0.99, 0.9801, false}, {0.5, 0.25, false}, {0.99, 0.99005, true}, {0.5, 0.625, true}} {
		m := gibbs.Sampler{Blocks: []gibbs.Block{normalBlock(0, c.rho), normalBlock(1, c.rho)}, RandomScan: c.random}
		res := longRun(t, target.Space(2), m, 40_000, from(0, 0))
		for i := range 2 {
			chains := res.Param(i)
			for k, x := range chains {
				for n := range x[1:] {
					x[n] = 1 - (x[n+1]-x[n])*(x[n+1]-x[n])/2
				}
				chains[k] = x[:len(x)-1]
			}
			moments.Mean(t, "the lag-1 autocorrelation", chains, c.want, 0.04*(1-c.want))
		}
	}
}

func TestBlocksHaveTheRightMoments(t *testing.T) {
	pair, three := zoo.Correlated(0.5, 1, 1), zoo.Correlated(0.5, 1, 2, 3)
	// Given the middle one, the outer coordinates are independent.
	outer := gibbs.Block{Coords: []int{2, 0}, Draw: func(dst, x []float64, r *rng.Rand) {
		for i, sd := range []float64{3, 1} {
			dst[i] = distuv.Normal{Mu: sd * x[1] / 4, Sigma: sd * math.Sqrt(0.75), Src: r}.Rand()
		}
	}}
	for _, c := range []struct {
		name    string
		density *zoo.Density
		target  target.LogDensity
		method  chain.Method
		draws   int
	}{
		{"draws alone", pair, target.Space(2), sampler(normalBlock(0, 0.5), normalBlock(1, 0.5)), 12_000},
		{"a conditional density alone", pair, target.Space(2), sampler(normalBlock(0, 0.5), withoutDraw(normalBlock(1, 0.5))), 12_000},
		{"Metropolis within Gibbs", pair, pair, sampler(normalBlock(0, 0.5), on(walk, 1)), 80_000},
		{"random scan with no blocks", pair, pair, gibbs.Sampler{RandomScan: true}, 45_000},
		{"a drawn block and NUTS", three, three, sampler(outer, on(hmc.NUTS{}, 1)), 40_000},
		{"overlapping and nested blocks", three, three, sampler(on(sampler(on(walk, 1), on(nil, 0)), 2, 1), on(nil, 0, 1)), 16_000},
	} {
		t.Run(c.name, func(t *testing.T) {
			res := longRun(t, c.target, c.method, c.draws, from(c.density.Mean...))
			moments.Check(t, res, c.density.Mean, c.density.Variance)
		})
	}
}

// labelled has a label k of 0 or 1 with probabilities 0.3 and 0.7, and x ~ N(k, 1).
var labelled = target.Func(2, func(x []float64) float64 {
	return math.Log(0.3+0.4*x[0]) - (x[1]-x[0])*(x[1]-x[0])/2
})

func TestDiscreteParameter(t *testing.T) {
	drawn := gibbs.Block{Coords: []int{0}, Draw: func(dst, x []float64, r *rng.Rand) {
		odds := 0.7 / 0.3 * math.Exp(x[1]-0.5)
		dst[0] = distuv.Bernoulli{P: odds / (1 + odds), Src: r}.Rand()
	}}
	for name, label := range map[string]gibbs.Block{"drawn": drawn, "enumerated": on(gibbs.Discrete{}, 0)} {
		t.Run(name, func(t *testing.T) {
			res := longRun(t, labelled, sampler(label, on(nil, 1)), 12_000, from(0, 0))
			moments.Check(t, res, []float64{0.7, 0.7}, []float64{0.21, 1.21})
		})
	}
}

func TestConditionalsWorkOnTheScaleOfLogProb(t *testing.T) {
	positive := target.WithNames(target.Bounded(zoo.Exponential(), target.Bounds{0: target.Positive()}), "wait")
	logOfDraw := gibbs.Block{Coords: []int{0}, Unconstrained: true, Draw: func(dst, _ []float64, r *rng.Rand) { dst[0] = math.Log(r.ExpFloat64()) }}
	moments.Check(t, longRun(t, positive, sampler(logOfDraw, on(nil, 0)), 20_000, nil), []float64{1}, []float64{1})
}

func TestTwoSquaresTrapAChainAndTheSummarySaysSo(t *testing.T) {
	starts := [][]float64{{-0.5, -0.5}, {0.5, 0.5}}
	for _, m := range []chain.Method{gibbs.Sampler{}, gibbs.Inversion{Lower: -1, Upper: 1}} {
		res := mctest.Must(chain.Run(t.Context(), zoo.TwoSquares(), m, chain.Config{Seed: mctest.Seed(4), Chains: 2, Warmup: 20, Draws: 200, Init: starts}))
		x := res.Param(0)
		if slices.Max(x[0]) > 0 || slices.Min(x[1]) < 0 || slices.Min(x[0]) > -0.9 {
			t.Errorf("%T: a chain left its square, or did not fill it", m)
		}
		if rhat := diagnostics.RHat(x); !(rhat > 1.5) || res.Summary().OK() {
			t.Errorf("%T: R-hat is %g, and the summary reads\n%v", m, rhat, res.Summary())
		}
	}
}

func TestRange(t *testing.T) {
	if got := gibbs.Range(2, 5); !slices.Equal(got, []int{2, 3, 4}) || len(gibbs.Range(5, 2)) != 0 {
		t.Errorf("Range(2, 5) = %v and Range(5, 2) = %v", got, gibbs.Range(5, 2))
	}
}

// Whatever the blocks, a random scan's step changes the coordinates of just one.
func TestRandomScanMovesOneBlock(t *testing.T) {
	r := rng.New(mctest.Seed(5))
	for range 10 {
		dim := 2 + r.IntN(6)
		coords := gibbs.Range(0, dim)
		r.Shuffle(dim, func(i, j int) { coords[i], coords[j] = coords[j], coords[i] })
		m := gibbs.Sampler{RandomScan: true}
		for group := range slices.Chunk(coords, 1+r.IntN(dim)) {
			m.Blocks = append(m.Blocks, on(nil, group...))
		}
		s, step := warmStep(t, zoo.StdNormal(dim), m, make([]float64, dim)...)
		for range 20 {
			before := slices.Clone(s.X())
			step()
			changed := slices.DeleteFunc(slices.Clone(coords), func(i int) bool { return s.X()[i] == before[i] })
			if !slices.ContainsFunc(m.Blocks, func(b gibbs.Block) bool { return slices.Equal(b.Coords, changed) }) {
				t.Fatalf("a step changed the coordinates %v, which are not one block of %v", changed, m.Blocks)
			}
		}
	}
}
