package gibbs_test

import (
	"math"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

type outermostKernel struct{ chain.Kernel }

func (outermostKernel) Outermost() {}

func TestBadOptionsAreRefusedBeforeAnyStep(t *testing.T) {
	both := normalBlock(0, 0)
	both.Method = walk
	outermost := methodFunc(func(target.LogDensity) (chain.Kernel, error) { return outermostKernel{}, nil })
	for words, m := range map[string]chain.Method{
		"coordinate 1 is in no block":         sampler(on(nil, 0)),
		"Blocks[1].Coords is empty":           sampler(on(nil, 0, 1), gibbs.Block{}),
		"has 2, and the coordinates are 0":    sampler(on(nil, 1, 2)),
		"Blocks[0].Coords has -1":             sampler(on(nil, -1)),
		"has 1 twice":                         sampler(on(nil, 1, 0, 1)),
		"both a Draw and a Method":            sampler(both, on(nil, 1)),
		"Method is a nil *hmc.NUTS":           sampler(on((*hmc.NUTS)(nil), 0, 1)),
		"outermost":                           sampler(on(outermost, 0, 1)),
		"the target that a Gibbs block makes": sampler(on(sampler(normalBlock(0, 0), on(nil, 1)), 0, 1)),
		"(in gibbs Blocks[1])":                sampler(on(nil, 0), on(hmc.NUTS{MaxDepth: -1}, 1)),
		"Slice.Width is -1":                   gibbs.Slice{Width: -1},
		"Slice.Width is NaN":                  gibbs.Slice{Width: math.NaN()},
		"Slice.Width is +Inf":                 gibbs.Slice{Width: math.Inf(1)},
		"Slice.MaxSteps is -1":                gibbs.Slice{MaxSteps: -1},
		"Discrete.Min is 3":                   gibbs.Discrete{Min: 3},
		"Max must be from Min":                gibbs.Discrete{Min: math.MinInt, Max: math.MaxInt},
		"Inversion.Lower is 1":                gibbs.Inversion{Lower: 1},
		"Inversion.Upper is NaN":              gibbs.Inversion{Upper: math.NaN()},
	} {
		res, err := chain.Run(t.Context(), zoo.Banana(), m, chain.Config{})
		mctest.Error(t, err, chain.ErrInvalid, words)
		if res != nil {
			t.Errorf("%s: the run began", words)
		}
	}
	for _, m := range []chain.Method{gibbs.Sampler{}, gibbs.Slice{}} {
		_, err := m.NewKernel(nil)
		mctest.Error(t, err, chain.ErrInvalid, "nil")
	}
}

func TestMissingAbilitiesAreNamed(t *testing.T) {
	drawn := normalBlock(0, 0)
	for _, m := range []chain.Method{gibbs.Sampler{}, gibbs.Discrete{}, gibbs.Inversion{}, gibbs.AdaptiveRejection{}, sampler(drawn, on(walk, 1))} {
		_, err := chain.Run(t.Context(), target.Space(2), m, chain.Config{Init: from(0, 0)})
		mctest.Error(t, err, target.ErrNoDensity, "LogProb")
	}
	_, err := chain.Run(t.Context(), target.Space(2), sampler(drawn, normalBlock(1, 0)), chain.Config{})
	mctest.Error(t, err, chain.ErrNoStart, "Init")

	_, err = sampler(drawn, on(hmc.NUTS{}, 1)).NewKernel(target.Func(2, zoo.Banana().LogProb))
	mctest.Error(t, err, target.ErrNoGradient, "Blocks[1]")

	_, err = sampler(drawn, gibbs.Block{Coords: []int{1}, Method: hmc.NUTS{}, LogProb: pair.LogProb}).NewKernel(pair)
	mctest.Error(t, err, target.ErrNoGradient, "Blocks[1]", "leave LogProb out")

	posterior := target.NewPosterior(target.Normal([]float64{0, 0}, 1), zoo.Banana())
	_, err = sampler(drawn, on(mh.PCN{}, 1)).NewKernel(posterior)
	mctest.Error(t, err, target.ErrNoPrior, "Blocks[1]", "mh.PCN on the whole target")

	for _, b := range []gibbs.Block{drawn, withoutDraw(drawn)} {
		_, err = sampler(on(nil, 1), b).NewKernel(&tempered{zoo.Banana(), 1})
		mctest.Error(t, err, chain.ErrInvalid, "Blocks[1]", "tempering")
	}
}

func TestBadDrawsAndDensitiesEndTheRun(t *testing.T) {
	drawing := func(values ...float64) gibbs.Block {
		return gibbs.Block{Coords: []int{1, 0}, Draw: func(dst, _ []float64, _ *rng.Rand) { copy(dst, values) }}
	}
	flat := target.Func(2, func(x []float64) float64 { return -x[0] * x[0] })
	for _, c := range []struct {
		density target.LogDensity
		method  chain.Method
		words   string
	}{
		{target.Space(2), sampler(drawing(math.NaN(), 1)), "Blocks[0].Draw left NaN in dst[0], for coordinate 1"},
		{target.Space(2), sampler(drawing(1, math.Inf(1))), "+Inf in dst[1]"},
		{target.Space(2), sampler(drawing(1)), "must set every element"},
		{zoo.TwoSquares(), sampler(drawing(5, 5), on(walk, 0)), "density of Blocks[1] is zero or NaN at x = [5 5]"},
		{zoo.TwoSquares(), sampler(on(gibbs.Discrete{Min: 2, Max: 4}, 0, 1)), "every value of coordinate 0 from Discrete.Min = 2"},
		{flat, gibbs.Inversion{}, "conditional of coordinate 1"},
		{flat, gibbs.AdaptiveRejection{}, "failed on coordinate 1"},
	} {
		_, err := chain.Run(t.Context(), c.density, c.method, chain.Config{Seed: mctest.Seed(1), Init: from(0.5, 0.5)})
		mctest.Error(t, err, chain.ErrInvalid, c.words)
	}
	_, err := chain.Run(t.Context(), flat, gibbs.Sampler{}, chain.Config{Seed: mctest.Seed(1)})
	mctest.Error(t, err, target.ErrImproper, "does not fall off along coordinate 1")
}

// A conditional written for sigma would silently be taken for one of log sigma.
func TestHandWrittenBlocksOnTransformedCoordinatesMustSaySo(t *testing.T) {
	bounded := target.Bounded(pair, target.Bounds{1: target.Positive()})
	run := func(blocks ...gibbs.Block) error {
		_, err := chain.Run(t.Context(), bounded, sampler(blocks...), chain.Config{Seed: mctest.Seed(1), Warmup: 5, Draws: 20, Init: from(0, 0)})
		return err
	}
	for _, b := range []gibbs.Block{normalBlock(1, 0), withoutDraw(normalBlock(1, 0))} {
		mctest.Error(t, run(normalBlock(0, 0), b), chain.ErrInvalid, "Blocks[1]", "coordinate 1", "Unconstrained")
		b.Unconstrained = true
		if err := run(normalBlock(0, 0), b); err != nil {
			t.Error(err)
		}
	}
}
