package chain

import (
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/internal/watch"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// Parts are the kernels within a composition. Its methods pass each call on to the
// parts that take it, so a kernel that embeds Parts is an [Adapter], a [Climber], a
// [Finder], a [Noter] and a [Cacher], and loses none of its parts' tuning or warnings.
// It is left to step them, with [Step], and to report and save what it does.
type Parts []Kernel

// NewParts builds each method's kernel on t. It refuses one that is [Outermost].
func NewParts(t target.LogDensity, methods ...Method) (Parts, error) {
	parts := make(Parts, len(methods))
	for i, m := range methods {
		k, err := newKernel(m, t)
		if err != nil {
			return nil, err
		}
		if _, refused := k.(Outermost); refused {
			return nil, errs.Invalidf("chain: %T must be the outermost method, not part of a cycle, a mixture, a Gibbs block or tempering; put the composition inside it", m)
		}
		parts[i] = k
	}
	return parts, nil
}

func newKernel(m Method, t target.LogDensity) (Kernel, error) {
	if errs.IsNil(m) {
		return nil, errs.Invalidf("chain: the method is nil")
	}
	k, err := m.NewKernel(t)
	if err == nil && errs.IsNil(k) {
		return nil, errs.Invalidf("chain: the NewKernel of %T returned neither a kernel nor an error", m)
	}
	return k, err
}

// each calls do with every part that has the ability.
func each[Ability Kernel](p Parts, do func(Ability)) {
	for _, k := range p {
		if able, ok := k.(Ability); ok {
			do(able)
		}
	}
}

// DefaultWarmup returns the most steps that any [Adapter] asks for, or 0 if there is none.
func (p Parts) DefaultWarmup() (steps int) {
	each(p, func(k Adapter) { steps = max(steps, k.DefaultWarmup()) })
	return steps
}

// BeginWarmup starts the tuning of every [Adapter].
func (p Parts) BeginWarmup(steps int) { each(p, func(k Adapter) { k.BeginWarmup(steps) }) }

// EndWarmup fixes the tuning of every [Adapter].
func (p Parts) EndWarmup() { each(p, Adapter.EndWarmup) }

// Climb lets every [Climber] optimise s in turn, and again while one part's move, such
// as a Gibbs block's, gives another more to do. A kernel whose parts have a target of
// their own replaces it, to hand them a state on that target.
func (p Parts) Climb(s *State, r *rng.Rand) {
	const maxSweeps = 10 // blocks that are strongly correlated would crawl for ever
	for range maxSweeps {
		movers := 0
		each(p, func(k Climber) {
			before := s.Stamp()
			k.Climb(s, r)
			if s.Stamp() != before {
				movers++
			}
		})
		if movers < 2 {
			return
		}
	}
}

// climbs reports whether k is a [Climber] and, if it embeds Parts, whether one of them is.
func climbs(k Kernel) bool {
	if composed, ok := k.(interface{ anyClimbs() bool }); ok {
		return composed.anyClimbs()
	}
	_, ok := k.(Climber)
	return ok
}

func (p Parts) anyClimbs() bool { return slices.ContainsFunc(p, climbs) }

// TargetChanged tells every [Cacher].
func (p Parts) TargetChanged() { each(p, Cacher.TargetChanged) }

// Findings returns those of every [Finder], and the further warnings of every
// [Noter] with the kind "note", each once.
func (p Parts) Findings() (findings []diagnostics.Finding) {
	each(p, func(k Finder) { findings = watch.Add(findings, k.Findings()...) })
	each(p, func(k Noter) {
		for _, note := range k.Notes() {
			findings = watch.Add(findings, diagnostics.Finding{Kind: watch.KindNote, Problem: note})
		}
	})
	return findings
}

// Notes returns [Parts.Findings] as text.
func (p Parts) Notes() []string { return watch.Notes(p.Findings()) }
