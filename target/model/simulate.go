package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/ergodic-go/ergodic/target/model/internal/graph"
)

// Draw returns a random value of d, for [Fit.Eval], which draws it afresh for
// each posterior draw. It stands for a new observation, a new group's effect, or
// the next step of a forecast, and may be an argument of further distributions.
// Each call is independent, and each use of one call's result is the same value.
//
// The value has the shape that d's arguments describe. A size of n makes it a
// vector, and one of rows, cols a matrix, as for [Model.Vector] and [Model.Matrix].
// It cannot be part of the model itself.
func Draw(d Dist, size ...int) Expr {
	s := d.shape
	switch len(size) {
	case 0:
	case 1:
		s = vector(size[0])
	case 2:
		s = matrix(size[0], size[1])
	default:
		return failf("Draw: the size %v has more than rows and columns", size)
	}
	if d.isEmpty() && len(size) == 0 {
		return empty(vector(0))
	}
	if s.hasNoRows() && (d.isEmpty() || d.source().err == nil) {
		return empty(s)
	}
	var dist distribution
	x := apply("Draw", func() Expr {
		err := s.check()
		if err == nil {
			dist, err = d.density(s)
		}
		if err != nil {
			return failed(err)
		}
		return result(zero, s)
	}, Expr{origin: d.source(), node: zero})
	if x.err != nil {
		return x
	}
	return dist.simulated(s)
}

// simulated returns a random value of dist, with the checks that must hold for it.
func (dist distribution) simulated(s shape) Expr {
	x := Expr{origin: dist.origin, node: dist.draw(), shape: s, simplex: dist.family.kind == simplexes}
	drawn := under(dist.family.name, x.node, func(y []float64) error {
		if i := slices.IndexFunc(y, math.IsNaN); i >= 0 {
			return fmt.Errorf("the arguments for index %d describe no distribution, as when weights sum to 0 or bounds hold no probability", i)
		}
		return nil
	})
	x.noise = dist.noise.then(append(dist.drawChecks(), drawn)...)
	return x
}

// noise records the random values that went into something. It is a graph of its
// own, so that each step of a long forecast adds one node and copies no list.
type noise struct {
	serial  uint64
	checks  []graph.Check
	earlier [2]*noise
}

var noiseSerial atomic.Uint64

// then returns n with further checks, which come after its own.
func (n *noise) then(checks ...graph.Check) *noise {
	return &noise{serial: noiseSerial.Add(1), checks: checks, earlier: [2]*noise{n}}
}

func (n *noise) join(other *noise) *noise {
	if n == nil || other == nil || n == other {
		return cmp.Or(n, other)
	}
	return &noise{earlier: [2]*noise{n, other}}
}

// allChecks goes in the order of the calls of Draw, so that a cause comes before its effects.
func (n *noise) allChecks() (checks []graph.Check) {
	all, seen := []*noise{{earlier: [2]*noise{n}}}, map[*noise]bool{nil: true}
	for i := 0; i < len(all); i++ {
		for _, e := range all[i].earlier {
			if !seen[e] {
				all, seen[e] = append(all, e), true
			}
		}
	}
	slices.SortFunc(all, func(a, b *noise) int { return cmp.Compare(a.serial, b.serial) })
	for _, e := range all {
		checks = append(checks, e.checks...)
	}
	return checks
}
