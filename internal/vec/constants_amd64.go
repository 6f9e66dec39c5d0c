//go:build !purego

package vec

import "math"

// A splat is one number in every lane of the widest vector.
type splat [8]float64

// constantTable holds the operands of the vector exp and log, which the
// assembly finds by the offsets in go_asm.h.
type constantTable struct {
	zero, half, one, two, sqrt2, sqrtHalf splat
	signBit, inf, minusInf                splat
	log2e, ln2High, ln2Low                splat

	expMin, expMax splat       // beyond these exp is 0 and +Inf
	toWhole        splat       // adding it rounds k, and leaves k + 2*1023 in the low bits
	toSixteenths   splat       // adding it rounds k, and leaves 16k in the low bits
	rootsOfTwo     [16]float64 // 2^(i/16)

	minNormal, upscale, upscaleLog2 splat // for subnormal numbers
	recentre, mantissaMask          splat // for a mantissa from √½ to √2
	twoTo52, twoTo52PlusBias        splat // turn an exponent's bits into a number

	// Both series are interpolated at Chebyshev nodes.
	expSeries [10]splat // (exp(r) - 1 - r) / r² in r, for |r| ≤ log(2)/2; exp is off by 2e-17
	logSeries [7]splat  // (2 atanh(s) - 2s) / s³ in s², for |s| ≤ 3 - 2√2; log is off by 5e-18
}

// constants is on the heap, where an object of its size starts on a cache line.
// The linker aligns only to half of one, which would split every wide load.
var constants = newConstantTable()

func newConstantTable() *constantTable {
	const ln2High = 0x1.62e42fefa39efp-1
	all := func(v float64) splat { return splat{v, v, v, v, v, v, v, v} }
	bits := func(b uint64) splat { return all(math.Float64frombits(b)) }
	t := &constantTable{
		zero: all(0), half: all(0.5), one: all(1), two: all(2),
		sqrt2: all(math.Sqrt2), sqrtHalf: bits(sqrtHalfBits),
		signBit: bits(1 << 63), inf: all(math.Inf(1)), minusInf: all(math.Inf(-1)),
		log2e: all(math.Log2E), ln2High: all(ln2High), ln2Low: all(math.Ln2 - ln2High),
		expMin: all(-746), expMax: all(710),
		toWhole: all(0x1.8p52 + 2*1023), toSixteenths: all(0x1.8p48),
		rootsOfTwo: [...]float64{
			1, 1.0442737824274138, 1.0905077326652577, 1.1387886347566916,
			1.189207115002721, 1.241857812073484, 1.2968395546510096, 1.3542555469368927,
			1.4142135623730951, 1.4768261459394993, 1.5422108254079407, 1.6104903319492543,
			1.681792830507429, 1.7562521603732995, 1.8340080864093424, 1.9152065613971474,
		},
		minNormal: all(minNormal), upscale: all(0x1p54), upscaleLog2: all(54),
		recentre: bits(math.Float64bits(1) - sqrtHalfBits), mantissaMask: bits(1<<52 - 1),
		twoTo52: all(0x1p52), twoTo52PlusBias: all(0x1p52 + 1023),
	}
	for i, c := range [...]float64{
		0.5000000000000001, 0.16666666666666669, 0.04166666666662416, 0.008333333333330063,
		0.0013888888917199863, 0.00019841269863042963, 2.4801521317484083e-05,
		2.7557268476553695e-06, 2.7620078203806394e-07, 2.5100377619606372e-08,
	} {
		t.expSeries[i] = all(c)
	}
	for i, c := range [...]float64{
		0.666666666666667, 0.3999999999989949, 0.2857142862598255, 0.22222211133642084,
		0.18182889209266595, 0.1533171880828007, 0.14616484198366603,
	} {
		t.logSeries[i] = all(c)
	}
	return t
}
