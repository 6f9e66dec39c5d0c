package model

import (
	"slices"

	"github.com/ergodic-go/ergodic/target"
	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

const (
	// Each group of effects costs a pass over all coordinates. So a long recursion is
	// followed for only so many levels, and wider rows are left as they are.
	maxLevels = 8
	// More parameters than this on one level, as a loop declares them, share a group.
	maxGroupsInLevel = 4
)

// Effects implements [target.Hierarchical]. A parameter's elements are effects if
// their prior depends on other parameters, or if it is a standard one, such as
// Normal(0, 1), and the model uses them only times a positive scale that does.
func (t *Target) Effects() (groups []target.Effects) {
	for _, g := range t.effects() {
		machine, split := g.program.NewMachine(), g.location.Len()
		groups = append(groups, target.Effects{
			Coords: slices.Clone(g.coords), NonCentred: g.nonCentred, AddGrad: machine.AddGradient,
			LocationScale: func(x []float64) (location, scale []float64) {
				both := machine.Run(x)
				return both[:split], both[split:]
			},
		})
	}
	return groups
}

// effects is a [target.Effects] as a graph.
type effects struct {
	coords          []int
	nonCentred      bool
	location, scale *graph.Node
	program         *graph.Program
}

// A candidate is a parameter whose elements are effects.
type candidate struct {
	free    *graph.Node
	groups  []effects
	parents map[*graph.Node]bool // the parameters that they depend on
}

// compileEffects orders the candidates so that each follows its parents. One that
// is its own ancestor never gets its turn.
func (c *compiled) compileEffects() (groups []effects) {
	candidates, waiting := c.candidates(), map[*graph.Node]bool{}
	for _, p := range candidates {
		waiting[p.free] = true
	}
	for range maxLevels {
		var level []candidate
		for _, p := range candidates {
			if waiting[p.free] && !overlap(p.parents, waiting) {
				level = append(level, p)
			}
		}
		for _, p := range level {
			delete(waiting, p.free)
		}
		groups = append(groups, groupsOf(level)...)
	}
	for i, g := range groups {
		groups[i].program = graph.Compile(c.dim, graph.Concat(g.location, g.scale), nil)
	}
	return groups
}

func overlap(few, many map[*graph.Node]bool) bool {
	for a := range few {
		if many[a] {
			return true
		}
	}
	return false
}

func (c *compiled) candidates() (all []candidate) {
	var uses graph.Uses
	later, end := map[*graph.Node]bool{}, c.dim // the non-centred parameters from the current one on
	for _, p := range slices.Backward(c.params) {
		end -= p.free.Len()
		g := effects{coords: make([]int, p.free.Len()), nonCentred: p.prior.isStandard()}
		for i := range g.coords {
			g.coords[i] = end + i
		}
		switch {
		case p.prior.ordered:
		case g.nonCentred:
			if uses == nil {
				uses = graph.UsesIn(densityRoots(c.params, c.terms)...)
			}
			g.location, g.scale = uses.NonCentred(p.free)
			later[p.free] = g.scale != nil
			if overlap(graph.Reached(g.location), later) { // two effects in a sum can't each be the other's location
				g.location = zero
			}
		case p.prior.model == nil:
		case p.prior.family == multiNormal && p.prior.width <= maxLevels:
			all = append(all, candidate{p.free, p.columnEffects(g.coords), graph.Reached(p.prior.args...)})
		default:
			g.location, g.scale = p.prior.locationScale()
		}
		if g.scale != nil && (g.location.Value() == nil || g.scale.Value() == nil) {
			all = append(all, candidate{p.free, []effects{g}, graph.Reached(g.location, g.scale)})
		}
	}
	slices.Reverse(all)
	return all
}

// groupsOf returns the groups of candidates that don't depend on each other.
func groupsOf(level []candidate) (groups []effects) {
	var centred, nonCentred []effects
	for _, p := range level {
		switch {
		case len(level) <= maxGroupsInLevel || len(p.groups) > 1:
			groups = append(groups, p.groups...)
		case p.groups[0].nonCentred:
			nonCentred = append(nonCentred, p.groups[0])
		default:
			centred = append(centred, p.groups[0])
		}
	}
	for _, alike := range [][]effects{centred, nonCentred} {
		if len(alike) > 0 {
			groups = append(groups, merged(alike))
		}
	}
	return groups
}

func merged(alike []effects) effects {
	var coords []int
	var locations, scales []*graph.Node
	for _, g := range alike {
		coords = append(coords, g.coords...)
		locations, scales = append(locations, graph.Tile(g.location, len(g.coords))), append(scales, graph.Tile(g.scale, len(g.coords)))
	}
	return effects{coords: coords, nonCentred: alike[0].nonCentred, location: graph.Concat(locations...), scale: graph.Concat(scales...)}
}
