package rng

import "math/bits"

// Float64 returns a uniform draw from [0, 1), a multiple of 2⁻⁵³.
func (r *Rand) Float64() float64 {
	return unit(r.Uint64())
}

// OpenFloat64 returns a uniform draw from (0, 1), an odd multiple of 2⁻⁵³. Use
// it before a logarithm or a quantile function, which are infinite at an end.
func (r *Rand) OpenFloat64() float64 {
	return unit(r.Uint64() | 1<<11)
}

func unit(word uint64) float64 {
	return float64(int64(word>>11)) * 0x1p-53
}

// FillUniform fills dst with draws of [Rand.Float64].
func (r *Rand) FillUniform(dst []float64) {
	if !r.seeded {
		for i := range dst {
			dst[i] = r.Float64()
		}
		return
	}
	s := r.state
	for i := range dst {
		dst[i] = unit(s.word())
		s = s.next()
	}
	r.state = s
}

// IntN returns a uniform draw from 0 to n-1, with no modulo bias (Lemire, "Fast
// random integer generation in an interval", 2019). Like its namesake in
// math/rand/v2, it panics if n is not positive.
func (r *Rand) IntN(n int) int {
	if n <= 0 {
		panic("rng: IntN needs a positive n")
	}
	bound := uint64(n)
	for {
		draw, fraction := bits.Mul64(r.Uint64(), bound)
		// The first test nearly always spares the division.
		if fraction >= bound || fraction >= -bound%bound {
			return int(draw)
		}
	}
}

// Shuffle puts n elements in a uniformly random order, by calls of swap.
func (r *Rand) Shuffle(n int, swap func(i, j int)) {
	for ; n > 1; n-- {
		swap(n-1, r.IntN(n))
	}
}
