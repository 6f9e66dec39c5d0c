package chain_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/internal/codec"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/moments"
	"github.com/ergodic-go/ergodic/internal/dev/mctest/resume"
	"github.com/ergodic-go/ergodic/mh"
	"github.com/ergodic-go/ergodic/proposal"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/zoo"
)

// spyPart is a method and its own kernel, which records what a composition asks of it.
type spyPart struct {
	wants   int
	reports chain.Stats
	onStep  func() error

	steps, announced, ended int
}

func (p *spyPart) NewKernel(target.LogDensity) (chain.Kernel, error) { return p, nil }

func (p *spyPart) Report(dst *chain.Stats) { *dst = p.reports }
func (p *spyPart) DefaultWarmup() int      { return p.wants }
func (p *spyPart) BeginWarmup(steps int)   { p.announced = steps }
func (p *spyPart) EndWarmup()              { p.ended++ }

func (p *spyPart) Step(*chain.State, *rng.Rand) error {
	p.steps++
	if p.onStep != nil {
		return p.onStep()
	}
	return nil
}

type outermostPart struct{ spyPart }

func (p *outermostPart) NewKernel(target.LogDensity) (chain.Kernel, error) { return p, nil }
func (p *outermostPart) Outermost()                                        {}

type partWithoutKernel struct{}

func (partWithoutKernel) NewKernel(target.LogDensity) (chain.Kernel, error) { return nil, nil }

func walkPart(scale float64) chain.Method { return mh.Metropolis{Proposal: proposal.Gaussian(scale)} }

// stepComposition makes some steps of a new kernel, and returns the last one's outcome.
func stepComposition(m chain.Method, steps int) (stats chain.Stats, err error) {
	density := zoo.StdNormal(1)
	k, s, r := mctest.Must(m.NewKernel(density)), chain.NewState(density), rng.New(mctest.Seed(1))
	for range steps {
		err = chain.Step(&stats, k, s, r)
	}
	return stats, err
}

func TestCycleStepsInOrderAndStopsAtAnError(t *testing.T) {
	var order []int
	part := func(number int, err error) chain.Method {
		return &spyPart{onStep: func() error { order = append(order, number); return err }}
	}
	failure := errors.New("third part")
	_, err := stepComposition(chain.Cycle(part(0, nil), chain.Cycle(part(1, nil), part(2, failure)), part(3, nil)), 2)
	mctest.Error(t, err, failure)
	if want := []int{0, 1, 2, 0, 1, 2}; !slices.Equal(order, want) {
		t.Errorf("the parts stepped in the order %v, want %v", order, want)
	}
}

func TestMixturePicksInProportionToWeight(t *testing.T) {
	const steps = 200_000
	for _, c := range []struct{ weights, shares []float64 }{
		{nil, []float64{0.25, 0.25, 0.25, 0.25}},
		{[]float64{0, 3, 7, 0}, []float64{0, 0.3, 0.7, 0}},
		{[]float64{1e308, 0, 1e308, 5e307}, []float64{0.4, 0, 0.4, 0.2}},
	} {
		parts := []*spyPart{{}, {}, {}, {}}
		mctest.Must(stepComposition(chain.Mixture(c.weights, parts[0], parts[1], parts[2], parts[3]), steps))
		for i, p := range c.shares {
			mctest.Within(t, "a part's share", float64(parts[i].steps)/steps, p, math.Sqrt(p*(1-p)/steps))
		}
	}
}

func TestCompositionsForwardWarmup(t *testing.T) {
	for _, c := range []struct {
		name      string
		compose   func(a, b chain.Method) chain.Method
		warmup    int
		announced [2]int
	}{
		{"cycle", func(a, b chain.Method) chain.Method { return chain.Cycle(a, b) }, 300, [2]int{300, 300}},
		{"cycle with a fixed part", func(a, b chain.Method) chain.Method { return chain.Cycle(a, b, walkPart(1)) }, 1000, [2]int{1000, 1000}},
		{"mixture", func(a, b chain.Method) chain.Method { return chain.Mixture([]float64{1, 3}, a, b) }, 800, [2]int{200, 600}},
		{"rare part", func(a, b chain.Method) chain.Method { return chain.Mixture([]float64{1e-9, 1}, a, b) }, 1600, [2]int{1, 1600}},
		{"unused part", func(a, b chain.Method) chain.Method { return chain.Mixture([]float64{0, 1}, a, b) }, 300, [2]int{1, 300}},
	} {
		a, b := &spyPart{wants: 200}, &spyPart{wants: 300}
		res := mctest.Must(chain.Run(t.Context(), zoo.StdNormal(1), c.compose(a, b), chain.Config{Chains: 1, Draws: 1}))
		if got := [2]int{a.announced, b.announced}; res.Config().Warmup != c.warmup || got != c.announced || a.ended != 1 || b.ended != 1 {
			t.Errorf("%s: a warm-up of %d, announced as %v and ended %d and %d times; want %d, %v, and once each",
				c.name, res.Config().Warmup, got, a.ended, b.ended, c.warmup, c.announced)
		}
	}
}

