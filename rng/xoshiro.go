package rng

import "math/bits"

// xoshiro is the state of xoshiro256++, which is never all zero. It is a struct
// passed by value, not an array, so that loops keep it in registers.
type xoshiro struct{ a, b, c, d uint64 }

// word returns the output of this state.
func (s xoshiro) word() uint64 {
	return bits.RotateLeft64(s.a+s.d, 23) + s.a
}

// next returns the following state.
func (s xoshiro) next() xoshiro {
	c, d := s.c^s.a, s.d^s.b
	return xoshiro{s.a ^ d, s.b ^ c, c ^ s.b<<17, bits.RotateLeft64(d, 45)}
}

// golden is the increment of SplitMix64: 2⁶⁴ over the golden ratio.
const golden = 0x9e3779b97f4a7c15

// splitMix returns the output of SplitMix64 in the state z. It is one to one.
func splitMix(z uint64) uint64 {
	z += golden
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// seedState expands a seed by SplitMix64, as the generator's authors advise.
func seedState(seed uint64) xoshiro {
	var w [4]uint64
	for i := range w {
		w[i] = splitMix(seed)
		seed += golden
	}
	return xoshiro{w[0], w[1], w[2], w[3]}
}

// streamState expands a pair by a Feistel network. Any two neighbouring words
// determine the pair, so no two pairs share a state, as they would under
// seed+id or seed^id. The first rounds are dropped: they are not yet mixed.
func streamState(seed, id uint64) xoshiro {
	w := [9]uint64{seed, id}
	for i := 2; i < len(w); i++ {
		w[i] = w[i-2] ^ splitMix(w[i-1])
	}
	return xoshiro{w[5], w[6], w[7], w[8]}
}
