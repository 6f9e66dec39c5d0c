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
	unmoved       float64 // the share that has not moved at all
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

// Half as many steps again take a diffusion 50% further. With less than leastGain, the
// particles have filled what they can reach, such as their mode.
const leastGain = 1.1

// decorrelatedSince reports whether each measure is good enough, or has stopped improving.
func (m mixing) decorrelatedSince(last mixing) bool {
	const enough = 0.8
	for j, now := range m.decorrelation {
		if now < enough && now > leastGain*last.decorrelation[j] {
			return false
		}
	}
	return true
}
