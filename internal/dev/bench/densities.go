package main

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/dev/gradientfree"
	"github.com/ergodic-go/ergodic/internal/dev/posteriordb"
	"github.com/ergodic-go/ergodic/target"
)

// madeUpDensities returns a suite whose moments are exact.
func madeUpDensities(suite string, problems []gradientfree.Problem) (all []posterior) {
	for _, p := range problems {
		var reference []posteriordb.Moment
		for i, name := range target.Names(p.Target(nil)) {
			reference = append(reference, posteriordb.Moment{Variable: name, Mean: p.Mean[i], SD: p.SD[i]})
		}
		all = append(all, posterior{suite: suite, name: p.Name, reference: reference, load: func(string) (input, error) {
			return input{density: func(count func()) (target.LogDensity, error) { return p.Target(count), nil }}, nil
		}})
	}
	return all
}

// smallPosteriors returns the real posteriors of up to 13 dimensions, with their gradients hidden.
func smallPosteriors() (all []posterior) {
	for _, p := range slices.Concat(twelve(), traps()) {
		if slices.Contains([]string{"radon", "irt", "diamonds"}, p.name) {
			continue
		}
		all = append(all, posterior{suite: "small", name: p.name, reference: p.reference, load: func(dir string) (input, error) {
			in, err := p.load(dir)
			return input{density: func(count func()) (target.LogDensity, error) {
				t, err := in.build()
				return blackBox{t, count}, err
			}}, err
		}})
	}
	return all
}

// A blackBox shows no more of a model than [target.Bounded] would of a simulator.
type blackBox struct {
	target.Mapped
	count func()
}

func (b blackBox) LogProb(x []float64) float64 {
	b.count()
	return b.Mapped.LogProb(x)
}
