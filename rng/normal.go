package rng

import "math"

var normal ziggurat

func init() {
	normal.build(0.0002869639270833267, 0.0012263246463530852, func(y float64) float64 {
		return math.Sqrt(-2 * portableLog(y))
	})
}

// NormFloat64 returns a standard normal draw, by the ziggurat method.
func (r *Rand) NormFloat64() float64 {
	word := r.Uint64()
	if x, inCore := normal.point(word, int64(word)); inCore {
		return x
	}
	return r.normalEdge(word)
}

// FillNorm fills dst with draws of [Rand.NormFloat64]. It is the faster way to
// make more than one or two.
func (r *Rand) FillNorm(dst []float64) {
	if !r.seeded {
		for i := range dst {
			dst[i] = r.NormFloat64()
		}
		return
	}
	s := r.state // a copy stays in registers
	for i := range dst {
		word := s.word()
		s = s.next()
		x, inCore := normal.point(word, int64(word))
		if dst[i] = x; !inCore {
			r.state = s
			dst[i] = r.normalEdge(word)
			s = r.state
		}
	}
	r.state = s
}

// normalEdge finishes a draw whose word missed its box's core.
func (r *Rand) normalEdge(word uint64) float64 {
	x, _ := normal.point(word, int64(word))
	switch {
	case word%layers == 0:
		return math.Copysign(r.normalTail(), x)
	case normal.logHeight(word, r) < -0.5*x*x:
		return x
	}
	return r.NormFloat64()
}

// normalTail draws beyond the boxes, by rejection from an exponential.
func (r *Rand) normalTail() float64 {
	for {
		excess := r.ExpFloat64() / normal.tailStart
		if 2*r.ExpFloat64() > excess*excess {
			return normal.tailStart + excess
		}
	}
}
