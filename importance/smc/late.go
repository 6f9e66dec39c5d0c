package smc

import (
	"fmt"
	"slices"

	"github.com/ergodic-go/ergodic/diagnostics"
	"gonum.org/v1/gonum/stat"
)

// lateMode reports a mode whose weight the particles cannot be trusted for. Where the
// audit has not weighed the modes, it goes by the particles' densities alone.
func (s *sampler) lateMode(a audit) []diagnostics.Finding {
	var problem string
	path := s.workers[0].path
	if a.short != nil {
		problem = fmt.Sprintf("The mode near %s has %.2g%% of the particles, and should have about %.2g%%, so the evidence is too low and the means are wrong.",
			path.Describe(a.short), 100*a.held, 100*a.due)
	} else if top, lonely := s.lonelyPeak(); lonely && !a.weighed() {
		problem = fmt.Sprintf("Only a few runs have reached the high density near %s, so it may hold far more of the mass than of the particles.", path.Describe(s.x(top)))
	} else {
		return nil
	}
	return []diagnostics.Finding{{
		Kind: "late-mode", Problem: problem,
		Advice: "The particles met it too late. Raise Config.Particles and TargetESS, or give a Reference that is a mixture with a part in every mode.",
	}}
}

// lonelyPeak returns the highest particle, and whether the level that half of the
// runs reach is exceeded by more particles, or by further, than chance allows.
func (p *population) lonelyPeak() (top int, lonely bool) {
	const (
		next = 100 // distinct values below the level, which give the scale of the tail
		// By chance under one particle a run is above it.
		mostARun, mostInAll = 5, 50
		// Even an exponential tail goes so many scales beyond it only once in 20,000 runs.
		mostScales, leastGap = 15, 1
	)
	heights, maxima := make([]float64, len(p.points)), make([]float64, 0, len(p.logZ))
	for i, point := range p.points {
		heights[i] = point.Target
		if heights[i] > heights[top] {
			top = i
		}
	}
	for run := range slices.Chunk(heights, p.perRun) {
		maxima = append(maxima, slices.Max(run))
	}
	slices.Sort(maxima)
	slices.Sort(heights)
	heights = slices.Compact(heights)
	level := maxima[(len(maxima)-1)/2]
	below, _ := slices.BinarySearch(heights, level)
	if below < next {
		return top, false
	}
	scale := stat.Mean(heights[below-next:below], nil) - heights[below-next]
	return top, len(heights)-below > max(mostARun*len(maxima), mostInAll) || p.points[top].Target-level > max(mostScales*scale, leastGap)
}
