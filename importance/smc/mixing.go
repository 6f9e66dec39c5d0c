package smc

import (
	"slices"

	"github.com/ergodic-go/ergodic/internal/vec"
)

// mixing says how far the particles have come since they were resampled.
type mixing struct {
	// decorrelation is one minus the correlation with the start, in each coordinate
	// and in log π/q. It is NaN for a constant.
	decorrelation []float64
	// unmoved is the share that has not moved at all. Averages hide the few in a
	// narrow mode, which die out if they fall behind the temperature.
	unmoved float64
}

func (p *population) measureMixing() mixing {
	n := len(p.points)
	m, apart := mixing{decorrelation: make([]float64, p.dim+1)}, make([]float64, p.dim+1)
	add := func(j int, now, start, stranger float64) {
		m.decorrelation[j] += (now - start) * (now - start)
		apart[j] += (now - stranger) * (now - stranger)
	}
	for i := range n {
		other := (i + n/2) % n // in another run, so unrelated
		start, stranger := p.before.x(i), p.before.x(other)
		for j, now := range p.x(i) {
			add(j, now, start[j], stranger[j])
		}
		add(p.dim, p.points[i].Ratio, p.before.points[i].Ratio, p.before.points[other].Ratio)
		if slices.Equal(p.x(i), start) {
			m.unmoved++
		}
	}
	vec.Div(m.decorrelation, m.decorrelation, apart)
	m.unmoved /= float64(n)
	return m
}

// settledSince reports whether each measure is either good enough or has stopped
// improving. Half as many steps again take a diffusion 50% further; with a far
// smaller gain, the particles have filled what they can reach, such as their mode.
func (m mixing) settledSince(last mixing) bool {
	const enoughDecorrelation, fewUnmoved, leastGain = 0.8, 0.001, 1.1
	for j, now := range m.decorrelation {
		if now < enoughDecorrelation && now > leastGain*last.decorrelation[j] {
			return false
		}
	}
	return m.unmoved <= fewUnmoved || leastGain*m.unmoved > last.unmoved
}
