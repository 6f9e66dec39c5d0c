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
	for i := 0; i < len(dst); i++ {
		if r.seeded {
			// This loop makes no call, so the state stays in registers. It stops
			// before a word that misses its core, and leaves it to the line below.
			s := r.state
			for ; i < len(dst); i++ {
				x, inCore := normal.point(s.word(), int64(s.word()))
				if !inCore {
					break
				}
				dst[i], s = x, s.next()
			}
			r.state = s
			if i == len(dst) {
				return
			}
		}
		dst[i] = r.NormFloat64()
	}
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