func TestCompositionsMergeStats(t *testing.T) {
	a := &spyPart{reports: chain.Stats{Accept: 0.2, Energy: 5, Gradients: 3, Divergent: true, DivergedAt: []float64{7}}}
	b := &spyPart{reports: chain.Stats{Accept: 0.6, Gradients: 4, NaNs: 1}}
	got := mctest.Must(stepComposition(chain.Cycle(a, b), 2))
	mctest.Close(t, "Accept", got.Accept, 0.4, 1e-15)
	if got.Gradients != 7 || got.NaNs != 1 || !got.Divergent || !slices.Equal(got.DivergedAt, []float64{7}) || got.Energy != 0 {
		t.Errorf("the cycle reported %+v", got)
	}
	if got := mctest.Must(stepComposition(chain.Mixture(nil, a, a), 2)); got.Gradients != 3 || got.Energy != 0 {
		t.Errorf("the mixture reported %+v", got)
	}
	if got := mctest.Must(stepComposition(chain.Cycle(a), 2)); got.Energy != 5 {
		t.Errorf("a cycle of one reported an energy of %g, want its part's 5", got.Energy)
	}
}

type gradientCounter struct {
	*zoo.Density
	calls int64
}

func (c *gradientCounter) LogProbGrad(grad, x []float64) float64 {
	c.calls++
	return c.Density.LogProbGrad(grad, x)
}

func TestCompositionsCountEachGradientOnce(t *testing.T) {
	counted := &gradientCounter{Density: zoo.Banana()}
	m := chain.Cycle(hmc.NUTS{}, chain.Mixture(nil, hmc.HMC{}, hmc.NUTS{}))
	res := mctest.Must(chain.Run(t.Context(), counted, m, chain.Config{Chains: 1, Warmup: 50, Draws: 50, Init: [][]float64{{0.1, 0.2}}}))
	if want := counted.calls; res.Gradients() != want {
		t.Errorf("the run counted %d gradients, and made %d", res.Gradients(), want)
	}
}

func TestCompositionsRefuseBadInput(t *testing.T) {
	walk := walkPart(1)
	for words, m := range map[string]chain.Method{
		"Cycle got no methods":         chain.Cycle(),
		"Mixture got no methods":       chain.Mixture(nil),
		"method 1 of Cycle is nil":     chain.Cycle(walk, nil),
		"method 0 of Mixture is nil":   chain.Mixture(nil, (*spyPart)(nil)),
		"neither a kernel nor":         chain.Cycle(partWithoutKernel{}),
		"3 weights for 2 methods":      chain.Mixture([]float64{1, 1, 1}, walk, walk),
		"weight 1 of Mixture is -1":    chain.Mixture([]float64{2, -1}, walk, walk),
		"weight 0 of Mixture is NaN":   chain.Mixture([]float64{math.NaN()}, walk),
		"weight 0 of Mixture is +Inf":  chain.Mixture([]float64{math.Inf(1)}, walk),
		"all zero":                     chain.Mixture([]float64{0, 0}, walk, walk),
		"-2":                           chain.Cycle(walk, walkPart(-2)),
		"must be the outermost method": chain.Cycle(walk, &outermostPart{}),
		"outermostPart":                chain.Cycle(chain.Mixture(nil, &outermostPart{})),
	} {
		_, err := chain.Run(t.Context(), zoo.StdNormal(1), m, chain.Config{})
		mctest.Error(t, err, chain.ErrInvalid, words)
	}
}

