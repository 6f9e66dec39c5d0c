package iid

import (
	"math"
	"slices"
)

const (
	// pilotDraws is the size of a pilot, which takes at most pilotValues of memory.
	pilotDraws, pilotValues = 128, 1 << 16
	// A draw whose log weight is this much greater makes all before it worthless.
	logDominant = 20
)

// A Pilot keeps the first draws of a run that carry weight, on the scale that
// LogProb takes, for the checks that follow it.
type Pilot struct {
	dim                int
	values, logWeights []float64
	top, gate          float64 // the greatest log weight, and what a draw must exceed
}

func newPilot(dim int) Pilot {
	n := min(pilotDraws, max(pilotValues/dim, 2))
	return Pilot{dim, make([]float64, 0, n*dim), make([]float64, 0, n), math.Inf(-1), math.Inf(-1)}
}

// Offer keeps a copy of x if it is wanted. After the first few, it seldom is.
func (p *Pilot) Offer(x []float64, logWeight float64) {
	if logWeight > p.gate {
		p.keep(x, logWeight)
	}
}

// Full reports whether a further draw of the same weight would be passed over.
func (p *Pilot) Full() bool { return len(p.logWeights) == cap(p.logWeights) }

// Clear forgets the draws.
func (p *Pilot) Clear() {
	p.values, p.logWeights, p.top, p.gate = p.values[:0], p.logWeights[:0], math.Inf(-1), math.Inf(-1)
}

func (p *Pilot) keep(x []float64, logWeight float64) {
	if logWeight > p.top+logDominant {
		p.Clear()
	}
	p.values, p.logWeights = append(p.values, x...), append(p.logWeights, logWeight)
	p.top = max(p.top, logWeight)
	// A huge log weight absorbs logDominant, and its equals must still pass.
	p.gate = math.Nextafter(p.top-logDominant, math.Inf(-1))
	if p.Full() {
		p.gate = p.top + logDominant
	}
}

// Resampled returns equally weighted draws, as many as the pilot's are worth, by
// systematic resampling. They share the pilot's memory.
func (p *Pilot) Resampled() [][]float64 {
	if len(p.logWeights) == 0 {
		return nil
	}
	weights, sum, squares := make([]float64, len(p.logWeights)), 0.0, 0.0
	for i, logWeight := range p.logWeights {
		w := math.Exp(logWeight - p.top)
		weights[i], sum, squares = w, sum+w, squares+w*w
	}
	n := math.Ceil(sum * sum / squares)
	draws, due := make([][]float64, 0, int(n)), 0.5
	for i, w := range weights {
		for due += n * w / sum; due >= 1; due-- {
			draws = append(draws, p.values[i*p.dim:(i+1)*p.dim])
		}
	}
	return draws
}

// extent returns the range of each coordinate, or a guess if that is 0, and whether
// it has had whole values only.
func (p *Pilot) extent() (ranges []float64, whole []bool) {
	ranges, whole = make([]float64, p.dim), slices.Repeat([]bool{true}, p.dim)
	for j := range ranges {
		low, high := p.values[j], p.values[j]
		for i := j; i < len(p.values); i += p.dim {
			v := p.values[i]
			if v < low {
				low = v
			} else if v > high {
				high = v
			}
			whole[j] = whole[j] && v == math.Trunc(v)
		}
		ranges[j] = high - low
		if low == high {
			ranges[j] = max(math.Abs(low), 1)
		}
	}
	return ranges, whole
}
