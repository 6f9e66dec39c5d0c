package rng

import "math"

// layers is large enough that under one draw in a hundred leaves the fast path,
// and small enough that a table stays in the first-level cache.
const layers = 1024

// A ziggurat covers a falling density of height 1 with a stack of boxes of
// equal area (Marsaglia and Tsang, "The ziggurat method for generating random
// variables", 2000). Box 0 is at the bottom, and its overhang stands for the
// tail. The low bits of a word choose the box and the high bits the point.
type ziggurat struct {
	scales    [layers]float64     // a box's width over 2⁶³
	coresSq   [layers]float64     // the square of its width that lies wholly under the density
	heights   [layers + 1]float64 // box i lies between heights i and i+1
	tailStart float64
}

// build stacks boxes of the given area on one of the given height. The pair
// must be the one for which the stack ends at 1. inverse inverts the density.
func (z *ziggurat) build(height, area float64, inverse func(y float64) float64) {
	z.tailStart = inverse(height)
	width := area / height
	for i := range layers - 1 {
		core := inverse(height)
		z.scales[i], z.coresSq[i], z.heights[i+1] = width*0x1p-63, core*core, height
		width, height = core, height+area/core
	}
	z.scales[layers-1], z.heights[layers] = width*0x1p-63, 1
}

// point returns the point at position/2⁶³ of the width of word's box, and
// whether it is under the density at every height of that box.
func (z *ziggurat) point(word uint64, position int64) (x float64, inCore bool) {
	x = float64(float64(position) * z.scales[word%layers])
	return x, x*x < z.coresSq[word%layers]
}

// logHeight returns the logarithm of a uniform height in word's box.
func (z *ziggurat) logHeight(word uint64, r *Rand) float64 {
	bottom, top := z.heights[word%layers], z.heights[word%layers+1]
	return portableLog(bottom + float64(r.Float64()*(top-bottom)))
}

// portableLog is the logarithm of a positive number, to a few units in the last
// place and with the same bits everywhere, which math.Log does not promise.
// Here and elsewhere in the package, float64(a*b) forbids a fused multiply-add.
func portableLog(x float64) float64 {
	m, exponent := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, exponent = m+m, exponent-1
	}
	// log m = 2 atanh s = 2 (s + s³/3 + s⁵/5 + ...), and |s| < 0.172.
	s := (m - 1) / (m + 1)
	s2 := s * s
	s4 := s2 * s2
	even, odd := 0.0, 0.0 // two short chains of operations overlap; one long one waits
	for _, c := range [...][2]float64{{2. / 17, 2. / 19}, {2. / 13, 2. / 15}, {2. / 9, 2. / 11}, {2. / 5, 2. / 7}, {2, 2. / 3}} {
		even, odd = float64(even*s4)+c[0], float64(odd*s4)+c[1]
	}
	return float64(s*(even+float64(odd*s2))) + float64(float64(exponent)*math.Ln2)
}