func TestCompositionsKeepTheirArguments(t *testing.T) {
	first, second := &spyPart{}, &spyPart{}
	weights, methods := []float64{1, 0}, []chain.Method{first, second}
	m := chain.Cycle(chain.Mixture(weights, methods...), chain.Cycle(methods[:1]...))
	slices.Reverse(weights)
	methods[0] = nil
	mctest.Must(stepComposition(m, 10))
	if first.steps != 20 || second.steps != 0 {
		t.Errorf("the parts took %d and %d steps, want 20 and 0", first.steps, second.steps)
	}
}

func TestCompositionsHaveTheRightMoments(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
	density := zoo.Correlated(0.7, 1, 2)
	for name, m := range map[string]chain.Method{
		"cycle":   chain.Cycle(walkPart(2), hmc.NUTS{}),
		"mixture": chain.Mixture([]float64{1, 3}, walkPart(2), hmc.NUTS{}),
	} {
		t.Run(name, func(t *testing.T) {
			res := mctest.Must(chain.Run(t.Context(), density, m, chain.Config{Seed: mctest.Seed(2), Draws: 16_000}))
			moments.Check(t, res, density.Mean, density.Variance)
			if res.Draws().Energy != nil {
				t.Error("the draws have an energy, from which the summary would compute E-BFMI")
			}
		})
	}
}

func composedMethods() map[string]chain.Method {
	return map[string]chain.Method{
		"cycle":   chain.Cycle(walkPart(0.5), hmc.NUTS{}),
		"mixture": chain.Mixture([]float64{2, 1}, walkPart(0.5), chain.Cycle(hmc.HMC{}, walkPart(1))),
	}
}

func TestCompositionsResume(t *testing.T) {
	for name, m := range composedMethods() {
		t.Run(name, func(t *testing.T) { resume.Check(t, zoo.Banana(), m, []float64{0.1, 0.2}) })
	}
}

func TestCompositionsRefuseAnotherState(t *testing.T) {
	saver := func(m chain.Method) codec.Saver { return mctest.Must(m.NewKernel(zoo.Banana())).(codec.Saver) }
	nuts := hmc.NUTS{}
	saved := mctest.Must(saver(chain.Mixture([]float64{1, 3}, nuts, nuts)).MarshalBinary())
	for words, m := range map[string]chain.Method{
		"chain.Cycle":       chain.Cycle(nuts, nuts),
		"number of methods": chain.Mixture(nil, nuts),
		"share":             chain.Mixture(nil, nuts, nuts),
		"kernel":            chain.Mixture([]float64{1, 3}, nuts, &spyPart{}),
	} {
		mctest.Error(t, saver(m).UnmarshalBinary(saved), codec.ErrMismatch, words)
	}
	_, err := saver(chain.Cycle(&spyPart{})).MarshalBinary()
	mctest.Error(t, err, chain.ErrInvalid, "cannot save its tuning")
}

// warmComposition returns a function that makes one step of m after its warm-up.
func warmComposition(tb testing.TB, m chain.Method) (step func()) {
	density, start := zoo.Banana(), []float64{0.1, 0.2}
	k := mctest.Must(chain.Run(tb.Context(), density, m, chain.Config{Chains: 1, Draws: 100})).Kernel(0)
	s, r, stats := chain.NewState(density), rng.New(1), new(chain.Stats)
	s.Set(start)
	return func() {
		if err := chain.Step(stats, k, s, r); err != nil {
			tb.Fatal(err)
		}
	}
}

func TestCompositionsStepWithoutAllocating(t *testing.T) {
	for name, m := range composedMethods() {
		if allocs := testing.AllocsPerRun(200, warmComposition(t, m)); allocs != 0 {
			t.Errorf("%s: a step allocates %g times", name, allocs)
		}
	}
}

// BenchmarkComposition shows what composing adds to the cheapest of steps.
func BenchmarkComposition(b *testing.B) {
	walk := walkPart(0.5)
	for _, c := range []struct {
		name   string
		method chain.Method
	}{{"walk", walk}, {"cycle of two", chain.Cycle(walk, walk)}, {"mixture of two", chain.Mixture(nil, walk, walk)}} {
		b.Run(c.name, func(b *testing.B) {
			step := warmComposition(b, c.method)
			b.ReportAllocs()
			for b.Loop() {
				step()
			}
		})
	}
}
