package chain_test

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/tempering"
	"github.com/ergodic-go/ergodic/gibbs"
	"github.com/ergodic-go/ergodic/importance/smc"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// able is a method whose kernels have every optional ability, and count its uses.
type able struct{ begun, ended, changed, restored, climbed atomic.Int64 }

type ableKernel struct{ *able }

const ableNote, ableWarmup = "A part's own warning.", 3000

func (m *able) NewKernel(target.LogDensity) (chain.Kernel, error) { return ableKernel{m}, nil }

func (k ableKernel) Step(*chain.State, *rng.Rand) error { return nil }
func (k ableKernel) DefaultWarmup() int                 { return ableWarmup }
func (k ableKernel) BeginWarmup(int)                    { k.begun.Add(1) }
func (k ableKernel) EndWarmup()                         { k.ended.Add(1) }
func (k ableKernel) Climb(*chain.State, *rng.Rand)      { k.climbed.Add(1) }
func (k ableKernel) TargetChanged()                     { k.changed.Add(1) }
func (k ableKernel) Notes() []string                    { return []string{ableNote} }
func (k ableKernel) Report(dst *chain.Stats)            { dst.Saturated = true }
func (k ableKernel) MarshalBinary() ([]byte, error)     { return []byte("tuning"), nil }

func (k ableKernel) UnmarshalBinary(data []byte) error {
	if string(data) == "tuning" {
		k.restored.Add(1)
	}
	return nil
}

// embedding is a user's own composition.
type embedding struct {
	chain.Parts
	inner chain.Method
}

func (m embedding) NewKernel(t target.LogDensity) (k chain.Kernel, err error) {
	m.Parts, err = chain.NewParts(t, m.inner)
	return m, err
}

func (m embedding) Step(s *chain.State, r *rng.Rand) error { return m.Parts[0].Step(s, r) }
func (m embedding) Report(dst *chain.Stats)                { m.Parts[0].(chain.Reporter).Report(dst) }
func (m embedding) MarshalBinary() ([]byte, error)         { return m.Parts[0].(ableKernel).MarshalBinary() }
func (m embedding) UnmarshalBinary(data []byte) error {
	return m.Parts[0].(ableKernel).UnmarshalBinary(data)
}

func inBlocks(m chain.Method) []gibbs.Block {
	return []gibbs.Block{{Coords: []int{0}}, {Coords: []int{1}, Method: m}}
}

var compositions = map[string]func(chain.Method) chain.Method{
	"cycle":       func(m chain.Method) chain.Method { return chain.Cycle(walkPart(1), m) },
	"mixture":     func(m chain.Method) chain.Method { return chain.Mixture(nil, m, walkPart(1)) },
	"Gibbs":       func(m chain.Method) chain.Method { return gibbs.Sampler{Blocks: inBlocks(m)} },
	"random scan": func(m chain.Method) chain.Method { return gibbs.Sampler{Blocks: inBlocks(m), RandomScan: true} },
	"tempering":   func(m chain.Method) chain.Method { return tempering.Parallel{Method: m, Rungs: 3} },
	"a user's":    func(m chain.Method) chain.Method { return embedding{inner: m} },
	"nested": func(m chain.Method) chain.Method {
		return tempering.Parallel{Method: chain.Cycle(gibbs.Sampler{Blocks: inBlocks(chain.Mixture(nil, m))}), Rungs: 3}
	},
}

func normalPosterior() target.LogDensity {
	return target.NewPosterior(target.Normal([]float64{0, 0}, 1), target.Func(2, func(x []float64) float64 { return -x[0] * x[0] }))
}

func TestEveryCompositionPassesOnEveryAbility(t *testing.T) {
	for name, compose := range compositions {
		t.Run(name, func(t *testing.T) {
			part, cfg := new(able), chain.Config{Chains: 1, Draws: 50, Seed: mctest.Seed(1)}
			res := mctest.Must(chain.Run(t.Context(), normalPosterior(), compose(part), cfg))
			adapted := part.begun.Load() > 0 && part.ended.Load() == part.begun.Load()
			_, searchesItself := compose(part).(tempering.Parallel)
			changedUnasked := part.changed.Load() > 0

			cfg.WarmStart, cfg.Warmup = mctest.Must(res.WarmStart()), chain.NoWarmup
			part.restored.Store(0)
			mctest.Must(chain.Run(t.Context(), normalPosterior(), compose(part), cfg))
			_, err := chain.Run(t.Context(), normalPosterior(), compose(&outermostPart{}), chain.Config{})

			for ability, passed := range map[string]bool{
				"Adapter":   adapted && res.Config().Warmup >= ableWarmup,
				"Climber":   part.climbed.Load() > 0 || searchesItself,
				"Reporter":  slices.ContainsFunc(res.Stats(0), func(s chain.Stats) bool { return s.Saturated }),
				"Noter":     strings.Count(res.Summary().Verdict(), ableNote) == 1,
				"Cacher":    part.changed.Load() > 0 && !changedUnasked,
				"saving":    part.restored.Load() > 0,
				"Outermost": err != nil && strings.Contains(err.Error(), "outermost"),
			} {
				if !passed {
					t.Errorf("%s is not passed on", ability)
				}
			}
		})
	}
}

func TestSMCPassesOnItsKernelsAbilities(t *testing.T) {
	part := new(able)
	res := mctest.Must(smc.Run(t.Context(), normalPosterior(), part, smc.Config{Particles: 50, Runs: 4, Moves: 1}))
	if part.begun.Load() == 0 || part.ended.Load() != part.begun.Load() || part.restored.Load() == 0 || !slices.Contains(res.Notes(), ableNote) {
		t.Errorf("warm-up began %d times and ended %d, tuning was restored %d times, and the notes are %q", part.begun.Load(), part.ended.Load(), part.restored.Load(), res.Notes())
	}
	_, err := smc.Run(t.Context(), normalPosterior(), &outermostPart{}, smc.Config{})
	mctest.Error(t, err, chain.ErrInvalid, "outermost")
}
